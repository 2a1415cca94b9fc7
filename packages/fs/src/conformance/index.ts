import type { Storage } from "../storage.js";
import { ABILITIES, EXTRAS, type Ability, type Extra } from "./check.js";
import { directoryRules } from "./directory-rules.js";
import { fileRules } from "./file-rules.js";
import { optionalRules } from "./optional-rules.js";
import { resumeRules } from "./resume-rules.js";
import { uploadRules } from "./upload-rules.js";

export type { Ability, Extra };

export interface Subject<Tested extends Storage> {
  /** Gives each check an empty, writable storage of its own. */
  readonly open: () => Tested | Promise<Tested>;
  /** Called after each check, whether it passed or not. */
  readonly close?: (storage: Tested) => unknown;
  /** Checks of these are left out. Where ignoring the request would lose data, a clear refusal is checked instead. */
  readonly cannot?: readonly Ability[];
  /** These are checked too. */
  readonly can?: readonly Extra[];
}

export interface Check {
  readonly name: string;
  /** Rejects if the storage breaks the contract. */
  readonly run: () => Promise<void>;
}

function checkNames(given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new TypeError(`"${unknown}" is not one of ${known.join(", ")}.`);
}

/** The Storage contract as a list of checks, for any test framework. */
export function storageChecks<Tested extends Storage>({
  open,
  close,
  cannot = [],
  can = [],
}: Subject<Tested>): Check[] {
  checkNames(cannot, ABILITIES);
  checkNames(can, EXTRAS);
  const lacking = [...cannot, ...EXTRAS.filter((extra) => !can.includes(extra))];
  return [...fileRules, ...directoryRules, ...uploadRules, ...resumeRules, ...optionalRules]
    .filter(({ needs, without }) => !(needs && lacking.includes(needs)) && (!without || cannot.includes(without)))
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
