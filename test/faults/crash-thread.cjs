// Preloaded into the command: a pool thread dies when it makes or publishes a name that begins with "crash".
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");
const { isMainThread } = require("node:worker_threads");

for (const name of isMainThread ? [] : ["mkdirSync", "renameSync"]) {
  const original = fs[name];
  fs[name] = (...args) => (args.some((path) => String(path).includes("/crash")) ? process.exit(1) : original(...args));
}
syncBuiltinESMExports();
