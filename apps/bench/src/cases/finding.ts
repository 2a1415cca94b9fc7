import type { Outcome } from "./turns.js";

/** One line of the result of a case that is not a comparison of servers. */
export type Finding = [measure: string, value: Outcome, unit: string];

/** A case cannot run on this machine; the message says what would let it. */
export class Unavailable extends Error {}

/** Each contender's figure, and the first one's as a multiple of each of the others. */
export function sideBySide(label: string, outcomes: Map<string, Outcome>, unit: string): Finding[] {
  const [first, ...others] = outcomes;
  const findings = [...outcomes].map(([name, outcome]): Finding => [`${label}: ${name}`, outcome, unit]);
  for (const [name, theirs] of others) {
    if (typeof first?.[1] === "number" && typeof theirs === "number")
      findings.push([`${label}: ${first[0]} over ${name}`, first[1] / theirs, "×"]);
  }
  return findings;
}
