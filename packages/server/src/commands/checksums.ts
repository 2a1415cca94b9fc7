import { escapeName, unescapeName } from "@hawser/protocol";
import { ALGORITHMS, checksumOf, type Algorithm } from "../checksums/checksum.js";
import { reply, ReplyError } from "../replies.js";
import type { Context } from "../session/context.js";
import { defineBuiltIn, type Located } from "../command.js";

async function compute({ session, storage, path }: Context, algorithm: Algorithm, start = 0, end = Infinity) {
  if (end < start) throw new ReplyError(501, "The range ends before it starts.");
  const download = await storage.read(path, { offset: start });
  try {
    return await checksumOf(algorithm, download, end - start, () => {
      if (session.closed) throw new ReplyError(426, "The connection closed.");
      session.touch();
    });
  } finally {
    await download.close?.();
  }
}

/** `path`, or `"path" [start [end]]`. */
function pathAndRange(text: string): Located {
  const [, spelling = text, argument = ""] = /^"(.+)"((?: \d{1,15}){0,2})$/s.exec(text) ?? [];
  return { spelling, argument };
}

function legacy(verb: string, algorithm: Algorithm) {
  return defineBuiltIn({
    verb,
    argument: "text",
    locate: pathAndRange,
    permission: "r",
    feature: verb,
    help: `${verb} <file>, ${verb} "<file>" [<start> [<end>]]: show a file's ${algorithm}.`,
    async run(context) {
      const [start, end] = context.argument.match(/\d+/g)?.map(Number) ?? [];
      return reply(250, (await compute(context, algorithm, start, end)).hex.toUpperCase());
    },
  });
}

export const hash = defineBuiltIn({
  verb: "HASH",
  argument: "path",
  permission: "r",
  feature: ({ state }) =>
    `HASH ${ALGORITHMS.map((name) => (name === state.hashAlgorithm ? `${name}*` : name)).join(";")}`,
  help: "HASH <file>: show a file's checksum. OPTS HASH picks the algorithm.",
  async run(context) {
    const { hashAlgorithm, codec } = context.session.state;
    const { hex, bytes } = await compute(context, hashAlgorithm);
    return reply(
      213,
      `${hashAlgorithm} 0-${Math.max(0, bytes - 1)} ${hex} ${escapeName(unescapeName(context.argument, codec), codec)}`,
    );
  },
});

export const xcrc = legacy("XCRC", "CRC32");
export const xmd5 = legacy("XMD5", "MD5");
export const xsha256 = legacy("XSHA256", "SHA-256");
