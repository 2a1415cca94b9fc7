// The lock is a listening socket, since the system closes that the moment its process dies.
import { createHash, randomBytes, randomInt } from "node:crypto";
import { once } from "node:events";
import { open, readdir, realpath, unlink } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export type Release = () => Promise<void>;

// The smallest sun_path among the systems. Node cuts a longer path short without a word.
const MAX_SOCKET_PATH = 103;
const TRIES = 4;

async function listen(path: string): Promise<Release> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path, exclusive: true }), "listening");
  server.on("error", () => {});
  return async () => void (await once(server.close(), "close"));
}

async function isHeld(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
    return true;
  } catch (error) {
    return !["ECONNREFUSED", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? "");
  } finally {
    socket.destroy();
  }
}

/** Each contender listens first and looks for others second, so two can both lose but never both win. */
async function contend(folder: string): Promise<Release | undefined> {
  const own = `lock-${randomBytes(6).toString("hex")}`;
  if (Buffer.byteLength(join(folder, own)) > MAX_SOCKET_PATH) throw new Error("its path is too long for a socket");
  const release = await listen(join(folder, own));
  let won = false;
  try {
    for (const name of await readdir(folder)) {
      if (name === own || !name.startsWith("lock-")) continue;
      if (await isHeld(join(folder, name))) return undefined;
      // Not `rm`, which first stats the socket. Node's `realpathSync` mistakes that result for its own and stops
      // following links, so the next module to be loaded would not find its dependencies.
      await unlink(join(folder, name)).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== "ENOENT") throw error;
      });
    }
    won = true;
    return release;
  } finally {
    if (!won) await release();
  }
}

async function contendOnLinux(folder: string): Promise<Release | undefined> {
  // Through its descriptor, any folder has a short path.
  const handle = await open(folder, "r");
  let release: Release | undefined;
  try {
    release = await contend(`/proc/self/fd/${handle.fd}`);
  } finally {
    if (!release) await handle.close();
  }
  return release && (() => release().then(() => handle.close()));
}

async function contendOnWindows(folder: string): Promise<Release | undefined> {
  const name = createHash("sha256").update(await realpath(folder));
  return listen(`\\\\.\\pipe\\hawser-${name.digest("hex")}`).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EADDRINUSE") throw error;
    return undefined;
  });
}

export async function lockFolder(folder: string): Promise<Release> {
  const { platform } = process;
  const attempt = platform === "linux" ? contendOnLinux : platform === "win32" ? contendOnWindows : contend;
  for (let tries = 0; tries < TRIES; tries++) {
    const release = await attempt(folder);
    if (release) return release;
    await sleep(randomInt(10, 100));
  }
  throw new Error("another server is using it. Give each server a stateDir of its own");
}
