// Preloaded into the command: a pool thread dies when it makes a directory, or writes a file, that begins with "crash".
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");
const { isMainThread } = require("node:worker_threads");

const crashes = {
  mkdirSync: (path) => path.includes("/crash"),
  writeSync: (_, bytes) => Buffer.from(bytes).includes("crash"),
};
for (const [name, isFatal] of isMainThread ? [] : Object.entries(crashes)) {
  const original = fs[name];
  fs[name] = (...args) => (isFatal(...args) ? process.exit(1) : original(...args));
}
syncBuiltinESMExports();
