import { startConfigured } from "../support/hawser.js";

export const TOKEN = "a-token-for-tests";

/** A server with an admin port, and a way to call that. */
export async function startManaged(yaml, options) {
  const server = await startConfigured(
    `admin: { port: 0, token: ${TOKEN} }\nlimits: { failedLoginDelay: 0 }\n${yaml}`,
    options,
  );
  const { port, host } = await server.logged(({ startup }) => startup === "admin");
  const url = `http://${host}:${port}`;
  const call = (method, path, body) =>
    fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${TOKEN}`, ...(body && { "content-type": "application/json" }) },
      ...(body && { body: JSON.stringify(body) }),
    });
  async function metrics() {
    const lines = (await (await call("GET", "/metrics")).text())
      .split("\n")
      .filter((line) => line.startsWith("hawser_"));
    return Object.fromEntries(
      lines.map((line) => [line.split(" ")[0].slice("hawser_".length), Number(line.split(" ")[1])]),
    );
  }
  return Object.assign(server, {
    url,
    call,
    metrics,
    get: async (path) => (await call("GET", path)).json(),
    status: async (...args) => (await call(...args)).status,
  });
}
