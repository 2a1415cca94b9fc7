// A plain FTP server on a folder, with the quirks of servers in the field as switches. It shares no code with ours.
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { join, posix } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { makeFolder } from "./folders.js";
import { closed } from "./waiting.js";

export const VSFTPD_GREETING = "220 (vsFTPd 3.0.3)";

/** Stops a client that would go on for ever. */
const MOST_COMMANDS = 4000;
const FEATURES = ["EPSV", "MDTM", "MFMT", "MLST type*;size*;modify*;unix.mode*;", "REST STREAM", "SIZE", "UTF8"];
const DISK_VERBS = /^(CWD|SIZE|MDTM|MFMT|MLST|MKD|RMD|DELE|RNFR|RNTO|SITE)\b/;
const TRANSFER_VERBS = /^(LIST|MLSD|NLST|RETR|STOR|APPE)\b/;
const REASONS = { ENOENT: "No such file or directory", ENOTEMPTY: "Directory not empty", EEXIST: "File exists" };

const digest = (algorithm, file) => createHash(algorithm).update(fs.readFileSync(file)).digest("hex");
const timeText = (date) => date.toISOString().replace(/\D/g, "").slice(0, 14);

function factsLine(name, { stats, time }) {
  const kind = stats.isDirectory() ? "dir" : stats.isFile() ? "file" : "OS.unix=symlink";
  return `type=${kind};size=${stats.size};modify=${timeText(time)};unix.mode=0${(stats.mode & 0o7777).toString(8)}; ${name}`;
}

function unixLine(name, { stats, time, file }) {
  const kind = stats.isDirectory() ? "d" : stats.isFile() ? "-" : "l";
  const rights = "rwxrwxrwx".replace(/./g, (letter, at) => (stats.mode & (0o400 >> at) ? letter : "-"));
  const [, day, month, year, clock] = time.toUTCString().split(" ");
  const when = Date.now() - time.getTime() < 180 * 86_400_000 ? clock.slice(0, 5) : ` ${year}`;
  const target = kind === "l" ? ` -> ${fs.readlinkSync(file)}` : "";
  return `${kind}${rights} 1 ftp ftp ${stats.size} ${month} ${day} ${when} ${name}${target}`;
}

function fileStats(file) {
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw new Error("Not a plain file");
  return stats;
}

async function transfer(session, work) {
  const { data } = session;
  session.data = undefined;
  if (!data) return "425 Use PASV first.";
  session.say("150 Opening the data connection.");
  const socket = await data;
  work(socket);
  await closed(socket.resume());
  return socket.errored ? "426 The data connection was lost." : "226 Transfer complete.";
}

const list =
  (format) =>
  ({ session, server, argument, verb }) => {
    const { path, file } = session.locate(verb === "MLSD" ? argument : argument.replace(/^-\w+ ?/, ""));
    const isFolder = fs.statSync(file).isDirectory();
    if (!isFolder && verb === "MLSD") return "501 Not a directory.";
    const names = isFolder ? server.shown(fs.readdirSync(file), path) : [posix.basename(path)];
    const lines = names.map((name) => format(name, server.describe(isFolder ? join(file, name) : file)));
    const text = server.listed(lines, path).map((line) => `${line}\r\n`);
    return transfer(session, (socket) => socket.end(text.join("")));
  };

async function store({ session, file, verb }) {
  const offset = session.offset;
  session.offset = 0;
  if (!session.data) return "425 Use PASV first.";
  if (offset) fs.truncateSync(file, offset);
  const descriptor = fs.openSync(file, offset || verb === "APPE" ? "a" : "w", 0o644);
  return transfer(session, (socket) =>
    socket.on("data", (chunk) => fs.writeSync(descriptor, chunk)).on("close", () => fs.closeSync(descriptor)),
  );
}

/** A handler that does something and has nothing to tell. */
const does = (reply, work) => (request) => {
  work(request);
  return reply;
};

