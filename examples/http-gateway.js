// Puts FTP in front of an HTTP API, streaming both ways: node http-gateway.js API_URL [PORT]
// The API lists [{ name, size, modified }] at GET /, and has GET, PUT and DELETE at /NAME.
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { userTable } from "@hawser/auth";
import { StorageError } from "@hawser/fs";
import { createServer } from "@hawser/server";

const [api, port = 2121] = process.argv.slice(2);

function call(method, path, signal) {
  const outgoing = request(`${api}/${encodeURIComponent(path.slice(1))}`, { method, signal });
  const response = new Promise((resolve, reject) => {
    outgoing.on("error", (cause) => reject(new StorageError("unavailable", { cause })));
    outgoing.on("response", (incoming) => {
      if (incoming.statusCode < 300) return resolve(incoming);
      outgoing.destroy();
      return reject(new StorageError(incoming.statusCode === 404 ? "not-found" : "failed"));
    });
  });
  // During an upload, nobody waits for it yet.
  response.catch(() => {});
  return { outgoing, response };
}

function ask(method, path, signal) {
  const { outgoing, response } = call(method, path, signal);
  outgoing.end();
  return response;
}

const files = async () => (await json(await ask("GET", "/"))).map((file) => ({ ...file, type: "file" }));
const unsupported = () => Promise.reject(new StorageError("unsupported"));

const storage = {
  async stat(path) {
    if (path === "/") return { type: "directory", size: 0, modified: Date.now() };
    return (await files()).find(({ name }) => `/${name}` === path) ?? Promise.reject(new StorageError("not-found"));
  },
  async *list() {
    yield await files();
  },
  async read(path, { offset, signal } = {}) {
    if (offset) return unsupported();
    const chunks = await ask("GET", path, signal);
    return { chunks, close: () => void chunks.destroy() };
  },
  async write(path, { offset, signal } = {}) {
    if (offset) return unsupported();
    const { outgoing, response } = call("PUT", path, signal);
    return {
      // Waiting for each write holds the FTP client back when the API is slow.
      write: (chunk) =>
        new Promise((resolve, reject) => outgoing.write(chunk, (error) => (error ? reject(error) : resolve()))),
      async commit() {
        outgoing.end();
        (await response).resume();
      },
      abort: () => void outgoing.destroy(),
    };
  },
  remove: async (path) => void (await ask("DELETE", path)).resume(),
  mkdir: unsupported,
  rmdir: unsupported,
  rename: unsupported,
};

const authenticator = userTable([{ name: "ada", password: "secret", permissions: "elrwd" }]);
const server = createServer({ authenticator, storage: () => storage });
console.log("Listening on port", (await server.listen({ host: "127.0.0.1", port: Number(port) })).port);
