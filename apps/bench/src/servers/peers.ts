// Other people's servers, each sharing the same folder with anonymous.
import { existsSync, mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { inProject } from "../paths.js";
import { run, succeeds, versionFrom, type Command } from "../system/processes.js";
import type { ServerContext, ServerSpec } from "./server.js";

export interface Peer extends ServerSpec {
  /** Nothing if it is not installed. */
  version(): string | undefined;
  needsRoot?: boolean;
  remedy: string;
}

const UNPACKED = inProject(".tools/proftpd");
const FTP_SRV = inProject(".tools/ftp-srv");
export const quoted = (text: string) => JSON.stringify(text);

export const locate = (name: string, ...folders: string[]) =>
  [...folders, ...(process.env.PATH ?? "").split(":"), "/usr/sbin"].map((at) => join(at, name)).find(existsSync) ??
  name;
const proftpdProgram = () => locate("proftpd", `${UNPACKED}/usr/sbin`);
const python = () =>
  ["python3", "/usr/bin/python3"].find((name) => succeeds([name, "-c", "import pyftpdlib, OpenSSL"])) ?? "python3";

/** `settings` are added to the configuration, and may replace `listen_address`. */
export const vsftpdWith = (settings: Record<string, string>): Peer => ({
  name: "vsftpd",
  needsRoot: true,
  remedy: "sudo apt-get install vsftpd",
  // It prints its version on descriptor 0.
  version: () => versionFrom(["sh", "-c", '"$0" -v 0>&1', locate("vsftpd")]),
  command({ bench, port, folder, ...context }) {
    mkdirSync(join(folder, "empty"));
    const on = ["listen", "anonymous_enable", "write_enable", "anon_upload_enable", "ssl_enable", "allow_anon_ssl"];
    // The sandboxes fail in many containers, and a network namespace for each login would hide its speed.
    const off = ["seccomp_sandbox", "isolate", "isolate_network", "require_ssl_reuse"];
    const file = context.write("vsftpd.conf", [
      ...on.map((name) => `${name}=YES`),
      ...off.map((name) => `${name}=NO`),
      ...Object.entries({ listen_address: "127.0.0.1", ...settings }).map((pair) => pair.join("=")),
      `listen_port=${port}`,
      "max_clients=0",
      "max_per_ip=0",
      `anon_root=${bench.files.root}`,
      `secure_chroot_dir=${folder}/empty`,
      `rsa_cert_file=${bench.cert}`,
      `rsa_private_key_file=${bench.key}`,
    ]);
    return [locate("vsftpd"), file];
  },
});

export const vsftpd = vsftpdWith({});

const PROFTPD_ACCOUNT = ["User nobody", "Group nogroup"];

/** `access` says who may log in, and what is logged. */
export function proftpdCommand({ bench, port, folder, ...context }: ServerContext, access: string[]): Command {
  const program = proftpdProgram();
  const file = context.write("proftpd.conf", [
    "ServerType standalone",
    "DefaultAddress 127.0.0.1",
    "SocketBindTight on",
    `Port ${port}`,
    "TCPBacklog 255",
    ...["UseIPv6", "UseReverseDNS", "ScoreboardFile", "WtmpLog", "RequireValidShell", "UseFtpUsers"].map(
      (name) => `${name} off`,
    ),
    ...PROFTPD_ACCOUNT,
    `PidFile ${folder}/pid`,
    "<IfModule mod_delay.c>",
    "DelayEngine off",
    "</IfModule>",
    "<IfModule mod_ctrls.c>",
    "ControlsEngine off",
    "</IfModule>",
    ...(program.startsWith(UNPACKED) ? [`ModulePath ${quoted(`${UNPACKED}/usr/lib/proftpd`)}`] : []),
    "<IfModule !mod_tls.c>",
    "LoadModule mod_tls.c",
    "</IfModule>",
    "TLSEngine on",
    "TLSProtocol TLSv1.2 TLSv1.3",
    "TLSOptions NoSessionReuseRequired",
    `TLSRSACertificateFile ${bench.cert}`,
    `TLSRSACertificateKeyFile ${bench.key}`,
    ...access,
  ]);
  return [program, "--nodaemon", "--quiet", "--config", file];
}

export const proftpd: Peer = {
  name: "ProFTPD",
  needsRoot: true,
  remedy: "`sudo npm test` unpacks it into .tools/proftpd, since its package conflicts with vsftpd's",
  version: () => versionFrom([proftpdProgram(), "--version"]),
  command: (context) =>
    proftpdCommand(context, [
      "TransferLog none",
      "AuthOrder mod_auth_unix.c",
      `<Anonymous ${context.bench.files.root}>`,
      ...PROFTPD_ACCOUNT,
      "UserAlias anonymous nobody",
      "</Anonymous>",
    ]),
};

/** `access` is Python that sets up logging and an `authorizer`. */
export const pyftpdlibCommand = ({ bench, port, ...context }: ServerContext, access: string[]): Command => [
  python(),
  context.write("serve.py", [
    "import logging, os, socket",
    "from pyftpdlib.authorizers import AuthenticationFailed, DummyAuthorizer",
    "from pyftpdlib.handlers import TLS_FTPHandler",
    "from pyftpdlib.servers import FTPServer",
    ...access,
    "class Handler(TLS_FTPHandler):",
    `    certfile, keyfile, authorizer = ${quoted(bench.cert)}, ${quoted(bench.key)}, authorizer`,
    `shared = socket.create_server(("127.0.0.1", ${port}), backlog=1024)`,
    // Forking before the event loop exists gives each process an epoll of its own.
    `left = ${availableParallelism() - 1}`,
    "while left and os.fork(): left -= 1",
    "FTPServer.max_cons = 0",
    "FTPServer(shared, Handler, backlog=1024).serve_forever()",
  ]),
];

export const pyftpdlib: Peer = {
  name: "pyftpdlib",
  remedy: "sudo apt-get install python3-pyftpdlib python3-openssl",
  version: () => versionFrom([python(), "-c", "import OpenSSL, pyftpdlib; print(pyftpdlib.__ver__)"]),
  command: (context) =>
    pyftpdlibCommand(context, [
      "logging.basicConfig(level=logging.ERROR)",
      "authorizer = DummyAuthorizer()",
      `authorizer.add_anonymous(${quoted(context.bench.files.root)}, perm="elradfmw")`,
    ]),
};

const requireFtpSrv = (file: string) =>
  `require(require.resolve("ftp-srv${file}", { paths: [${quoted(FTP_SRV)}, ${quoted(inProject("apps/bench"))}] }))`;

const ftpSrv: Peer = {
  name: "ftp-srv",
  remedy: "add --install-ftp-srv",
  version: () => versionFrom([process.execPath, "-p", `${requireFtpSrv("/package.json")}.version`]),
  command: ({ bench, port, ...context }) => [
    process.execPath,
    context.write("serve.cjs", [
      `const FtpSrv = ${requireFtpSrv("")};`,
      `const { readFileSync } = require("node:fs");`,
      `const log = new Proxy({}, { get: () => () => log });`,
      `const tls = { cert: readFileSync(${quoted(bench.cert)}), key: readFileSync(${quoted(bench.key)}) };`,
      `const passive = { pasv_url: "127.0.0.1", pasv_min: 10000, pasv_max: 30000 };`,
      `const server = new FtpSrv({ url: "ftp://127.0.0.1:${port}", anonymous: true, log, tls, ...passive });`,
      `server.on("login", (_login, resolve) => resolve({ root: ${quoted(bench.files.root)} }));`,
      "server.listen();",
    ]),
  ],
};

export const PEERS = [vsftpd, proftpd, pyftpdlib, ftpSrv];

export async function installFtpSrv(): Promise<void> {
  mkdirSync(FTP_SRV, { recursive: true });
  await run(["npm", "install", "--prefix", FTP_SRV, "--ignore-scripts", "--no-audit", "ftp-srv@4"]);
}

/** Why a peer cannot run here, and what to do about it. */
export function obstacleTo(peer: Peer): string | undefined {
  if (!peer.version()) return `${peer.name} is not installed: ${peer.remedy}`;
  return peer.needsRoot && process.getuid?.() !== 0 ? `${peer.name} needs root: sudo npm run bench` : undefined;
}
