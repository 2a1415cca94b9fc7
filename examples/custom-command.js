// Adds COLL n, which streams n 8-byte numbers, to a server and a client.
import { buffer } from "node:stream/consumers";
import { connect } from "@hawser/client";
import { defineCommand } from "@hawser/server";
import { startTestServer } from "@hawser/server/testing";

function* numbers(count) {
  for (let first = 0; first < count; first += 4096) {
    const chunk = Buffer.alloc(8 * Math.min(4096, count - first));
    for (let at = 0; at < chunk.length; at += 8) chunk.writeBigUInt64BE(BigInt(first + at / 8), at);
    yield chunk;
  }
}

const coll = defineCommand({
  verb: "COLL",
  argument: "text",
  permission: "r",
  feature: "COLL",
  help: "COLL <n>: stream n 8-byte numbers.",
  run({ argument, send }) {
    if (!/^\d{1,12}$/.test(argument)) return { code: 501, text: "COLL needs a count." };
    return send(numbers(Number(argument)), { size: 8 * Number(argument) });
  },
});

async function collect(ftp, count) {
  const bytes = await buffer(await ftp.receive(`COLL ${count}`));
  return Array.from({ length: count }, (_, at) => Number(bytes.readBigUInt64BE(at * 8)));
}

const server = await startTestServer({ commands: [coll] });
const ftp = await connect(server.url);
console.log((await collect(ftp, 5)).join(" "));
await ftp.close();
await server.close();
