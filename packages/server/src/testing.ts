import { setTimeout as delay } from "node:timers/promises";
import { anonymousUser, firstOf, userTable } from "@hawser/auth";
import { memoryStorage, resolvePath, splitPath, type Storage } from "@hawser/fs";
import type { Reply } from "@hawser/protocol";
import type { ServerOptions } from "./options.js";
import { createServer, type Server } from "./server.js";

const EVERYTHING = "elradfmwMT";

export interface TestServerOptions extends Omit<ServerOptions, "authenticator" | "storage"> {
  /** Files to begin with, by path. Their directories are made too. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
}

export interface TestServer extends AsyncDisposable {
  /** With the user `test` and the password `test`. Anonymous works too. Both may do everything. */
  readonly url: string;
  readonly port: number;
  readonly server: Server;
  readonly storage: Storage;
  /** Answers the next `times` uses of a command with this reply. 421 also closes the connection. */
  fail(verb: string, reply?: Reply, times?: number): void;
  /** Holds the next `times` uses of a command up. */
  delay(verb: string, milliseconds: number, times?: number): void;
  close(): Promise<void>;
}

async function makeDirectories(storage: Storage, path: string): Promise<void> {
  if (await storage.stat(path).then(Boolean, () => false)) return;
  await makeDirectories(storage, splitPath(path).parent);
  await storage.mkdir(path);
}

async function fill(storage: Storage, files: NonNullable<TestServerOptions["files"]>): Promise<void> {
  for (const [name, content] of Object.entries(files)) {
    const path = resolvePath("/", name);
    await makeDirectories(storage, splitPath(path).parent);
    const upload = await storage.write(path);
    await upload.write(Buffer.from(content));
    await upload.commit();
  }
}

/** A throw-away server in memory, on a free loopback port. */
export async function startTestServer({ files = {}, ...options }: TestServerOptions = {}): Promise<TestServer> {
  const storage = memoryStorage();
  await fill(storage, files);
  const closing = new AbortController();
  const mishaps: { verb: string; left: number; reply?: Reply; wait?: number }[] = [];
  const server = createServer({
    ...options,
    authenticator: firstOf(
      userTable([{ name: "test", password: "test", permissions: EVERYTHING }]),
      anonymousUser({ permissions: EVERYTHING }),
    ),
    storage: () => storage,
    limits: { failedLoginDelay: 0, ...options.limits },
    hooks: {
      ...options.hooks,
      async beforeCommand(attempt) {
        const mishap = mishaps.find(({ verb, left }) => verb === attempt.verb && left > 0);
        if (mishap) mishap.left--;
        if (mishap?.wait) await delay(mishap.wait, undefined, closing);
        return mishap?.reply ?? options.hooks?.beforeCommand?.(attempt);
      },
    },
  });
  const { port } = await server.listen({ host: "127.0.0.1", port: 0 });
  function close(): Promise<void> {
    closing.abort();
    return server.close();
  }
  return {
    url: `ftp://test:test@127.0.0.1:${port}`,
    port,
    server,
    storage,
    fail: (verb, reply = { code: 451, text: "Failed on purpose." }, left = 1) =>
      void mishaps.push({ verb: verb.toUpperCase(), reply, left }),
    delay: (verb, wait, left = 1) => void mishaps.push({ verb: verb.toUpperCase(), wait, left }),
    close,
    [Symbol.asyncDispose]: close,
  };
}
