import { dirname, resolve } from "node:path";
import { z } from "zod";
import { openConfig } from "../config/load-config.js";
import { list } from "../config/schema/shapes.js";
import { userEntry, userName } from "../config/schema/users.js";
import { hostPath } from "../config/schema/values.js";
import { escapeVariables } from "../config/variables.js";
import { checkFolder } from "../folders.js";
import { printable } from "../terminal-text.js";
import type { AddFlags, StoreFlags } from "./commands.js";
import { fileStore } from "./file-store.js";
import { askForNewPassword } from "./new-password.js";
import type { UserStore } from "./user-store.js";

const say = (line: string) => void process.stdout.write(`${printable(line)}\n`);
const noSuchUser = (name: string) => new Error(`There is no user "${name}".`);

async function openStore({ config, file }: StoreFlags): Promise<UserStore> {
  if (file !== undefined) return fileStore(resolve(file));
  if (config === undefined) throw new Error("Give the configuration with -c, or the users file with -f.");
  // Only these keys are read, so that editing users needs neither the TLS key nor the server's secrets.
  const keys = z.object({ usersFile: hostPath(dirname(resolve(config))), users: list(z.object({ name: userName })) });
  const { usersFile, users = [] } = (await openConfig(config)).read(keys.partial());
  if (usersFile === undefined) throw new Error(`${config} names no users file. Add "usersFile: users.yaml".`);
  return fileStore(
    usersFile,
    users.map(({ name }) => name),
  );
}

function entryFromFlags(name: string, { config: _config, file: _file, ...settings }: AddFlags) {
  const typed = Object.entries({ name, ...settings }).map(([key, text]) => [key, escapeVariables(text)]);
  const { data, error } = userEntry(process.cwd(), checkFolder).safeParse(Object.fromEntries(typed));
  if (data) return data;
  const flag = (key: string) => (key === "name" ? key : `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
  throw new Error(error.issues.map(({ path, message }) => `${flag(String(path[0]))}: ${message}`).join(" "));
}

export async function addUser(name: string, flags: AddFlags): Promise<void> {
  const store = await openStore(flags);
  const entry = entryFromFlags(name, flags);
  const exists = new Error(`There is a user "${name}" already.`);
  if (await store.get(name)) throw exists;
  const password = entry.certificate === undefined ? await askForNewPassword() : undefined;
  await store.put(name, (present) => {
    if (present) throw exists;
    return { password, ...entry };
  });
  say(`Added ${name}.`);
}

export async function changePassword(name: string, flags: StoreFlags): Promise<void> {
  const store = await openStore(flags);
  if (!(await store.get(name))) throw noSuchUser(name);
  const password = await askForNewPassword();
  await store.put(name, (present) => {
    if (!present) throw noSuchUser(name);
    return { ...present, password };
  });
  say(`Changed the password of ${name}.`);
}

export async function removeUser(name: string, flags: StoreFlags): Promise<void> {
  if (!(await (await openStore(flags)).remove(name))) throw noSuchUser(name);
  say(`Removed ${name}.`);
}

export async function listUsers(flags: StoreFlags & { json?: boolean }): Promise<void> {
  const users = (await (await openStore(flags)).list()).map(({ password: _password, ...user }) => user);
  if (flags.json) return say(JSON.stringify(users));
  const width = users.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  for (const { name, permissions = "elr", home = "" } of users)
    say(`${name.padEnd(width)}  ${permissions.padEnd(10)}  ${home}`);
}
