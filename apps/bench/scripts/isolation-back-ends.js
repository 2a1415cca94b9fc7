// The made-up storages of isolation.js. The default export is the one that runs on threads.
import { setTimeout as delay } from "node:timers/promises";
import { memoryStorage } from "../../../packages/fs/dist/index.js";

export const TOTAL = 5e9;
export const BLOCK = Buffer.alloc(250_000, 1);

const PAUSE_EVERY = 50e6;
const PAUSE = 100;

/** Returns a function that counts bytes, and says how many milliseconds to stand still after them. */
export function pacer() {
  let since = 0;
  return (bytes) => {
    if ((since += bytes) < PAUSE_EVERY) return 0;
    since = 0;
    return PAUSE;
  };
}

function* blocks() {
  for (let sent = 0; sent < TOTAL; sent += BLOCK.length) yield Buffer.from(BLOCK);
}

/** Reads as fast as it is asked to, and writes slowly. */
export function pacedStorage(sleep) {
  return {
    ...memoryStorage(),
    read: async () => ({ chunks: blocks(), size: TOTAL }),
    async write() {
      const pace = pacer();
      function write(chunk) {
        const pause = pace(chunk.length);
        return pause > 0 ? sleep(pause) : undefined;
      }
      return { write, commit() {}, abort() {} };
    },
  };
}

async function* sluggishBlocks() {
  for (const block of blocks()) yield await delay(2000, block);
}

export const sluggishStorage = () => ({ ...memoryStorage(), read: async () => ({ chunks: sluggishBlocks() }) });

export default () => pacedStorage((pause) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause));
