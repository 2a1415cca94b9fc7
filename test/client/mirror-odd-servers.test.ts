import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hawser } from "../support/hawser.js";
import { bothWays, DIRECTIONS, LARGE, numbered, plant, setModes, startMirror, tree } from "../support/mirrors.js";
import { INTAKES, VSFTPD_GREETING } from "../support/quirky-server.js";

const NO_MLSD = ["MLST", "MLSD"];
const SITE = {
  "index.html": "i",
  large: LARGE,
  nothing: "",
  "pages/[id]/page": "p",
  "pages/i/other": "o",
  "pages/[id].js": "j",
  "two words/a b": "w",
  "-l/f": "l",
  "empty/": "",
};

/** Copies and deletes, then copies nothing, then finds one edit. */
async function expectToMirror({ from, to, mirror }) {
  await mirror({ delete: true });
  expect(tree(to)).toEqual(tree(from));
  expect(await mirror({ delete: true })).toMatchObject({ copied: 0, deleted: 0 });
  plant(from, { "index.html": "edited" });
  expect(await mirror({ delete: true })).toMatchObject({ copied: 1 });
  expect(tree(to)).toEqual(tree(from));
}

function emptyFolderGets(reply) {
  const quirk = ({ session, argument }) => {
    const { file } = session.locate(argument.replace(/^-\w+( |$)/, ""));
    return existsSync(file) && statSync(file).isDirectory() && readdirSync(file).length === 0 ? reply : undefined;
  };
  return { MLSD: quirk, LIST: quirk, NLST: quirk };
}

/** As DrFTPD does, it opens a port only for a transfer that it has been told of. */
const NEEDS_PRET = {
  PRET: ({ session, argument }) => void (session.announced = argument.split(" ")[0]),
  PASV: ({ session }) => (session.announced ? undefined : "500 You need to use a client supporting PRET."),
  ...Object.fromEntries(
    ["MLSD", "LIST", "NLST", "RETR", "STOR"].map((name) => [
      name,
      ({ session, verb }) => {
        const { announced } = session;
        session.announced = undefined;
        return announced === verb ? undefined : "503 PRET named another command.";
      },
    ]),
  ),
};

test.for(
  bothWays([
    ["has no quirk", {}],
    ["has only LIST", { without: NO_MLSD }],
    [
      "takes MLSD's argument for a pattern",
      { on: { MLSD: ({ argument, usual }) => usual(argument.replace("[id]", "i")) } },
    ],
    [
      "takes LIST's argument for a pattern",
      { without: NO_MLSD, on: { LIST: ({ argument, usual }) => usual(argument.replace("[id]", "i")) } },
    ],
    ["ignores MLSD's argument", { on: { MLSD: ({ usual }) => usual("") } }],
    [
      "refuses spaces in MLSD's argument",
      { on: { MLSD: ({ argument }) => (argument.includes(" ") ? "501 Syntax error." : undefined) } },
    ],
    ["answers MLSD of an empty folder with 550", { on: emptyFolderGets("550 No files found.") }],
    ["answers LIST of an empty folder with 550", { without: NO_MLSD, on: emptyFolderGets("550 No files found.") }],
    ["answers LIST of an empty folder with 450", { without: NO_MLSD, on: emptyFolderGets("450 No files found.") }],
    ...["451 Local error.", "550 -a: No such file or directory."].map((reply) => [
      `answers LIST -a with ${reply}`,
      { without: NO_MLSD, on: { LIST: ({ argument }) => (argument.startsWith("-a") ? reply : undefined) } },
    ]),
    ["gives an MDTM of zeros", { without: NO_MLSD, on: { MDTM: "213 00000000000000" } }],
    ["gives a SIZE of -1", { without: NO_MLSD, on: { SIZE: ({ usual }) => usual() && "213 -1" } }],
    ["has no MDTM", { without: [...NO_MLSD, "MDTM", "MFMT"] }],
    ["has no MDTM, SIZE or FEAT", { without: [...NO_MLSD, "MDTM", "MFMT", "SIZE", "FEAT"] }],
    ["announces MFMT and does not know it", { on: { MFMT: "500 Unknown command." } }],
    ["announces MFMT and forbids it", { on: { MFMT: "550 Permission denied." } }],
    ["has no SITE CHMOD", { without: ["SITE"] }],
    ["forbids SITE CHMOD", { on: { SITE: "550 Permission denied." } }],
    ["needs PRET", { without: ["EPSV"], announces: ["PRET"], on: NEEDS_PRET }],
  ]),
)("%s, a server that %s", async ([direction, , quirks]) => {
  const scene = await startMirror(direction, { source: SITE, target: { "pages/[id]/surplus": "s" }, ...quirks });
  setModes(scene.from, { large: "755" });
  await expectToMirror(scene);
});

