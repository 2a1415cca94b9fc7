// A stored format: every later release must open what this one accepts.
import { dirname } from "node:path";
import type { UserEntry } from "@hawser/auth";
import { checkFolder } from "../folders.js";
import { describeMistake, describeMistakes, MistakesError } from "../mistakes.js";
import { list, mapping, value } from "../schema/shapes.js";
import { userEntry } from "../schema/users.js";
import { quoted, refuse } from "../schema/values.js";
import { hasFiles, mountsMemory, mountsOf, type Tree } from "../tree.js";
import { userMistakes } from "../user-rules.js";
import { expandedVariables } from "../variables.js";
import { userWarnings } from "../warnings.js";
import { readTextFile } from "../yaml/text-file.js";
import { YamlFile } from "../yaml/yaml-file.js";

const version = value({}, (typed) => typed === "1" || refuse(`This release reads version 1, not ${quoted(typed)}.`));

/** `key` leads to the list, which may also be the whole file. `taken` are the names in the configuration. */
export function parseUsersFile(path: string, text: string, taken: readonly string[]) {
  const source = new YamlFile(path, text);
  const entries = list(userEntry(dirname(path)));
  const key = source.isList ? [] : ["users"];
  const users: readonly (UserEntry & Tree)[] = source.isList
    ? source.read(entries)
    : (source.read(mapping({ version, users: entries }).partial()).users ?? []);
  const mistakes = userMistakes(source, key, users, taken);
  for (const [at, user] of users.entries()) {
    // This file is read again while the workers run, when it is too late to become one process.
    if (mountsMemory(user))
      mistakes.push(
        source.mistake([...key, at, "mounts"], "A user with a mount in memory belongs in the configuration."),
      );
  }
  if (mistakes.length > 0) throw new MistakesError(mistakes);
  return { source, key, users };
}

/** Resolves to `undefined` if the file is missing or blank. One user's missing home does not lock out the others. */
export async function readUsersFile(path: string, configured: readonly { readonly name: string }[]) {
  const text = await readTextFile(path);
  if (!text?.trim()) return undefined;
  const { source, key, users } = parseUsersFile(
    path,
    text,
    configured.map(({ name }) => name),
  );
  const warnings = users.flatMap((user, at) => {
    try {
      if (!hasFiles(user)) refuse("A user needs a home.");
      for (const { folder } of mountsOf(user)) if (folder !== undefined) checkFolder(folder);
      return [];
    } catch (error) {
      return [describeMistake(source.mistake([...key, at, user.mounts ? "mounts" : "home"], (error as Error).message))];
    }
  });
  const doubts = users
    .flatMap((user, at) => [...userWarnings(user, [...key, at])])
    .map(([where, message]) => source.mistake(where, message));
  return { users, warnings: [...warnings, ...describeMistakes(doubts, "warnings")], variables: [...expandedVariables] };
}
