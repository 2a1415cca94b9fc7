// What the program around an embedded server relies on.
import { AsyncLocalStorage } from "node:async_hooks";
import { randomBytes } from "node:crypto";
import { fileURLToPath } from "node:url";
import { diskStorage } from "@hawser/fs";
import { defineCommand } from "@hawser/server";
import { expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { run } from "../support/processes.js";
import { startServer, startSession } from "../support/server.js";

const PROGRAM = fileURLToPath(new URL("leaving.js", import.meta.url));

test.for(["terminate", "stopAccepting"])("a program whose server has had a client ends well after %s", async (how) => {
  expect(await run(process.execPath, [PROGRAM, how])).toMatchObject({ status: 0, stdout: "served\n", stderr: "" });
});

test("what a command keeps in an AsyncLocalStorage does not reach another connection", async () => {
  const tenant = new AsyncLocalStorage();
  const swap = ({ argument }) => {
    const before = tenant.getStore();
    tenant.enterWith(argument);
    return { code: 200, text: before ?? "nobody" };
  };
  const { logIn } = await startServer({ commands: [defineCommand({ verb: "SWAP", run: swap })] });
  const [first, second] = [await logIn(), await logIn()];
  expect(await first.expect("SWAP one", 200)).toBe("200 nobody");
  expect(await second.expect("SWAP two", 200)).toBe("200 nobody");
});

test.for([
  ["a proxy", (transfer) => new Proxy(transfer, {})],
  ["an heir", (transfer) => Object.create(transfer)],
  ["a copy", (transfer) => ({ ...transfer })],
])("a storage may wrap the disk's transfers in %s", async ([, wrap]) => {
  function storage({ home }) {
    const disk = diskStorage(home);
    return {
      ...disk,
      read: async (path, options) => wrap(await disk.read(path, wrap(options))),
      write: async (path, options) => wrap(await disk.write(path, wrap(options))),
    };
  }
  const { ftp } = await startSession({ storage });
  const content = randomBytes(MIB);
  await ftp.upload("STOR f", content);
  expect(checksum(await ftp.download("RETR f"))).toBe(checksum(content));
});
