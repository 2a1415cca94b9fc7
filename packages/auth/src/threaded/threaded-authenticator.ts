import { ModuleThreads, type ThreadedOptions } from "@hawser/pool";
import type { Authenticator, Credentials, User } from "../authenticator.js";
import { checkUser } from "../check-user.js";

// The built file, whether this module runs from src or from dist.
const RUNNER = new URL("../../dist/threaded/thread.js", import.meta.url);

export interface ThreadedAuthenticator extends Authenticator {
  authenticate(credentials: Credentials): Promise<User | undefined>;
  /** Loads the module now, so that a bad one is found before the first login. */
  ready(): Promise<void>;
  /** Ends the threads. Idle ones do not keep a process alive. */
  close(): Promise<void>;
}

/** Runs a module's `authenticate` on threads of its own, where it may block. */
export function threadedAuthenticator(module: URL | string, options: ThreadedOptions = {}): ThreadedAuthenticator {
  const threads = new ModuleThreads<Credentials | null, User | undefined>(RUNNER, module, options);
  return {
    async authenticate(credentials) {
      const user = await threads.run(credentials);
      if (!user) return undefined;
      if (typeof user.name !== "string") {
        throw new TypeError(`authenticate in ${String(module)} must return a user with a name, or nothing.`);
      }
      checkUser(user);
      return user;
    },
    ready: async () => void (await threads.run(null)),
    close: () => threads.close(),
  };
}
