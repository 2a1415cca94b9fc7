import { test } from "vitest";
import { MAIN } from "../support/hawser.js";
import { COMBINATIONS, expectRestarts, KILLS } from "./restarts.js";

// The fullest combination gets every kill. Each of the others gets every fourth, so all three victims.
const killsFor = (parts, row) => KILLS.filter((_, at) => parts.length === 3 || at % 4 === row % 4);

test.for(COMBINATIONS.map((parts, row) => [parts, killsFor(parts, row)]))(
  "a killed server with %j serves again",
  { timeout: 180_000 },
  ([parts, kills], context) => expectRestarts(context, [process.execPath, MAIN], parts, kills),
);
