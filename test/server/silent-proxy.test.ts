import { connect } from "node:net";
import { expect, test } from "vitest";
import { startServer } from "../support/server.js";
import { closed } from "../support/waiting.js";

test("a balancer that waits for the client gives one warning, and a health check none", async () => {
  const { port, log } = await startServer({ trustedProxies: ["127.0.0.1"] });
  const warnings = () => log.filter(({ level }) => level === "warn").map(({ message }) => message);
  await closed(connect(port, "127.0.0.1").resume().end());
  expect(warnings()).toEqual([]);
  await Promise.all([1, 2, 3].map(() => closed(connect(port, "127.0.0.1").resume())));
  expect(warnings()).toEqual([expect.stringMatching(/no PROXY header.*the server speaks first/)]);
});
