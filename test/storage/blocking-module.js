// A storage and an authenticator that block. `shared` lets a test hold a call, and count what has happened.
import * as fs from "node:fs";
import { StorageError } from "@hawser/fs";

export const [GATE, PRODUCED, CLOSED] = [0, 1, 2];

function info(path) {
  const status = fs.statSync(path);
  return { type: status.isDirectory() ? "directory" : "file", size: status.size, modified: status.mtimeMs };
}

export default ({ root, shared }) => ({
  authenticate({ name, password }) {
    if (name === "held") Atomics.wait(shared, GATE, 0);
    if (name === "outage") throw new Error("The directory is down.");
    if (name === "odd") return true;
    return password === "secret" ? { name, permissions: "elradfmwMT" } : undefined;
  },
  stat(path) {
    if (path === "/secret") throw new StorageError("denied", { text: "Not for you." });
    if (path === "/crash") process.exit(1);
    return info(root + path);
  },
  list: (path) => fs.readdirSync(root + path).map((name) => ({ name, ...info(`${root}${path}/${name}`) })),
  read(path, { offset }) {
    if (path === "/held") Atomics.wait(shared, GATE, 0);
    function* endless() {
      for (;;) {
        Atomics.add(shared, PRODUCED, 1);
        yield Buffer.alloc(128 * 1024);
      }
    }
    const chunks = ["/endless", "/held"].includes(path) ? endless() : [fs.readFileSync(root + path).subarray(offset)];
    return { chunks, close: () => Atomics.add(shared, CLOSED, 1) };
  },
  write(path) {
    const descriptor = fs.openSync(root + path, "w");
    return {
      write: (chunk) => fs.writeFileSync(descriptor, chunk),
      commit: () => fs.closeSync(descriptor),
      abort() {
        fs.closeSync(descriptor);
        fs.rmSync(root + path);
      },
    };
  },
  remove: (path) => fs.unlinkSync(root + path),
  mkdir: (path) => fs.mkdirSync(root + path),
  rmdir: (path) => fs.rmdirSync(root + path),
  rename: (from, to) => fs.renameSync(root + from, root + to),
});
