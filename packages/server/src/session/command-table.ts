import { firstWord, type BuiltInCommand } from "../command.js";

function unknown(verb: string): never {
  throw new RangeError(`There is no command "${verb}" to remove.`);
}

/** Finds commands by verb. Dispatch, FEAT and HELP all read it. */
export class CommandTable {
  readonly #byVerb = new Map<string, BuiltInCommand>();

  /** A later command replaces an earlier one with the same verb, under its aliases too. */
  constructor(commands: readonly BuiltInCommand[], removed: readonly string[] = []) {
    const replacements = new Set<string>();
    for (const given of commands) {
      const name = given.verb.toUpperCase();
      const earlier = this.#byVerb.get(name);
      const replaced = earlier?.verb === name ? earlier : undefined;
      if (replaced) replacements.add(name);
      // A replaced PASS must still stay out of the log, and a replaced RETR under the TLS policy.
      const { aliases, secret, data, beforeTls } = replaced ?? {};
      const command = { aliases, secret, data, beforeTls, ...given, verb: name };
      for (const verb of [command.verb, ...(command.aliases ?? [])]) {
        if (!/^(SITE )?[\w-]+$/i.test(verb)) throw new RangeError(`"${verb}" cannot be a command's verb.`);
        this.#byVerb.set(verb.toUpperCase(), command);
      }
    }
    const unwanted = new Set(removed.map((verb) => (this.get(verb) ?? unknown(verb)).verb));
    // SITE UTIME is MFMT by another name, unless the application has put its own command there.
    if (unwanted.has("MFMT") && !replacements.has("SITE UTIME")) unwanted.add("SITE UTIME");
    for (const [verb, command] of this.#byVerb) {
      if (unwanted.has(command.verb) || (unwanted.has("SITE") && verb.startsWith("SITE "))) this.#byVerb.delete(verb);
    }
  }

  /** Every verb and alias, sorted. SITE subcommands appear as `SITE NAME`. */
  get verbs(): string[] {
    return [...this.#byVerb.keys()].sort();
  }

  get commands(): BuiltInCommand[] {
    return [...new Set(this.#byVerb.values())];
  }

  get(verb: string): BuiltInCommand | undefined {
    return this.#byVerb.get(verb.toUpperCase());
  }

  find(verb: string, argument: string): { command: BuiltInCommand; argument: string } | undefined {
    if (verb === "SITE") {
      const [name, rest] = firstWord(argument);
      const command = this.get(`SITE ${name}`);
      if (command) return { command, argument: rest };
    }
    const command = this.#byVerb.get(verb);
    return command && { command: (argument !== "" && command.withArgument) || command, argument };
  }
}
