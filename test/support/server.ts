import { anonymousUser, firstOf, userTable } from "@hawser/auth";
import { createServer } from "@hawser/server";
import { expect, onTestFinished } from "vitest";
import { certificate } from "./certificate.js";
import { makeFolder } from "./folders.js";
import { watchForLeaks } from "./leaks.js";
import { RawClient } from "./raw-client.js";
import { eventually } from "./waiting.js";

export const EVERYTHING = "elradfmwMT";

const EVENTS = ["connect", "disconnect", "login", "loginFailed", "logout"].concat([
  "fileSent",
  "fileReceived",
  "unconfirmedFileReceived",
  "incompleteFileSent",
  "incompleteFileReceived",
  "fileDeleted",
  "renamed",
  "directoryCreated",
  "directoryRemoved",
  "directoryEntered",
]);

let checking = false;

/** Fails the test if, once everything started after this call is closed, something is still open. */
export function checkLeaksAfterwards() {
  if (checking) return;
  checking = true;
  const leaks = watchForLeaks();
  onTestFinished(() => {
    checking = false;
    return eventually(() => expect(leaks()).toEqual([]), 3000);
  });
}

/**
 * A server in this process, for one test, with a leak check. `ada` and `bob` share its folder.
 * Beside the server's options it takes `files`, `user` (changes to ada), `listen` and `client`.
 */
export async function startServer({ files, user, listen, client: clientDefaults, checkLeaks = true, ...options } = {}) {
  if (checkLeaks) checkLeaksAfterwards();
  const home = makeFolder(files);
  const account = { password: "secret", home, permissions: EVERYTHING };
  const log = [];
  const record = (level) => (fields, message) => log.push({ level, message, ...fields });
  const server = createServer({
    authenticator: firstOf(
      userTable([
        { name: "ada", ...account, ...user },
        { name: "bob", ...account },
      ]),
      anonymousUser({ home, permissions: EVERYTHING }),
    ),
    tls: certificate,
    logger: Object.fromEntries(["debug", "info", "warn", "error"].map((level) => [level, record(level)])),
    ...options,
    limits: { failedLoginDelay: 0, ...options.limits },
  });
  onTestFinished(() => server.close());
  const events = [];
  for (const type of EVENTS) server.on(type, (event) => events.push({ type, ...event }));
  const { port } = await server.listen({ host: "127.0.0.1", port: 0, ...listen });

  const connect = (extra) => RawClient.connect(port, { ...clientDefaults, ...extra });
  async function logIn({ name, ...extra } = {}) {
    const client = await connect(extra);
    if (client.options.tls) await client.secure();
    await client.logIn(name);
    return client;
  }
  const eventsOf = (type) => events.filter((event) => event.type === type);
  const nextEvent = (type) =>
    new Promise((resolve) => {
      server.on(type, function listener(event) {
        server.off(type, listener);
        resolve(event);
      });
    });
  return { server, port, home, log, events, eventsOf, nextEvent, connect, logIn };
}

/** A server and a client that has logged in. */
export async function startSession(options = {}) {
  const started = await startServer(options);
  return { ...started, ftp: await started.logIn() };
}
