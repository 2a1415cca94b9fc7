import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { startEvents } from "@hawser/events";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT } from "../support/hawser.js";
import { startHttp } from "../support/http.js";
import { launch } from "../support/processes.js";
import { eventually } from "../support/waiting.js";

export const SAMPLE = join(CHECKOUT, "test/fixtures/outbox-v1");

export function upload(path) {
  return { type: "fileReceived", connection: "c1", address: "127.0.0.1", user: "ada", path, bytes: 5, duration: 1 };
}

export const names = (count) => Array.from({ length: count }, (_, at) => `/${at}`);

export async function openPipeline(settings, { stateDir = makeFolder(), redis } = {}) {
  const [log, full] = [[], []];
  const note = (fields, message) => log.push({ ...fields, message });
  const logger = { debug: note, info: note, warn: note, error: note };
  const events = await startEvents(settings, { stateDir, redis, logger, onFull: (now) => full.push(now) });
  onTestFinished(() => events.close());
  return Object.assign(events, {
    stateDir,
    log,
    full,
    recordAll: (paths) => Promise.all(paths.map((path) => events.record(upload(path)))),
    reaches: (backlog, failed = 0) =>
      eventually(async () => expect(await events.status()).toEqual({ backlog, failed })),
    logs: (pattern) => eventually(() => expect(log.map(({ message }) => message).join("\n")).toMatch(pattern)),
  });
}

/** A receiver whose `status`, a number or a function of the event, a test may change. */
export async function startReceiver(status = 204) {
  const receiver = { status, taken: [], paths: () => receiver.taken.map(({ path }) => path).toSorted() };
  const http = await startHttp(async ({ body }) => {
    const event = JSON.parse(body);
    const answer = typeof receiver.status === "function" ? await receiver.status(event) : receiver.status;
    if (answer < 300) receiver.taken.push(event);
    return [answer];
  });
  return Object.assign(receiver, http, { webhook: { url: http.url, retryDelay: 10, maxRetryDelay: 50 } });
}

/** A process that records events until it is ended or has `count`, and prints the path of each that was stored. */
export function launchRecorder(plan, wrapper = []) {
  const [command, ...args] = [...wrapper, process.execPath, join(CHECKOUT, "test/events/recorder.js")];
  const running = launch(command, [...args, JSON.stringify({ ...plan, event: upload("") })]);
  return Object.assign(running, { stored: () => running.stdout.match(/^\/\d+(?=\n)/gm) ?? [] });
}
