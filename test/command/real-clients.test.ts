import { randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { checksums, makeFolder } from "../support/folders.js";
import { certificateFiles, CHECKOUT, configured, startHawser } from "../support/hawser.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";

const TREE = {
  "large.bin": randomBytes(5 * MIB),
  empty: "",
  "a dir/ünï cödé #1.txt": "one\r\ntwo\n",
  "a dir/deep/x": "x",
};

// Debian's rclone cannot resume a session after a second hello, which a system's own order of groups may ask for.
const RCLONE_GROUPS = "X25519:P-256:P-384";

async function start(security, ecdhCurve) {
  const { cert, key, flags } = certificateFiles();
  const tls = { clear: [], explicit: ["--tls-control-required", "--tls-data-required"], implicit: ["--implicit-tls"] }[
    security
  ];
  const groups = ecdhCurve
    ? ["-c", configured(`tls: { cert: ${cert}, key: ${key}, ecdhCurve: "${ecdhCurve}" }`).config]
    : [];
  const { port, home } = await startHawser(["-w", "-u", "ada", "-P", "secret", "--tls", ...flags, ...tls, ...groups]);
  const url = `${security === "implicit" ? "ftps" : "ftp"}://127.0.0.1:${port}`;
  const secured = security !== "clear";
  return {
    port,
    home,
    cert,
    url,
    curl: (...args) =>
      succeed("curl", ["-sS", "-u", "ada:secret", "--cacert", cert, ...(secured ? ["--ssl-reqd"] : []), ...args]),
    lftp(script) {
      const settings = `set cmd:fail-exit yes; set net:max-retries 1; set ssl:ca-file ${cert}; set ftp:ssl-allow ${secured}`;
      return succeed("lftp", [
        "--norc",
        "-c",
        `${settings}; set ftp:ssl-protect-data yes; open -u ada,secret ${url}; ${script}`,
      ]);
    },
    async rclone(...args) {
      const env = {
        RCLONE_CONFIG: "/dev/null",
        RCLONE_FTP_HOST: "127.0.0.1",
        RCLONE_FTP_PORT: String(port),
        RCLONE_FTP_USER: "ada",
        RCLONE_FTP_PASS: (await succeed("rclone", ["obscure", "secret"])).trim(),
        RCLONE_FTP_TLS: String(security === "implicit"),
        RCLONE_FTP_EXPLICIT_TLS: String(security === "explicit"),
        RCLONE_FTP_NO_CHECK_CERTIFICATE: "true",
      };
      return succeed("rclone", [...args, "--retries", 1, "--low-level-retries", 1], { env });
    },
  };
}

describe.each(["clear", "explicit", "implicit"])("%s", (security) => {
  test("curl uploads, resumes and downloads", async (context) => {
    needs(context, "curl");
    const { curl, url, home } = await start(security);
    const local = makeFolder({ ...TREE, half: TREE["large.bin"].subarray(0, MIB) });
    // curl 7.88 never starts TLS on an active connection, with any server.
    const modes = [[], ["--disable-epsv"], ...(security === "clear" ? [["-P", "127.0.0.1"]] : [])];
    for (const mode of modes) {
      await curl(...mode, "--ftp-create-dirs", "-T", join(local, "half"), `${url}/d/f`);
      await curl(...mode, "-C", "-", "-T", join(local, "large.bin"), `${url}/d/f`);
      await curl(...mode, "-o", join(local, "back"), `${url}/d/f`);
      expect([checksums(home)["d/f"], checksums(local).back]).toEqual(Array(2).fill(checksum(TREE["large.bin"])));
    }
    expect(await curl("-l", `${url}/d/`)).toMatch(/^f\r?\n$/);
  });

  test.for(["on", "off"])("lftp mirrors a tree up and down, passive %s", async (passive, context) => {
    needs(context, "lftp");
    const { lftp, home } = await start(security);
    const [local, back] = [makeFolder(TREE), makeFolder()];
    await lftp(`set ftp:passive-mode ${passive}; mirror -R ${local} /; mirror / ${back}`);
    expect([checksums(home), checksums(back)]).toEqual([checksums(local), checksums(local)]);
  });

  test("rclone copies a tree up and down, and removes it", async (context) => {
    needs(context, "rclone");
    const { rclone, home } = await start(security, RCLONE_GROUPS);
    const [local, back] = [makeFolder(TREE), makeFolder()];
    await rclone("copy", local, ":ftp:up");
    await rclone("copy", ":ftp:up", back);
    expect(checksums(back)).toEqual(checksums(local));
    await rclone("purge", ":ftp:up");
    expect(readdirSync(home)).toEqual([]);
  });
});

test.for([
  ["clear", "passive"],
  ["clear", "active"],
  ["tls", "passive"],
  ["tls", "active"],
])("ftplib transfers, lists and aborts: %s, %s", async ([security, mode], context) => {
  needs(context, "python3");
  const { port, cert } = await start(security === "tls" ? "explicit" : "clear");
  const script = join(CHECKOUT, "test/fixtures/ftplib_round_trip.py");
  expect(await succeed("python3", [script, port, security, mode, cert])).toMatch(/^221 /);
});

test.for(["curl", "lftp", "rclone"])(
  "%s uploads 200 whole files over TLS 1.3",
  { timeout: 120_000 },
  async (name, context) => {
    needs(context, name);
    const { curl, lftp, rclone, url, home } = await start("explicit", name === "rclone" ? RCLONE_GROUPS : undefined);
    const local = makeFolder(
      Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`f${at}`, randomBytes(1 + at * 2500)])),
    );
    // curl 7.88 sleeps for a second whenever a reply comes at once, so ten of them share the files.
    const batch = (_, at) => curl("--tlsv1.3", "-T", `${local}/f[${at * 20}-${at * 20 + 19}]`, `${url}/`);
    if (name === "curl") await Promise.all(Array.from({ length: 10 }, batch));
    if (name === "lftp") await lftp(`mput ${local}/*`);
    if (name === "rclone") await rclone("copy", "--transfers", 1, local, ":ftp:");
    expect(checksums(home)).toEqual(checksums(local));
  },
);
