// Takes the requests of `events.webhook`, and checks their signatures: HOOK_SECRET=... node webhook-receiver.js [PORT]
import { createHmac, timingSafeEqual } from "node:crypto";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

const MAX_AGE_SECONDS = 300;
const MAX_BODY = 1024 * 1024;

const [port = 9000] = process.argv.slice(2);
const secret = process.env.HOOK_SECRET;
if (!secret) throw new Error("Set HOOK_SECRET to the webhook's secret.");

function isSigned({ "x-hawser-timestamp": timestamp, "x-hawser-signature": signature = "" }, body) {
  const hmac = createHmac("sha256", secret).update(`${timestamp}.`).update(body);
  const [expected, given] = [Buffer.from(`sha256=${hmac.digest("hex")}`), Buffer.from(signature)];
  // The timestamp is signed too, so a recorded request is of no use later.
  const recent = Math.abs(Date.now() / 1000 - Number(timestamp)) <= MAX_AGE_SECONDS;
  return recent && given.length === expected.length && timingSafeEqual(given, expected);
}

async function receive(request) {
  if (!(Number(request.headers["content-length"]) <= MAX_BODY)) return 413;
  const body = await buffer(request);
  if (!isSigned(request.headers, body)) return 401;
  // An event can come twice, with the same id. Answer 2xx only once it is safe with you.
  const { id, type, user, path, bytes } = JSON.parse(body);
  console.log(JSON.stringify({ id, type, user, path, bytes }));
  return 204;
}

const server = createServer((request, response) => {
  receive(request).then(
    (status) => response.writeHead(status).end(),
    () => response.writeHead(500).end(),
  );
});
server.listen(Number(port), "127.0.0.1", () => console.log(`Listening on port ${server.address().port}`));
