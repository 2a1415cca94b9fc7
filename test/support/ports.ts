import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { skipOrFail } from "./programs.js";

async function isFree(port) {
  const probe = createServer().listen(port, "127.0.0.1");
  try {
    await once(probe, "listening");
    await once(probe.close(), "close");
    return true;
  } catch {
    return false;
  }
}

/** A run of free ports below the ephemeral range, where no outgoing connection can take one meanwhile. */
export async function freePorts(count) {
  for (;;) {
    const from = randomInt(10_000, 32_000);
    const free = await Promise.all(Array.from({ length: count }, (_, at) => isFree(from + at)));
    if (free.every(Boolean)) return { from, to: from + count - 1 };
  }
}

export const freePort = async () => (await freePorts(1)).from;

export async function privilegedListener(context, client) {
  for (let port = 1023; port > 900; port--) if (await isFree(port)) return client.listen("127.0.0.1", port);
  return skipOrFail(context, "Listening below port 1024 needs root: sudo npm test");
}
