// A misspelt hook would guard nothing, and nobody would notice. So what a plug-in returns is checked in full.
import type { Command, Hooks, ServerEvents } from "@hawser/server";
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
const COMMAND_KEYS = namesOf<Command>({
  verb: true,
  aliases: true,
  argument: true,
  login: true,
  permission: true,
  help: true,
  feature: true,
  run: true,
});
const ARGUMENTS: readonly unknown[] = ["none", "text", "optional-text", "path", "optional-path", undefined];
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

function expect(holds: boolean, message: string): void {
  if (!holds) throw new TypeError(message);
}

function checkFunctions(part: string, given: unknown, known: readonly string[]): void {
  if (given === undefined) return;
  expect(!(given instanceof Promise), `${part} is a promise. Await it`);
  if (!isObject(given)) throw new TypeError(`${part} must be an object, as in { ${known[1]}() {} }`);
  // An instance of a class may have fields of its own.
  const isInstance = (Object.getPrototypeOf(given) ?? Object.prototype) !== Object.prototype;
  for (const [name, value] of Object.entries(given)) {
    if (isInstance && typeof value !== "function") continue;
    expect(known.includes(name), `${part}.${name} is unknown. Did you mean "${closest(name, known)}"?`);
    expect(value === undefined || typeof value === "function", `${part}.${name} must be a function`);
  }
}

function checkCommand(given: unknown): void {
  if (!isObject(given) || typeof given.verb !== "string" || typeof given.run !== "function") {
    throw new TypeError("commands must be a list of { verb, run }");
  }
  const { verb, permission = "e", argument } = given;
  expect(/^(SITE )?[\w-]+$/i.test(verb), `"${verb}" cannot be a command's verb`);
  for (const key of Object.keys(given)) {
    expect(
      COMMAND_KEYS.includes(key),
      `${verb} has the unknown key "${key}". Did you mean "${closest(key, COMMAND_KEYS)}"?`,
    );
  }
  expect(
    typeof permission === "string" && /^[elradfmwMT]$/.test(permission),
    `${verb} needs one letter of elradfmwMT as its permission`,
  );
  expect(ARGUMENTS.includes(argument), `${verb} needs one of ${ARGUMENTS.filter(Boolean).join(", ")} as its argument`);
}

function homeOf(name: string): string {
  if (HOOKS.includes(name)) return "It belongs in hooks";
  if (EVENTS.includes(name)) return "It belongs in listeners";
  return `Did you mean "${/^(on|events)/.test(name) ? "listeners" : closest(name, PARTS)}"?`;
}

export function checkParts(given: unknown): PluginParts {
  if (!isObject(given))
    throw new TypeError(`it must return an object, as in () => ({ … }), with any of ${PARTS.join(", ")}`);
  for (const name of Object.keys(given))
    expect(PARTS.includes(name), `it returns the unknown "${name}". ${homeOf(name)}`);
  const { commands = [], authenticator, storage, close } = given;
  (Array.isArray(commands) ? commands : [undefined]).forEach(checkCommand);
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
