// A made-up set of accounts, which one server process sees as the machine's through a mount namespace of its own.
import { chmodSync, chownSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { systemCrypt } from "@hawser/native";
import { makeFolder } from "../support/folders.js";
import { serving } from "../support/hawser.js";
import { launch } from "../support/processes.js";
import { needs, skipOrFail } from "../support/programs.js";

export const [ADA, BOB, FTP, STAFF] = [61001, 61002, 61003, 61100];
export const SERVE = fileURLToPath(new URL("serve.js", import.meta.url));

const MOUNT_AND_RUN = 'for name in *; do mount --bind "$name" "/etc/$name" || exit; done; exec "$@"';
const UNIX_RULES = "auth required pam_unix.so nullok\naccount required pam_unix.so\n";

function accounts() {
  const hash = (setting) => systemCrypt()(Buffer.from("secret"), setting);
  const sha512 = hash("$6$pepper");
  return {
    root: { uid: 0 },
    toor: { uid: 0 },
    ada: { uid: ADA, hash: hash("$y$j9T$abcdefghijklmnop") },
    bob: { uid: BOB },
    ftp: { uid: FTP, hash: "*", shell: "/usr/sbin/nologin" },
    locked: { hash: `!${sha512}` },
    starred: { hash: "*" },
    empty: { hash: "" },
    damaged: { hash: "$6$" },
    expired: { ageing: "19000:0:99999:7::19001:" },
    stale: { ageing: "19000:0:30:7:::" },
    mustchange: { ageing: "0:0:99999:7:::" },
    noshell: { shell: "/usr/sbin/nologin" },
    last: { hash: sha512 },
  };
}

export function needsRoot(context) {
  if (process.platform !== "linux") context.skip("These are Linux accounts.");
  if (process.getuid() !== 0) skipOrFail(context, "Acting as other users needs root: sudo npm test");
}

export function place(path, content, mode, uid = 0, gid = uid) {
  if (content === undefined) mkdirSync(path);
  else writeFileSync(path, content);
  chownSync(path, uid, gid);
  chmodSync(path, mode);
}

/** Every password is `secret`, and `ada` alone is in the group `staff`. `homes` holds each account's home. */
export async function startMachine(context, options = {}) {
  needsRoot(context);
  needs(context, "namespaces");
  needs(context, "pam");
  const homes = makeFolder();
  chmodSync(homes, 0o755);
  const all = accounts();
  const rows = Object.entries(all).map(([name, account], index) => {
    const { uid = 61200 + index, hash = all.last.hash, shell = "/bin/sh", ageing = "19000:0:99999:7:::" } = account;
    place(join(homes, name), undefined, 0o700, uid);
    return { passwd: `${name}:x:${uid}:${uid}::${homes}/${name}:${shell}\n`, shadow: `${name}:${hash}:${ageing}\n` };
  });
  const etc = makeFolder({
    passwd: rows.map((row) => row.passwd).join(""),
    shadow: rows.map((row) => row.shadow).join(""),
    group: `root:x:0:\nstaff:x:${STAFF}:ada\n`,
    shells: "# Valid shells\n/bin/sh\n",
    "nsswitch.conf": "passwd: files\ngroup: files\nshadow: files\n",
    "pam.d/other": UNIX_RULES,
    "pam.d/from-loopback": `${UNIX_RULES}account required pam_succeed_if.so quiet rhost = 127.0.0.1\n`,
    "pam.d/down": "auth required pam_debug.so auth=authinfo_unavail\n",
  });
  const settings = JSON.stringify({ defaults: { permissions: "elradfmwMT" }, ...options });
  const command = ["--mount", "--propagation", "private", "sh", "-c", MOUNT_AND_RUN, "sh", process.execPath, SERVE];
  const server = await serving(launch("unshare", [...command, settings], { cwd: etc }));

  /** The reply to PASS for each `name` or `name:password`. */
  async function verdicts(logins, connection) {
    const attempts = logins.map(async (login) => {
      const [name, password = "secret"] = login.split(":");
      const client = await server.connect(connection);
      await client.expect(`USER ${name}`, 331);
      return [login, (await client.ask(`PASS ${password}`)).code];
    });
    return Object.fromEntries(await Promise.all(attempts));
  }
  return { server, homes, verdicts, logIn: (name) => server.logIn(name, "secret") };
}
