import { readFile } from "node:fs/promises";
import type { MirrorOptions } from "./options.js";

export interface Filter {
  /** Whether the mirror leaves this path alone. */
  excludes(path: string, isDirectory: boolean): boolean;
  /** With `include` alone, directories are searched, but only one that matches may be deleted. */
  mayDelete(directory: string): boolean;
}

async function readPatterns(path: string): Promise<string> {
  const bytes = await readFile(path).catch((cause: NodeJS.ErrnoException) => {
    // Node's own message buries the reason between a code and a call.
    throw new Error(`Cannot read the patterns in ${path}: ${cause.message.replace(/^\w+: |, \w+( '.*)?$/g, "")}.`, {
      cause,
    });
  });
  // PowerShell saves text as UTF-16, in which no pattern would match, and so nothing would be protected.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
  if (/[\ufffd\0]/.test(text)) throw new Error(`The patterns in ${path} are not UTF-8 text. Save the file as UTF-8.`);
  return text;
}

async function patternsIn(patterns: readonly string[] = [], files: readonly string[] = []): Promise<string[]> {
  const texts = [...(await Promise.all([files].flat().map(readPatterns))), ...[patterns].flat()];
  return (
    texts
      .flatMap((text) => text.split(/\r\n?|\n/))
      .filter((line) => line.trim() !== "" && !line.startsWith("#"))
      // To git, "./cache" matches nothing. A shell user means the one at the top.
      .map((line) => line.replace(/^(!?)\.\//, "$1/"))
  );
}

const negated = (pattern: string) => (pattern.startsWith("!") ? pattern.slice(1) : `!${pattern}`);

export async function readFilter({ exclude, excludeFrom, include, includeFrom }: MirrorOptions): Promise<Filter> {
  const given = (...lists: (readonly string[] | undefined)[]) => lists.some((list) => (list?.length ?? 0) > 0);
  if (!given(exclude, excludeFrom, include, includeFrom)) return { excludes: () => false, mayDelete: () => true };
  const [excluded, included] = [await patternsIn(exclude, excludeFrom), await patternsIn(include, includeFrom)];
  const rules = (await import("ignore")).default({ ignorecase: false, allowRelativePaths: true });
  if (given(exclude, excludeFrom)) {
    rules.add([...excluded, ...included.map(negated)]);
    return { excludes: (path, isDirectory) => rules.ignores(isDirectory ? `${path}/` : path), mayDelete: () => true };
  }
  if (included.length === 0) throw new RangeError("There is no pattern to include, so nothing would be mirrored.");
  rules.add(included);
  return {
    excludes: (path, isDirectory) => !isDirectory && !rules.ignores(path),
    mayDelete: (directory) => rules.ignores(`${directory}/`),
  };
}
