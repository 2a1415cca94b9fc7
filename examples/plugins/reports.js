// Serves a read-only storage of its own: files that are made when they are asked for. Other users keep their homes.
//
//   users: [{ name: monitor, password: "…" }]
//   plugins:
//     - module: ./reports.js
//       options: { user: monitor }
import { freemem, hostname, platform } from "node:os";

const REPORTS = new Map([
  ["host.json", () => JSON.stringify({ hostname: hostname(), platform: platform() })],
  ["memory.txt", () => `${String(freemem()).padStart(16)} bytes free\n`],
]);

function contentOf(path) {
  const make = REPORTS.get(path.slice(1));
  if (!make) throw Object.assign(new Error("There is no such report."), { code: "ENOENT" });
  return Buffer.from(make());
}

const stat = (path) =>
  path === "/"
    ? { type: "directory", size: 0, modified: Date.now() }
    : { type: "file", size: contentOf(path).length, modified: Date.now() };

const storage = {
  stat,
  list: () => [[...REPORTS.keys()].map((name) => ({ name, ...stat(`/${name}`) }))],
  read: (path, { offset = 0 } = {}) => ({ chunks: [contentOf(path).subarray(offset)] }),
};

export default ({ options }) => ({ storage: (user) => (user.name === options.user ? storage : undefined) });
