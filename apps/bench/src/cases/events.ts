// What a webhook costs the small uploads of sites-up.
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { hostedHawser, hostedHawserCommand } from "../servers/hosted.js";
import type { Server, ServerContext, ServerSpec } from "../servers/server.js";
import type { Bench } from "../system/context.js";
import { findDisk, NO_DISK } from "../system/homes.js";
import { freePort } from "../system/network.js";
import { signalFamily } from "../system/processes.js";
import { measure, serveInTurns } from "./comparison.js";
import { Unavailable, type Finding } from "./finding.js";
import { HOSTING } from "./hosting.js";
import { median } from "./turns.js";

const RECEIVER = fileURLToPath(new URL("receiver-process.js", import.meta.url));
const UPLOADS = HOSTING["sites-up"];

const counterIn = (folder: string) => join(folder, "receiver.sock");

function postingTo(context: ServerContext, port: number) {
  const webhook = { url: `http://127.0.0.1:${port}/`, secret: crypto.randomUUID() };
  return hostedHawserCommand(context, { events: { webhook } });
}

const receiverUp: ServerSpec = {
  ...hostedHawser,
  name: "webhook",
  async command(context) {
    const [port, { size }] = [await freePort(), UPLOADS.load(context.bench)];
    await context.launch([process.execPath, RECEIVER, `${port}`, counterIn(context.folder), `${size}`]).firstLine();
    return postingTo(context, port);
  },
};
const receiverDown: ServerSpec = {
  ...hostedHawser,
  name: "receiver down",
  command: async (context) => postingTo(context, await freePort()),
};
const noEvents: ServerSpec = { ...hostedHawser, name: "no events" };

/** Returns the milliseconds until the receiver had all of them. */
async function awaitEvents(bench: Bench, server: Server, expected: number): Promise<number> {
  const began = performance.now();
  for (;;) {
    const count = Number(await text(connect(counterIn(server.folder))));
    const waited = performance.now() - began;
    if (count === expected) return waited;
    if (count > expected || waited > bench.limit * 1000)
      throw new Error(`${count} events came for ${expected} uploads`);
    await sleep(20);
  }
}

export async function events(bench: Bench): Promise<Finding[]> {
  if (!findDisk()) throw new Unavailable(NO_DISK);
  const { clients, rounds } = UPLOADS.load(bench);
  const waits: number[] = [];
  const outcomes = await serveInTurns(bench, [receiverUp, receiverDown, noEvents], async (server, warmUp, spec) => {
    if (spec === receiverDown) signalFamily(server.pid, "SIGCONT");
    try {
      const rate = await measure(bench, server, UPLOADS, warmUp);
      if (spec === receiverUp) waits.push(await awaitEvents(bench, server, (waits.length + 1) * clients * rounds));
      return rate;
    } finally {
      // Its retries would otherwise take CPU time from the others' turns.
      if (spec === receiverDown) signalFamily(server.pid, "SIGSTOP");
    }
  });
  const findings = [...outcomes].map(([name, outcome]): Finding => [`sites-up: ${name}`, outcome, UPLOADS.unit]);
  for (const { name } of [receiverUp, receiverDown]) {
    const [rate, base] = [outcomes.get(name), outcomes.get(noEvents.name)];
    if (typeof rate === "number" && typeof base === "number")
      findings.push([`sites-up: ${name} over ${noEvents.name}`, rate / base, "×"]);
  }
  if (typeof outcomes.get(receiverUp.name) === "number")
    findings.push(["wait for the last event, once the uploads are checked", median(waits.slice(1)), "ms"]);
  return findings;
}
