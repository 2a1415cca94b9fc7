// The embedded server that isolation.js measures. A user's name chooses the storage.
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { diskStorage, threadedStorage } from "../../../packages/fs/dist/index.js";
import { createServer } from "../../../packages/server/dist/index.js";
import { pacedStorage, sluggishStorage } from "./isolation-back-ends.js";

const storages = {
  sluggish: sluggishStorage(),
  paced: pacedStorage(delay),
  threaded: threadedStorage(new URL("isolation-back-ends.js", import.meta.url)),
};
const server = createServer({
  authenticator: { authenticate: ({ name }) => ({ name, permissions: storages[name] ? "elrw" : "elr" }) },
  storage: ({ name }) => storages[name] ?? diskStorage(join(process.argv[2], name)),
  // The shim that makes reads hang cannot see sendfile(2).
  zeroCopy: !process.env.LD_PRELOAD,
});
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
process.send((await server.listen({ host: "127.0.0.1", port: 0 })).port);
