// The least that a storage can be, with the errors that Node gives.
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";

export default function readOnly(root) {
  async function describe(path) {
    const info = await stat(root + path);
    return { type: info.isDirectory() ? "directory" : "file", size: info.size, modified: info.mtimeMs };
  }
  return {
    stat: describe,
    async *list(path) {
      for (const name of await readdir(root + path)) yield [{ name, ...(await describe(`${path}/${name}`)) }];
    },
    read: async (path, { offset = 0 } = {}) => ({ chunks: createReadStream(root + path, { start: offset }) }),
  };
}
