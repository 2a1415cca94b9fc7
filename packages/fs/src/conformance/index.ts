import type { ReadableStorage, Storage } from "../storage.js";
import { ABILITIES, EXTRAS, type Ability, type Extra } from "./check.js";
import { directoryRules } from "./directory-rules.js";
import { fileRules } from "./file-rules.js";
import { optionalRules } from "./optional-rules.js";
import { readOnlyRules } from "./read-only-rules.js";
import { resumeRules } from "./resume-rules.js";
import { uploadRules } from "./upload-rules.js";

export type { Ability, Extra };

export interface Subject<Tested extends ReadableStorage> {
  /** Gives each check an empty, writable storage of its own. */
  readonly open: () => Tested | Promise<Tested>;
  /** Called after each check, whether it passed or not. */
  readonly close?: (storage: Tested) => unknown;
  /** Checks only reading, on the files that the storage from `open` already holds. */
  readonly readOnly?: boolean;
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

function checkWritable(storage: ReadableStorage): asserts storage is Storage {
  if (!storage.write) throw new TypeError("The storage has no write method: check it with readOnly: true.");
}

/** The Storage contract as a list of checks, for any test framework. */
export function storageChecks<Tested extends ReadableStorage>({
  open,
  close,
  readOnly,
  cannot = [],
  can = [],
}: Subject<Tested>): Check[] {
  checkNames(cannot, ABILITIES);
  checkNames(can, EXTRAS);
  const checkOf = (name: string, check: (storage: ReadableStorage) => Promise<void>): Check => ({
    name,
    async run() {
      const storage = await open();
      try {
        await check(storage);
      } finally {
        await close?.(storage);
      }
    },
  });
  if (readOnly) return readOnlyRules.map((rule) => checkOf(rule.name, (storage) => rule.check(storage)));
  const lacking = [...cannot, ...EXTRAS.filter((extra) => !can.includes(extra))];
  return [...fileRules, ...directoryRules, ...uploadRules, ...resumeRules, ...optionalRules]
    .filter(({ needs, without }) => !(needs && lacking.includes(needs)) && (!without || cannot.includes(without)))
    .map((rule) =>
      checkOf(rule.name, (storage) => {
        checkWritable(storage);
        return rule.check(storage);
      }),
    );
}