const USUAL = {
  ...Object.fromEntries(["TYPE", "NOOP", "OPTS", "PRET"].map((verb) => [verb, () => "200 Fine."])),
  USER: () => "331 Password?",
  PASS: () => "230 Logged in.",
  SYST: () => "215 UNIX Type: L8",
  QUIT: ({ session }) => void session.socket.end("221 Goodbye.\r\n"),
  ABOR: () => "225 No transfer to abort.",
  FEAT: ({ server }) => ["211-Features:", ...server.features.map((line) => ` ${line}`), "211 End"].join("\r\n"),
  PWD: ({ session }) => `257 "${session.directory.replaceAll('"', '""')}"`,
  CDUP: ({ session }) => USUAL.CWD({ session, ...session.locate("..") }),
  CWD: does("250 Directory changed.", ({ session, path, file }) => {
    if (!fs.statSync(file).isDirectory()) throw new Error("Not a directory");
    session.directory = path;
  }),
  EPSV: async ({ session }) => `229 Entering Extended Passive Mode (|||${await session.openPort()}|)`,
  async PASV({ session, server }) {
    const port = await session.openPort();
    return `227 Entering Passive Mode (${server.passiveAddress.replaceAll(".", ",")},${port >> 8},${port & 255})`;
  },
  REST: does("350 Go on.", ({ session, argument }) => (session.offset = Number(argument))),
  LIST: list(unixLine),
  MLSD: list(factsLine),
  NLST: list((name) => name),
  MLST: ({ server, path, file }) => `250-Listing\r\n ${factsLine(path, server.describe(file))}\r\n250 End`,
  RETR({ session, server, path, file }) {
    fileStats(file);
    const bytes = fs.readFileSync(file).subarray(session.offset);
    session.offset = 0;
    server.downloads.push(path);
    return transfer(session, (socket) => socket.end(bytes));
  },
  STOR: store,
  APPE: store,
  SIZE: ({ file }) => `213 ${fileStats(file).size}`,
  MDTM: ({ server, file }) => fileStats(file) && `213 ${timeText(server.describe(file).time)}`,
  MFMT({ session, argument }) {
    const [, time, name] = /^(\d{14})\S* (.*)/.exec(argument);
    const date = new Date(time.replace(/(....)(..)(..)(..)(..)(..)/, "$1-$2-$3T$4:$5:$6Z"));
    fs.utimesSync(session.locate(name).file, date, date);
    return `213 Modify=${time}; ${name}`;
  },
  SITE({ session, argument }) {
    const [, mode, name] = /^CHMOD ([0-7]+) (.*)/i.exec(argument) ?? [];
    if (!mode) return "500 Unknown SITE command.";
    fs.chmodSync(session.locate(name).file, parseInt(mode, 8));
    return "200 Mode changed.";
  },
  MKD: does("257 Created.", ({ file }) => fs.mkdirSync(file)),
  RMD: does("250 Removed.", ({ file }) => fs.rmdirSync(file)),
  DELE: does("250 Deleted.", ({ file }) => fs.unlinkSync(file)),
  RNFR: does("350 Ready for RNTO.", ({ session, file }) => (session.renaming = fs.lstatSync(file) && file)),
  RNTO({ session, file }) {
    const { renaming } = session;
    session.renaming = undefined;
    if (!renaming) return "503 RNFR comes first.";
    fs.renameSync(renaming, file);
    return "250 Renamed.";
  },
};

/** These are known only where they are announced. */
const CHECKSUMS = {
  HASH: ({ file, argument }) => `213 SHA-256 0-${fileStats(file).size} ${digest("sha256", file)} ${argument}`,
  XSHA256: ({ file }) => `250 ${digest("sha256", file).toUpperCase()}`,
  XSHA1: ({ file }) => `250 ${digest("sha1", file)}`,
  XMD5: ({ file }) => `250 ${digest("md5", file).toUpperCase()}`,
  XCRC({ file }) {
    const packed = gzipSync(fs.readFileSync(file));
    const crc = packed.readUInt32LE(packed.length - 8);
    return `250 ${crc.toString(16).toUpperCase().padStart(8, "0")}`;
  },
};

/** A gateway that deals so with a command for which `isEarly` says that it came too soon. */
const gateway = (isEarly, deal) => (session, lines) => {
  for (const line of lines) void (session.waiting.some(isEarly) ? deal(session) : session.queue(line));
};
const [always, isTransfer] = [() => true, (line) => TRANSFER_VERBS.test(line)];

/** Ways to take the commands that arrive in one packet. */
export const INTAKES = {
  "takes commands in order": (session, lines) => lines.forEach(session.queue),
  "drops all but the first command of a packet": (session, lines) => lines.slice(0, 1).forEach(session.queue),
  "runs a packet's commands last to first": (session, lines) => lines.reverse().forEach(session.run),
  "runs commands at once, and is slow with the disk": (session, lines) =>
    lines.forEach((line, at) => {
      if (lines.length === 1 || !DISK_VERBS.test(line)) return void session.run(line);
      void delay(2 * Math.min(lines.length - at, 20)).then(() => session.run(line));
    }),
  "drops a command while it is busy": gateway(always, () => {}),
  "refuses a command while it is busy": gateway(always, (session) => session.say("503 One command at a time.")),
  "hangs up on a command while it is busy": gateway(always, (session) => session.socket.destroy()),
  "drops a command during a transfer": gateway(isTransfer, () => {}),
  "refuses a command during a transfer": gateway(isTransfer, (session) => session.say("503 A transfer is running.")),
};

