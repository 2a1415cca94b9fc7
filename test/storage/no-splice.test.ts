import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { startHawser } from "../support/hawser.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { RawClient } from "../support/raw-client.js";
import { eventually } from "../support/waiting.js";

const SOURCE = fileURLToPath(new URL("no-splice.c", import.meta.url));

test.runIf(process.platform === "linux")(
  "a filesystem that refuses sendfile and splice is served by copying",
  async (context) => {
    needs(context, "gcc");
    const shim = join(makeFolder(), "no-splice.so");
    await succeed("gcc", ["-shared", "-fPIC", "-o", shim, SOURCE, "-ldl"]);
    const server = await startHawser(["-w", "--workers", 1], { env: { LD_PRELOAD: shim } });
    const ftp = await RawClient.connect(server.port);
    await ftp.logIn("anonymous");
    const content = randomBytes(4 * MIB);
    await ftp.upload("STOR f", content);
    expect(checksum(readFileSync(join(server.home, "f")))).toBe(checksum(content));
    expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
    await eventually(() => expect(server.stderr).toMatch(/refused splice[^]*refused sendfile/));
  },
);
