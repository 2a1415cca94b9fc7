import { createHook } from "node:async_hooks";
import { existsSync, readdirSync, readlinkSync } from "node:fs";
import { FOLDER_PREFIX } from "./folders.js";

function descriptorTargets() {
  if (!existsSync("/proc/self/fd")) return [];
  return readdirSync("/proc/self/fd").flatMap((descriptor) => {
    try {
      return [readlinkSync(`/proc/self/fd/${descriptor}`)];
    } catch {
      return [];
    }
  });
}

function descriptors() {
  const targets = descriptorTargets();
  const count = (text) => targets.filter((target) => target.includes(text)).length;
  // Pool threads come and go, and the event loop of each has one pipe, one poller and one eventfd.
  const loops = count("eventfd");
  return {
    sockets: count("socket:"),
    files: count(FOLDER_PREFIX),
    pipeEnds: count("pipe:") - 2 * loops,
    pollers: count("eventpoll") - loops,
  };
}

/** Returns a function that names what has been opened since and is still open. Timers count if `origin` made them. */
export function watchForLeaks(origin = /packages\/(server|client|fs|auth)\//) {
  const before = descriptors();
  const timers = new Map();
  const hook = createHook({
    init(_id, type, _trigger, timer) {
      if (type !== "Timeout") return;
      const stack = new Error().stack;
      if (origin.test(stack) && !stack.includes("piscina")) timers.set(timer, stack);
    },
  }).enable();
  return () => {
    hook.disable();
    const grown = Object.entries(descriptors()).filter(([kind, count]) => count > before[kind]);
    return [
      ...grown.map(([kind, count]) => `${count - before[kind]} ${kind}`),
      ...[...timers].filter(([timer]) => !timer._destroyed).map(([, stack]) => `timer ${stack}`),
    ];
  };
}
