import { userEntry } from "../config/schema/users.js";
import { escapeVariables } from "../config/variables.js";
import { userWarnings } from "../config/warnings.js";
import { checkFolder } from "../folders.js";
import { printable } from "../terminal-text.js";
import type { AddFlags } from "./commands.js";
import { askForNewPassword } from "./new-password.js";
import type { UserStore } from "./user-store.js";

const say = (line: string) => void process.stdout.write(`${printable(line)}\n`);
const flag = (key: string) => (key === "name" ? key : `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
const noSuchUser = (name: string) => new Error(`There is no user "${name}".`);

function entryFromFlags(name: string, { config: _config, file: _file, redis: _redis, ...settings }: AddFlags) {
  const typed = Object.entries({ name, ...settings }).map(([key, text]) => [key, escapeVariables(text)]);
  const { data, error } = userEntry(process.cwd(), checkFolder).safeParse(Object.fromEntries(typed));
  if (data) return data;
  throw new Error(error.issues.map(({ path, message }) => `${flag(String(path[0]))}: ${message}`).join(" "));
}

export async function addUser(store: UserStore, name: string, flags: AddFlags): Promise<void> {
  const entry = entryFromFlags(name, flags);
  const exists = new Error(`There is a user "${name}" already.`);
  if (await store.get(name)) throw exists;
  for (const [[key], message] of userWarnings(entry, []))
    process.stderr.write(`hawser: warning: ${flag(String(key))}: ${message}\n`);
  const password = entry.certificate === undefined ? await askForNewPassword() : undefined;
  await store.put(name, (present) => {
    if (present) throw exists;
    return { password, ...entry };
  });
  say(`Added ${name}.`);
}

export async function changePassword(store: UserStore, name: string): Promise<void> {
  if (!(await store.get(name))) throw noSuchUser(name);
  const password = await askForNewPassword();
  await store.put(name, (present) => {
    if (!present) throw noSuchUser(name);
    return { ...present, password };
  });
  say(`Changed the password of ${name}.`);
}

export async function removeUser(store: UserStore, name: string): Promise<void> {
  if (!(await store.remove(name))) throw noSuchUser(name);
  say(`Removed ${name}.`);
}

export async function listUsers(store: UserStore, flags: { json?: boolean }): Promise<void> {
  const users = (await store.list()).map(({ password: _password, ...user }) => user);
  if (flags.json) return say(JSON.stringify(users));
  const width = users.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  for (const { name, permissions = "elr", home = "" } of users)
    say(`${name.padEnd(width)}  ${(permissions || "none").padEnd(10)}  ${home}`);
}
