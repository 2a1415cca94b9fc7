// The servers as hosts run them: users with homes and hashed passwords, and a log of transfers.
import { randomUUID } from "node:crypto";
import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { inProject } from "../paths.js";
import { OWNER, USERS, type Account } from "../system/homes.js";
import { freePort } from "../system/network.js";
import { run, versionFrom, type Command } from "../system/processes.js";
import { configure } from "./hawser.js";
import {
  locate,
  PEERS,
  proftpd,
  proftpdCommand,
  pyftpdlib,
  pyftpdlibCommand,
  quoted,
  vsftpd,
  vsftpdWith,
  type Peer,
} from "./peers.js";
import type { ServerContext, ServerSpec } from "./server.js";

/** `keys` are added to the configuration. */
export async function hostedHawserCommand(context: ServerContext, keys: object = {}): Promise<Command> {
  const homes = context.bench.homes();
  const state = homes.stateFolder();
  const each = { permissions: "elradfmwMT", quota: "100GiB", maxConnections: 50 };
  return configure(context, {
    // Undoes the bare set-up: no anonymous user, and the default limits.
    anonymous: undefined,
    limits: undefined,
    users: homes.accounts.map(({ name, hash, home }) => ({ name, password: hash, home, ...each })),
    stateDir: join(state, "state"),
    log: { file: join(state, "log") },
    bans: {},
    admin: { token: randomUUID(), port: await freePort() },
    ...keys,
  });
}

export const hostedHawser: ServerSpec = { name: "Hawser", user: USERS, command: hostedHawserCommand };

const logOf = ({ bench }: ServerContext) => join(bench.homes().stateFolder(), "log");
const accountsOf = ({ bench }: ServerContext) => bench.homes().accounts;
const passwdLine = ({ name, hash, home }: Account) => `${name}:${hash}:${OWNER}:${OWNER}::${home}:/bin/sh`;

const pureProgram = (name: string) =>
  locate(name, ...["sbin", "bin"].map((folder) => inProject(`.tools/pure-ftpd/usr/${folder}`)));

const pureFtpd: Peer = {
  name: "Pure-FTPd",
  needsRoot: true,
  remedy: "`sudo npm test` unpacks it into .tools/pure-ftpd, since its package conflicts with vsftpd's",
  version: () => versionFrom([pureProgram("pure-ftpd"), "--help"]),
  async command(context) {
    const { bench, port, folder } = context;
    // The twelve empty fields are limits that are not set.
    const lines = accountsOf(context).map(
      ({ name, hash, home }) => `${name}:${hash}:${OWNER}:${OWNER}::${home}/./${":".repeat(12)}`,
    );
    await run([pureProgram("pure-pw"), "mkdb", `${folder}/users.pdb`, "-f", context.write("users", lines)]);
    return [
      // Node gives a child a socket for input, which Pure-FTPd would take for a client from inetd.
      "sh",
      "-c",
      'exec "$0" "$@" </dev/null',
      pureProgram("pure-ftpd"),
      `--bind=127.0.0.1,${port}`,
      `--login=puredb:${folder}/users.pdb`,
      "--noanonymous",
      "--chrooteveryone",
      "--dontresolve",
      "--maxclientsnumber=1000",
      "--syslogfacility=none",
      `--altlog=clf:${logOf(context)}`,
      `--pidfile=${folder}/pid`,
      "--tls=1",
      `--certfile=${bench.cert},${bench.key}`,
    ];
  },
};

const hostedProftpd: Peer = {
  ...proftpd,
  command(context) {
    const users = context.write("users", accountsOf(context).map(passwdLine));
    // It refuses a file that others can read.
    chmodSync(users, 0o600);
    return proftpdCommand(context, [
      `TransferLog ${logOf(context)}`,
      "AuthOrder mod_auth_file.c",
      `AuthUserFile ${users}`,
      "DefaultRoot ~",
    ]);
  },
};

const hostedVsftpd: Peer = {
  ...vsftpd,
  async command(context) {
    const users = context.write("passwd", [
      `nobody:*:${OWNER}:${OWNER}::/:/bin/false`,
      ...accountsOf(context).map(passwdLine),
    ]);
    mkdirSync(join(context.folder, "pam"));
    context.write("pam/bench", ["auth required pam_unix.so nodelay", "account required pam_permit.so"]);
    const command = await vsftpdWith({
      anonymous_enable: "NO",
      local_enable: "YES",
      pam_service_name: "bench",
      chroot_local_user: "YES",
      allow_writeable_chroot: "YES",
      force_local_logins_ssl: "NO",
      force_local_data_ssl: "NO",
      xferlog_enable: "YES",
      vsftpd_log_file: logOf(context),
    }).command(context);
    // It knows only the system's users, so it gets a mount namespace in which ours are those.
    const script = 'mount --bind "$0" /etc/passwd && mount --bind "$1" /etc/pam.d && shift && exec "$@"';
    return [
      "unshare",
      "--mount",
      "--propagation=private",
      "sh",
      "-c",
      script,
      users,
      join(context.folder, "pam"),
      ...command,
    ];
  },
};

const hostedPyftpdlib: Peer = {
  ...pyftpdlib,
  command: (context) =>
    pyftpdlibCommand(context, [
      `logging.basicConfig(level=logging.INFO, filename=${quoted(logOf(context))})`,
      // Python 3.13 has no crypt module.
      "import ctypes",
      'crypt = ctypes.CDLL("libcrypt.so.1").crypt',
      "crypt.restype = ctypes.c_char_p",
      "class Authorizer(DummyAuthorizer):",
      "    def validate_authentication(self, name, password, handler):",
      '        known = self.user_table[name]["pwd"].encode()',
      "        if crypt(password.encode(), known) != known: raise AuthenticationFailed",
      "authorizer = Authorizer()",
      ...accountsOf(context).map(
        ({ name, hash, home }) => `authorizer.add_user(${[name, hash, home].map(quoted).join(", ")}, perm="elradfmw")`,
      ),
    ]),
};

export const HOSTED_PEERS = [pureFtpd, hostedProftpd, hostedVsftpd, hostedPyftpdlib].map((peer): Peer => ({
  ...peer,
  user: USERS,
}));

/** Each program once. */
export const ALL_PEERS = [pureFtpd, ...PEERS];
