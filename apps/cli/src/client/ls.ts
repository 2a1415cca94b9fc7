import { PermanentError, type Client, type Entry } from "@hawser/client";
import { printable } from "@hawser/protocol";
import type { ClientFlags } from "./flags.js";
import { withServer } from "./remote.js";

const TYPE_LETTERS = { file: "-", directory: "d", link: "l", other: "?" };

async function* entriesAt(ftp: Client, path: string, recursive: boolean | undefined, signal: AbortSignal) {
  let count = 0;
  try {
    for await (const entry of ftp.list(path, { recursive, signal })) {
      count++;
      yield entry;
    }
  } catch (error) {
    const file =
      count === 0 && error instanceof PermanentError ? await ftp.stat(path).catch(() => undefined) : undefined;
    if (!file || file.type === "directory") throw error;
    yield file;
  }
}

function longLine({ type, size, modified, target }: Entry, name: string): string {
  const time = modified?.toISOString().slice(0, 16).replace("T", " ") ?? "";
  return `${TYPE_LETTERS[type]} ${String(size ?? "").padStart(12)} ${time.padEnd(16)} ${name}${target ? ` -> ${target}` : ""}`;
}

export function ls(url: string, flags: ClientFlags): Promise<void> {
  return withServer(url, flags, async (ftp, path, signal) => {
    let separator = "[\n";
    try {
      for await (const entry of entriesAt(ftp, path, flags.recursive, signal)) {
        const name = (flags.recursive && entry.path.slice(path.length).replace(/^\//, "")) || entry.name;
        // What `printable` writes is JSON's own escape, so the text means the same.
        if (flags.json) process.stdout.write(separator + printable(JSON.stringify(entry)));
        else process.stdout.write(`${printable(flags.long ? longLine(entry, name) : name)}\n`);
        separator = ",\n";
      }
      if (flags.json && separator === "[\n") process.stdout.write("[]\n");
    } finally {
      if (flags.json && separator !== "[\n") process.stdout.write("\n]\n");
    }
  });
}
