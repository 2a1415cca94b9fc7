import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** An HTTP server on loopback for one test. `answer` gets each request with its `body`, and returns a status and a body. */
export async function startHttp(answer, port = 0) {
  const requests = [];
  async function serve(request, response) {
    const seen = { method: request.method, url: request.url, headers: request.headers, body: await text(request) };
    requests.push(seen);
    const [status, body, headers] = await answer(seen);
    response.writeHead(status, headers).end(typeof body === "object" ? JSON.stringify(body) : body);
  }
  const server = createServer((request, response) => void serve(request, response).catch(() => response.destroy()));
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
