// Serves one client and leaves without `close`: by ending the server's thread, or by no longer accepting.
import { once } from "node:events";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { anonymousUser } from "@hawser/auth";
import { connect } from "@hawser/client";
import { memoryStorage } from "@hawser/fs";
import { createServer } from "@hawser/server";

async function serve() {
  const server = createServer({ authenticator: anonymousUser(), storage: () => memoryStorage() });
  return { server, ...(await server.listen({ host: "127.0.0.1", port: 0 })) };
}

async function visit(port) {
  const ftp = await connect(`ftp://127.0.0.1:${port}`);
  await ftp.pwd();
  await ftp.close();
  process.stdout.write("served\n");
}

if (!isMainThread) {
  parentPort.postMessage((await serve()).port);
} else if (process.argv[2] === "terminate") {
  const thread = new Worker(new URL(import.meta.url));
  await visit(...(await once(thread, "message")));
  await thread.terminate();
} else {
  const { server, port } = await serve();
  await visit(port);
  await server.stopAccepting();
}
