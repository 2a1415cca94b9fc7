// The three promises of docs/uploads.md, judged from what the folder holds and what the clients were told.
import { describeContent, versionOf } from "./versions.js";

const RIGHT_BYTES = "A success never stands on wrong bytes";
const IN_THE_FOLDER = "What a client takes for a success is in the folder";
const NEVER_INCOMPLETE = "A reader never sees a file that is known to be incomplete";

function broken(promise, path, found, wanted) {
  return new Error(`Broken: "${promise}". ${path} is ${describeContent(found)}, and should be ${wanted}.`);
}

function holds(found, { source, kind }) {
  if (kind === "staged") return found === source;
  if (kind === "positioned") return found.startsWith(source);
  // The bytes of other appenders may lie in between.
  return [...found].filter((byte) => versionOf(byte) === versionOf(source)).join("") === source;
}

/** A client believes that it has stored `source` at `path`. The folders are maps of paths to contents. */
export function checkSuccess(success, folder, before) {
  const { path, source, kind } = success;
  const found = folder.get(path);
  if (found !== undefined && holds(found, success)) return;
  const promise = found === undefined || found === before.get(path) ? IN_THE_FOLDER : RIGHT_BYTES;
  throw broken(promise, path, found, `${kind === "staged" ? "" : "a file with "}${describeContent(source)}`);
}

/** The folder holds what the successes so far add up to, and nothing else. `sources` may only be seen whole. */
export function checkFolder(folder, expected, sources) {
  for (const path of new Set([...folder.keys(), ...expected.keys()])) {
    const [found, wanted] = [folder.get(path), expected.get(path)];
    if (found === wanted) continue;
    if (found === undefined) throw broken(IN_THE_FOLDER, path, found, describeContent(wanted));
    const incomplete = sources.some((source) => source.length > found.length && source.startsWith(found));
    throw broken(incomplete ? NEVER_INCOMPLETE : RIGHT_BYTES, path, found, describeContent(wanted));
  }
}

export function checkDownload(path, downloaded, folder) {
  const stored = folder.get(path);
  if (downloaded !== stored) throw broken(NEVER_INCOMPLETE, `RETR ${path}`, downloaded, describeContent(stored));
}
