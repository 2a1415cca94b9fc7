// Random steps for several connections. The simplest choice comes first, since a failure shrinks towards it.
import fc from "fast-check";
import { USERS_OF_CLIENTS } from "./scene.js";

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([choice, weight]) => Array(weight).fill(choice)));

const step = fc.record({
  client: fc.nat(USERS_OF_CLIENTS.length - 1),
  host: fc.nat(1),
  start: weighted({ STOR: 7, curl: 5, lftp: 5, APPE: 3, DELE: 1, rename: 2, renameFolder: 1, RETR: 1 }),
  // A kill, and an ABOR that leaves the data connection open, take half a second each.
  next: weighted({ finish: 24, send: 12, reset: 8, resetBoth: 4, hangUp: 16, ABOR: 8, openABOR: 1, kill: 2 }),
  amount: weighted({ half: 4, rest: 2, none: 1, one: 1 }),
  // Mostly one name, so that the clients meet.
  name: fc.constantFrom(0, 0, 0, 0, 1, 2),
  other: fc.nat(2),
  pick: fc.nat(2),
  length: fc.constantFrom(9, 9, 1, 2, 300, 300, 70_000, 600_000),
  resumesPart: fc.constantFrom(true, true, true, false),
  reconnects: fc.boolean(),
  announces: fc.constantFrom(false, false, false, true),
  settles: fc.boolean(),
});

export const steps = fc.array(fc.noBias(step), { maxLength: 60, size: "max" });