test.for([
  ["SIZE", "213 -1"],
  ["MDTM", "213 00000000000000"],
])("get copes with %s: %s", async ([verb, reply]) => {
  const { from, to, url } = await startMirror("down", { source: { f: LARGE }, on: { [verb]: reply } });
  expect([await hawser(["get", `${url}/f`, join(to, "f"), "--retries", 1]), tree(to)]).toMatchObject([
    { status: 0 },
    tree(from),
  ]);
});

describe("commands that are sent ahead", () => {
  // LIST makes the client ask for each file's time, and only the order of the replies tells whose time it is.
  const start = async (direction, quirks) => {
    const source = { "index.html": "i", large: LARGE };
    const scene = await startMirror(direction, {
      source,
      target: numbered(4, (at) => `old/${at}`),
      without: NO_MLSD,
      client: { timeout: 1000 },
      ...quirks,
    });
    const files = Object.entries(numbered(16, (at) => `d${at % 2}/f${at}`));
    for (const [at, file] of files.entries()) plant(scene.from, Object.fromEntries([file]), 1.5e9 + at);
    return scene;
  };
  const timesIn = (folder) => Object.keys(tree(folder)).map((name) => [name, statSync(join(folder, name)).mtimeMs]);

  test.for(
    bothWays(
      Object.keys(INTAKES).flatMap((intake) => {
        const [plain, vsftpd] = [
          [intake, "220 Ready."],
          [intake, VSFTPD_GREETING],
        ];
        return intake.includes("in order") ? [plain, vsftpd] : [/busy|transfer/.test(intake) ? vsftpd : plain];
      }),
    ),
  )("%s, a server that %s, and greets with %s", async ([direction, intake, greeting]) => {
    const { from, to, mirror } = await start(direction, { intake, greeting });
    await mirror({ delete: true });
    expect([tree(to), timesIn(to)]).toEqual([tree(from), timesIn(from)]);
  });

  test.for(DIRECTIONS)("an unknown server gets no command during a transfer: %s", async (direction) => {
    const { server, mirror } = await start(direction);
    const early = [];
    server.on.RETR = server.on.STOR = ({ session, usual }) =>
      usual().finally(() => early.push(...session.waiting.slice(1)));
    await mirror();
    expect(early).toEqual([]);
  });
});

describe.each(DIRECTIONS)("connections, %s", (direction) => {
  const source = numbered(60, (at) => `d${at % 3}/f${at}`);
  const verb = direction === "up" ? "STOR" : "RETR";
  function losing(isChosen) {
    let transfers = 0;
    return {
      [verb]: ({ session, server }) =>
        void (isChosen(server.sessions.indexOf(session)) && ++transfers === 2 && session.socket.destroy()),
    };
  }
  const endsOthers = ({ session, server }) => {
    for (const { socket } of server.sessions.filter((other) => other !== session && other.loggedIn)) socket.destroy();
    session.loggedIn = true;
  };

  test.for([
    ["the first connection is lost", () => losing((index) => index === 0)],
    ["another connection is lost", () => losing((index) => index > 0)],
    ["the newest login ends the others", () => ({ PASS: endsOthers })],
    [
      "a second login is refused",
      () => ({ PASS: ({ session, server }) => (session === server.sessions[0] ? undefined : "530 One login only.") }),
    ],
  ])("the command copies every file when %s", async ([, on]) => {
    const { to, command } = await startMirror(direction, { source, on: on() });
    const { status, stderr } = await command("-q");
    expect({ status, stderr, files: tree(to) }).toEqual({ status: 0, stderr: "", files: source });
  });

  test("without retry, a lost connection costs at most the file that it carried", async () => {
    const { to, attempt } = await startMirror(direction, { source, on: losing((index) => index > 0) });
    await attempt();
    const arrived = tree(to);
    expect(Object.keys(source).filter((name) => arrived[name] !== source[name]).length).toBeLessThanOrEqual(1);
  });
});

describe("the address in a 227", () => {
  const SCENE = { source: { small: "s", large: LARGE }, without: ["EPSV"], passiveAddress: "127.0.0.2" };

  test.for(
    bothWays([
      [undefined, "127.0.0.1"],
      [true, "127.0.0.2"],
    ]),
  )("%s, trustPassiveAddress: %s leads to %s alone", async ([direction, trustPassiveAddress, address]) => {
    const { server, from, to, mirror } = await startMirror(direction, { ...SCENE, client: { trustPassiveAddress } });
    await mirror();
    expect([tree(to), [...server.dataAddresses]]).toEqual([tree(from), [address]]);
  });

  test.for([
    ["--quiet", "127.0.0.1"],
    ["--trust-passive-address", "127.0.0.2"],
  ])("the command with %s goes to %s", async ([flag, address]) => {
    const { server, command } = await startMirror("down", SCENE);
    expect([await command(flag), [...server.dataAddresses]]).toMatchObject([{ status: 0 }, [address]]);
  });
});
