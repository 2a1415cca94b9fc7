import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { startEvents } from "@hawser/events";

const { settings, stateDir, redis, event, count = 20_000, close } = JSON.parse(process.argv[2]);
const print = (line) => writeSync(1, `${line}\n`);
const logger = { debug() {}, info() {}, warn() {}, error() {} };
const events = await startEvents(settings, { stateDir, redis, logger, onFull: (full) => print(`full: ${full}`) });

let next = 0;
async function record() {
  while (next < count) {
    const path = `/${next++}`;
    try {
      await events.record({ ...event, path });
      print(path);
    } catch (error) {
      print(error.message);
      await sleep(50);
    }
  }
}
await Promise.all(Array.from({ length: 8 }, record));
if (close) {
  process.once("SIGTERM", () => void events.close());
  print("recorded");
}
