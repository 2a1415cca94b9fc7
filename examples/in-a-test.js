// Tests your own code against a throw-away server: node --test in-a-test.js
import assert from "node:assert/strict";
import { test } from "node:test";
import { connect } from "@hawser/client";
import { startTestServer } from "@hawser/server/testing";

async function fetchPrices(url, options) {
  const ftp = await connect(url, options);
  try {
    return String(await ftp.read("feed/prices.csv"));
  } finally {
    await ftp.close();
  }
}

await test("prices arrive from a server that is busy at first, and a silent one times out", async (context) => {
  const server = await startTestServer({ files: { "feed/prices.csv": "tea,3" } });
  context.after(() => server.close());
  server.fail("RETR", { code: 450, text: "Busy." }, 2);
  await assert.rejects(fetchPrices(server.url), /450 Busy/);
  assert.equal(await fetchPrices(server.url, { retry: { delay: 10 } }), "tea,3");
  server.delay("RETR", 60_000);
  await assert.rejects(fetchPrices(server.url, { timeout: 500 }), { timedOut: true });
});
