import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { createServer } from "node:net";
import { transferCalls } from "@hawser/native";
import { expect, test } from "vitest";
import { makeFolder } from "./folders.js";
import { watchForLeaks } from "./leaks.js";

test.runIf(process.platform === "linux")("the leak check sees each kind of leak", async () => {
  const leaks = watchForLeaks(/leaks\.test/);
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const [descriptor, pipe, timer] = [
    openSync(makeFolder(), "r"),
    transferCalls().openPipe(),
    setTimeout(() => {}, 9999),
  ];
  expect(leaks()).toEqual(["1 sockets", "1 files", "2 pipeEnds", expect.stringMatching(/^timer/)]);
  listener.close();
  closeSync(descriptor);
  pipe.close();
  clearTimeout(timer);
  expect(leaks()).toEqual([]);
});
