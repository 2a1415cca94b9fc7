// An embedded server whose users each have a folder of their own name. It prints its port.
import { join } from "node:path";
import { diskStorage } from "@hawser/fs";
import { createServer } from "@hawser/server";

const [folder, timeout] = process.argv.slice(2);
const server = createServer({
  authenticator: { authenticate: ({ name }) => ({ name, permissions: "elradfmwMT" }) },
  storage: ({ name }) => diskStorage(join(folder, name), { timeout: Number(timeout) }),
  // The shim cannot see sendfile(2), which is looked up in libc itself.
  zeroCopy: false,
});
console.log((await server.listen({ host: "127.0.0.1", port: 0 })).port);
