// A misspelt hook would guard nothing, and nobody would notice. So what a plug-in returns is checked in full.
import type { Hooks, ServerEvents } from "@hawser/server";
import { closest } from "fastest-levenshtein";
import type { PluginParts } from "./plugin.js";

const namesOf = <Shape>(all: Record<keyof Shape, true>) => Object.keys(all);

const PARTS = namesOf<PluginParts>({
  commands: true,
  hooks: true,
  authenticator: true,
  storage: true,
  listeners: true,
  close: true,
});
const HOOKS = namesOf<Hooks>({ confirmLogin: true, beforeCommand: true, beforePublish: true, beforeAcknowledge: true });
const EVENTS = namesOf<ServerEvents>({
  connect: true,
  disconnect: true,
  login: true,
  loginFailed: true,
  logout: true,
  fileSent: true,
  fileReceived: true,
  unconfirmedFileReceived: true,
  incompleteFileSent: true,
  incompleteFileReceived: true,
  fileDeleted: true,
  renamed: true,
  directoryCreated: true,
  directoryRemoved: true,
  directoryEntered: true,
});

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isCommand = (value: unknown) =>
  isObject(value) && typeof value.verb === "string" && typeof value.run === "function";

function expect(holds: boolean, message: string): void {
  if (!holds) throw new TypeError(message);
}

function checkFunctions(part: string, given: unknown, known: readonly string[]): void {
  if (given === undefined) return;
  if (!isObject(given)) throw new TypeError(`${part} must be an object, as in { ${known[1]}() {} }`);
  for (const [name, value] of Object.entries(given)) {
    expect(known.includes(name), `${part}.${name} is unknown. Did you mean "${closest(name, known)}"?`);
    expect(value === undefined || typeof value === "function", `${part}.${name} must be a function`);
  }
}

function homeOf(name: string): string {
  if (HOOKS.includes(name)) return "It belongs in hooks";
  if (EVENTS.includes(name)) return "It belongs in listeners";
  return `Did you mean "${/^(on|events)/.test(name) ? "listeners" : closest(name, PARTS)}"?`;
}

export function checkParts(given: unknown): PluginParts {
  if (given === undefined) return {};
  if (!isObject(given)) throw new TypeError(`it must return an object with any of ${PARTS.join(", ")}`);
  for (const name of Object.keys(given))
    expect(PARTS.includes(name), `it returns the unknown "${name}". ${homeOf(name)}`);
  const { commands = [], authenticator, storage, close } = given;
  expect(Array.isArray(commands) && commands.every(isCommand), "commands must be a list of { verb, run }");
  expect(
    authenticator === undefined || (isObject(authenticator) && typeof authenticator.authenticate === "function"),
    "authenticator must be { authenticate(credentials) }",
  );
  expect(storage === undefined || typeof storage === "function", "storage must be a function of the user");
  expect(close === undefined || typeof close === "function", "close must be a function");
  checkFunctions("hooks", given.hooks, HOOKS);
  checkFunctions("listeners", given.listeners, EVENTS);
  return given;
}
