import { Refusal, type Operations, type UserSummary } from "@hawser/admin";
import { hashPassword, type UserEntry } from "@hawser/auth";
import { userEntry } from "../config/schema/users.js";
import { escapeVariables } from "../config/variables.js";
import { checkFolder } from "../folders.js";
import type { Host } from "../serve/host.js";
import { hasFiles, mountsMemory } from "../serve/tree.js";
import { fileStore } from "../users/file-store.js";
import { RefusedChange, type UserStore } from "../users/user-store.js";

// Named one by one, so that no secret that a user may gain later shows by default.
const SHOWN = [
  "home",
  "startDirectory",
  "permissions",
  "overrides",
  "allow",
  "deny",
  "maxConnections",
  "maxFileSize",
  "quota",
  "downloadRate",
  "uploadRate",
  "uploads",
  "certificate",
] as const;

/** The schema reads typed text. Escaped, it cannot read the server's environment. */
const asTyped = (value: object): unknown =>
  JSON.parse(
    JSON.stringify(value, (_, part: unknown) =>
      typeof part === "object" ? part : escapeVariables(String(part as string)),
    ),
  );

async function parseChanges(name: string, { password, ...changes }: Readonly<Record<string, unknown>>) {
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== null));
  const { data, error } = userEntry("/", checkFolder).safeParse(asTyped({ ...given, name }));
  if (!data)
    throw new Refusal(
      400,
      error.issues.map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": ")).join(" "),
    );
  if (password !== undefined && (typeof password !== "string" || !/^[^\0\r\n]{1,127}$/.test(password))) {
    throw new Refusal(400, "password: Give one line of text, of at most 127 characters.");
  }
  return { ...data, ...(password !== undefined && { password: await hashPassword(password) }) };
}

function asRefusal(error: unknown): never {
  throw error instanceof RefusedChange ? new Refusal(409, error.message) : error;
}

export function userOperations(host: Host): Pick<Operations, "users" | "putUser" | "removeUser"> {
  /** The store that has this user, or else the one for new users. */
  async function storeFor(name: string): Promise<UserStore> {
    const { users, usersFile, redisUsers } = host.plan;
    if (users.some((user) => user.name === name))
      throw new Refusal(409, "This user is in the configuration, and can only be changed there.");
    const file = usersFile && fileStore(usersFile.path);
    const inRedis = redisUsers?.users?.some((user) => user.name === name) && !(await file?.get(name));
    const store = inRedis ? host.redis?.users : (file ?? host.redis?.users);
    if (!store) throw new Refusal(409, "Users can be changed only where there is a usersFile or Redis.");
    return store;
  }

  return {
    async users() {
      const { users, usersFile, redisUsers } = host.plan;
      const summaries = (source: UserSummary["source"], entries: readonly UserEntry[] = []) =>
        entries.map((user) => ({
          name: user.name,
          source,
          writable: source !== "configuration",
          ...Object.fromEntries(SHOWN.map((key) => [key, user[key]])),
        }));
      return {
        writable: (usersFile ?? redisUsers) !== undefined,
        users: [
          ...summaries("configuration", users),
          ...summaries("users file", usersFile?.users),
          ...summaries("Redis", redisUsers?.users),
        ],
      };
    },

    async putUser(name, changes) {
      const [store, parsed] = [await storeFor(name), await parseChanges(name, changes)];
      let isNew = false;
      await store
        .put(name, (present) => {
          isNew = !present;
          const kept = Object.fromEntries(Object.entries(present ?? {}).filter(([key]) => changes[key] !== null));
          const user = { ...kept, ...parsed };
          if (!(user.password ?? user.certificate)) throw new Refusal(400, "A user needs a password or a certificate.");
          if (!hasFiles(user) || mountsMemory(user))
            throw new Refusal(400, "A user needs a home, and can have no mount in memory.");
          return user;
        })
        .catch(asRefusal);
      await host.reloadUsers();
      return isNew;
    },

    async removeUser(name) {
      const removed = await (await storeFor(name)).remove(name).catch(asRefusal);
      await host.reloadUsers();
      return removed;
    },
  };
}
