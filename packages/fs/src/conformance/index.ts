import type { Storage } from "../storage.js";
import { ABILITIES, type Ability } from "./check.js";
import { directoryRules } from "./directory-rules.js";
import { fileRules } from "./file-rules.js";
import { optionalRules } from "./optional-rules.js";
import { uploadRules } from "./upload-rules.js";

export type { Ability };

export interface Subject<Tested extends Storage> {
  /** Gives each check an empty, writable storage of its own. */
  readonly open: () => Tested | Promise<Tested>;
  /** Called after each check, whether it passed or not. */
  readonly close?: (storage: Tested) => unknown;
  /** Checks of these are left out. Where ignoring the request would lose data, a clear refusal is checked instead. */
  readonly cannot?: readonly Ability[];
}

export interface Check {
  readonly name: string;
  /** Rejects if the storage breaks the contract. */
  readonly run: () => Promise<void>;
}

/** The Storage contract as a list of checks, for any test framework. */
export function storageChecks<Tested extends Storage>({ open, close, cannot = [] }: Subject<Tested>): Check[] {
  const unknown = cannot.find((ability) => !ABILITIES.includes(ability));
  if (unknown !== undefined) throw new TypeError(`"${String(unknown)}" is not one of ${ABILITIES.join(", ")}.`);
  return [...fileRules, ...directoryRules, ...uploadRules, ...optionalRules]
    .filter(({ needs, without }) => !(needs && cannot.includes(needs)) && (!without || cannot.includes(without)))
    .map((rule) => ({
      name: rule.name,
      async run() {
        const storage = await open();
        try {
          await rule.check(storage);
        } finally {
          await close?.(storage);
        }
      },
    }));
}
