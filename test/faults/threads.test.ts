import { randomBytes } from "node:crypto";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { sendSome } from "../server/suites/uploads.js";
import { checksum, MIB } from "../support/bytes.js";
import { readAll } from "../support/raw-client.js";
import { startWatched } from "./support.js";

const PRELOAD = fileURLToPath(new URL("crash-thread.cjs", import.meta.url));

test.for(["1", "0"])("a crashed pool thread fails only its own command (native calls: %s)", async (native) => {
  const large = randomBytes(24 * MIB);
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}`, HAWSER_NATIVE: native };
  const server = await startWatched([], { files: { large, crash: "old" }, env });
  const [ftp, reader, writer] = [await server.logIn(), await server.logIn(), await server.logIn()];
  // The thread that is about to die opens the files of these two.
  const [coming, going] = [await reader.begin("RETR large"), await sendSome(writer, "STOR f", "half")];

  await ftp.expect("MKD crash-1", 450);
  await ftp.expect("MKD crash-2", 450);
  // An append is always written on a thread, where a STOR is only if it ends quickly.
  await ftp.upload("APPE crash", "crash", 450);
  expect(await ftp.text("RETR crash")).toBe("old");
  await ftp.expect("MKD d", 257);

  expect(checksum(await readAll(coming))).toBe(checksum(large));
  await reader.expectNext(226);
  going.end(" and half");
  await writer.expectNext(226);
  expect(await ftp.text("RETR f")).toBe("half and half");
  // Two threads died holding a directory. Nobody else can know that the number is still that thread's.
  await server.expectUnharmed({ sessions: 3, files: native === "1" ? 2 : 0 });
});
