import { redisHosts, redisState, redisUsers } from "@hawser/redis";
import { expect, onTestFinished } from "vitest";
import { eventually } from "../support/waiting.js";

function closedWithTest(opened) {
  onTestFinished(() => opened.close());
  return opened;
}

/** `log` collects everything above the debug level. */
function logged(open, settings, options) {
  const log = [];
  const method = (level) => (fields, message) => log.push({ level, message, ...fields });
  const logger = { debug() {}, info: method("info"), warn: method("warn"), error: method("error") };
  return Object.assign(closedWithTest(open(settings, { logger, ...options })), { log });
}

export const openUsers = (settings, options) => logged(redisUsers, settings, options);

export async function openState(settings, options) {
  const state = logged(redisState, settings, options);
  await state.ready;
  return state;
}

export async function openHost(settings, name, options) {
  const host = logged(redisHosts, settings, { name, answer: (request) => ({ request }), ...options });
  await host.ready;
  return host;
}

export const twoStates = (settings, options) => Promise.all([0, 1].map(() => openState(settings, options)));

export const levels = ({ log }) => log.map(({ level }) => level);

export const untilBack = (...states) =>
  eventually(() => expect(states.map((state) => levels(state).at(-1))).toEqual(states.map(() => "info")));

/** How many places are free under a claim. Leaves them free. */
export async function freePlaces(state, claim) {
  const answers = await Promise.all(Array.from({ length: claim.limit + 1 }, () => state.acquire([claim])));
  const granted = answers.filter((answer) => answer.granted);
  for (const { release } of granted) release();
  await state.isBanned("a round trip, after which Redis has seen the releases");
  return granted.length;
}

export function watched(users) {
  const lists = [];
  users.watch((list) => lists.push(list.map(({ name }) => name)));
  return { lists, until: (names) => eventually(() => expect(lists.at(-1)).toEqual(names)) };
}
