// Shares a folder with one user: node basic-server.js FOLDER [PORT]
import { userTable } from "@hawser/auth";
import { createServer } from "@hawser/server";

const [home = ".", port = 2121] = process.argv.slice(2);
const server = createServer({
  authenticator: userTable([{ name: "ada", password: "secret", home, permissions: "elradfmwMT" }]),
  banner: ({ address }) => `Hello, ${address}.`,
});
console.log("Listening on port", (await server.listen({ host: "127.0.0.1", port: Number(port) })).port);
process.once("SIGTERM", () => void server.close({ drain: 30_000 }));
