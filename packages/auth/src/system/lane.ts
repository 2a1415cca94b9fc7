import { Lane } from "@hawser/pool";
import type { Operations, Task } from "./thread.js";

const lane = new Lane<Task, unknown>({
  // The built file, whether this module runs from src or from dist.
  module: new URL("../../dist/system/thread.js", import.meta.url),
  threads: 2,
  maxQueue: 256,
});

export function perform<Name extends keyof Operations>(operation: Name, ...args: Parameters<Operations[Name]>) {
  return lane.run({ operation, args }) as Promise<ReturnType<Operations[Name]>>;
}
