// A webhook's receiver. It is a process of its own because it must be in the server's network namespace.
// A Unix socket reaches across namespaces, so one tells how many distinct uploads it has heard of.
import { once } from "node:events";
import * as http from "node:http";
import * as net from "node:net";

const [port, socketPath = "", size] = process.argv.slice(2);
const ids = new Set<string>();

const webhook = http.createServer((request, response) => {
  let body = "";
  request.setEncoding("utf8").on("data", (text: string) => (body += text));
  request.on("end", () => {
    const event = JSON.parse(body) as { id: string; type: string; bytes?: number };
    if (event.type === "fileReceived" && event.bytes === Number(size)) ids.add(event.id);
    response.writeHead(204).end();
  });
});
// Closing idle connections between turns could race with a delivery, whose retry would then be timed.
webhook.keepAliveTimeout = 0;
const counter = net.createServer((socket) => socket.end(String(ids.size)));

await once(webhook.listen(Number(port), "127.0.0.1"), "listening");
await once(counter.listen(socketPath), "listening");
console.log("ready");