/**
 * | quirk                  | meaning                                                                                   |
 * | ---------------------- | ----------------------------------------------------------------------------------------- |
 * | `greeting`, `intake`   | the first reply; a key of `INTAKES`                                                       |
 * | `without`, `announces` | verbs that it does not know; more lines for FEAT                                          |
 * | `shown`, `listed`      | change the names, or the lines, of the listing of a path                                  |
 * | `foldsCase`, `hours`   | names ignore letter case; how far its times are ahead of UTC                              |
 * | `passiveAddress`       | a loopback address that 227 names, and where it listens too                               |
 * | `on`                   | by verb, a reply or a function of the request. Without a reply, the usual handler follows |
 *
 * A request has `verb`, `argument`, `path`, `file`, `session`, `server` and `usual(argument)`. Quirks are properties of the
 * result, and a test may change them later.
 */
export async function startQuirky({ files, without = [], announces = [], ...quirks } = {}) {
  const home = makeFolder(files);
  const [listeners, sockets] = [[], []];
  const server = {
    home,
    greeting: "220 Ready.",
    intake: "takes commands in order",
    passiveAddress: "127.0.0.1",
    hours: 0,
    on: {},
    shown: (names) => names,
    listed: (lines) => lines,
    ...quirks,
    features: [...FEATURES, ...announces].filter((line) => !without.includes(line.split(" ")[0])),
    sessions: [],
    commands: [],
    downloads: [],
    dataAddresses: new Set(),
    describe(file) {
      const stats = fs.lstatSync(file);
      return { file, stats, time: new Date(stats.mtimeMs + server.hours * 3_600_000) };
    },
  };
  const handlers = { ...USUAL };
  for (const [verb] of announces.map((line) => line.split(" "))) handlers[verb] ??= CHECKSUMS[verb];
  for (const verb of without) delete handlers[verb];

  async function listen(host, port, onConnection) {
    const listener = createServer({ noDelay: true }, (socket) => {
      sockets.push(socket.on("error", () => {}));
      onConnection(socket);
    });
    listeners.push(listener);
    await once(listener.listen(port, host), "listening");
    return listener.address().port;
  }

  function onDisk(folder, name) {
    const others = server.foldsCase && fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    return join(folder, others.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name);
  }

  async function answer(session, line) {
    const [verb, argument] = [line.split(" ")[0].toUpperCase(), line.replace(/^\S+ ?/, "")];
    const requestFor = (text) => ({ verb, argument: text, session, server, ...session.locate(text) });
    const usual = (text = argument) => (handlers[verb] ? handlers[verb](requestFor(text)) : "500 Unknown command.");
    const quirk = server.on[verb];
    try {
      const reply = typeof quirk === "function" ? await quirk({ ...requestFor(argument), usual }) : quirk;
      return session.socket.destroyed ? undefined : (reply ?? (await usual()));
    } catch (error) {
      return `550 ${REASONS[error.code] ?? error.code ?? error.message}.`;
    }
  }

  function serve(socket) {
    let [turn, rest] = [Promise.resolve(), ""];
    const session = {
      socket,
      directory: "/",
      offset: 0,
      waiting: [],
      say: (reply) => socket.writable && socket.write(`${reply}\r\n`),
      locate(name) {
        const path = posix.resolve(session.directory, name);
        return { path, file: path.split("/").filter(Boolean).reduce(onDisk, home) };
      },
      async openPort() {
        let deliver;
        session.data = new Promise((resolve) => (deliver = resolve));
        const accept = (data) => {
          server.dataAddresses.add(data.localAddress);
          deliver(data);
        };
        const port = await listen("127.0.0.1", 0, accept);
        return server.passiveAddress === "127.0.0.1" ? port : listen(server.passiveAddress, port, accept);
      },
      async run(line) {
        if (server.commands.push(line) > MOST_COMMANDS) socket.destroy();
        const reply = socket.destroyed ? undefined : await answer(session, line);
        session.waiting.shift();
        if (reply) session.say(reply);
      },
      queue(line) {
        session.waiting.push(line);
        turn = turn.then(() => session.run(line));
      },
    };
    server.sessions.push(session);
    socket.setEncoding("utf8").on("data", (text) => {
      const lines = (rest + text).split("\r\n");
      rest = lines.pop();
      INTAKES[server.intake](session, lines);
    });
    session.say(server.greeting);
  }

  onTestFinished(() => {
    for (const listener of listeners) listener.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(server, { url: `ftp://127.0.0.1:${await listen("127.0.0.1", 0, serve)}` });
}
