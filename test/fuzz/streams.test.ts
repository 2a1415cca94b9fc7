// Parsers of byte streams: the result must not depend on how the bytes are cut into packets.
import { isIP } from "node:net";
import { PassThrough } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { CommandFramer, parseCommandLine } from "../../packages/protocol/src/command-line.js";
import { LINE_TOO_LONG, LineFramer } from "../../packages/protocol/src/line-framer.js";
import { parseProxyHeader } from "../../packages/protocol/src/proxy-header.js";
import { ReplyParser } from "../../packages/protocol/src/reply-parser.js";
import { formatReply } from "../../packages/protocol/src/reply.js";
import { utf8 } from "../../packages/protocol/src/text-codec.js";
import { TlsCarrier } from "../../packages/protocol/src/tls-carrier.js";
import { bytesLike, chunkSizes, chunksOf, SAMPLES, textLike } from "./inputs.js";
import { runs, TIMEOUT } from "./runs.js";

vi.setConfig({ testTimeout: TIMEOUT });

const LONGEST = 40;

function refusalOr(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof SyntaxError) return "refused";
    throw error;
  }
}

function drain(parser, chunks) {
  const all = [];
  for (const chunk of chunks) {
    parser.push(chunk);
    for (let item; (item = refusalOr(() => parser.next())) !== undefined;) {
      all.push(Buffer.isBuffer(item) ? item.toString("latin1") : item);
      if (item === "refused") return all;
    }
  }
  return all;
}

test("lines are what splitting the whole text gives, and no more than one is held", () => {
  const property = fc.property(bytesLike([...SAMPLES.commands, ...SAMPLES.replies]), chunkSizes, (bytes, sizes) => {
    const framer = new LineFramer(LONGEST);
    const lines = drain(framer, chunksOf(bytes, sizes));
    expect(framer.unread.length).toBeLessThanOrEqual(LONGEST + 1);
    const expected = `${bytes.toString("latin1")}\n`.split(/\r?\n/).slice(0, -1);
    expect([...lines, ...drain(framer, [Buffer.from("\n")])]).toEqual(
      expected.map((line) => (line.length > LONGEST ? LINE_TOO_LONG : line)),
    );
  });
  fc.assert(property, runs(2000));
});

test("commands", () => {
  const property = fc.property(bytesLike(SAMPLES.commands), chunkSizes, (bytes, sizes) => {
    const lines = drain(new CommandFramer(LONGEST), chunksOf(bytes, sizes));
    expect(lines).toEqual(drain(new CommandFramer(LONGEST), [bytes]));
    for (const line of lines.filter((found) => found !== LINE_TOO_LONG)) {
      const { verb, argument } = parseCommandLine(Buffer.from(line, "latin1"));
      expect(verb).not.toMatch(/[ \na-z]/);
      expect(argument.includes("\n")).toBe(false);
      expect(line.endsWith(argument.toString("latin1"))).toBe(true);
    }
  });
  fc.assert(property, runs(2000));
});

test("replies", () => {
  const parse = (chunks) => drain(new ReplyParser(utf8, { lineLength: LONGEST, replySize: 2 * LONGEST }), chunks);
  const property = fc.property(bytesLike(SAMPLES.replies), chunkSizes, (bytes, sizes) => {
    const replies = parse(chunksOf(bytes, sizes));
    expect(replies).toEqual(parse([bytes]));
    for (const { code, text } of replies.filter((reply) => reply !== "refused")) {
      expect(code >= 100 && code < 600 && text.length <= 2 * LONGEST).toBe(true);
    }
  });
  fc.assert(property, runs(2000));
});

test("any text makes exactly one reply", () => {
  const property = fc.property(textLike(SAMPLES.replies), (text) => {
    const parser = new ReplyParser(utf8, { lineLength: Infinity, replySize: Infinity });
    expect(drain(parser, [utf8.encode(formatReply({ code: 211, text }))])).toMatchObject([{ code: 211 }]);
    expect(parser.midway).toBe(false);
  });
  fc.assert(property, runs(2000));
});

test("PROXY headers", () => {
  const parse = (bytes) => refusalOr(() => parseProxyHeader(bytes, 200));
  const property = fc.property(bytesLike(SAMPLES.proxyHeaders), fc.nat(70), (bytes, cut) => {
    const header = parse(bytes);
    expect(parse(bytes.subarray(0, cut)) ?? header).toEqual(header);
    expect(header !== undefined || bytes.length < 200).toBe(true);
    if (header === undefined || header === "refused") return;
    expect(parse(bytes.subarray(0, header.length))).toEqual(header);
    expect(parse(bytes.subarray(0, header.length - 1))).toBeUndefined();
    expect([header.source, header.destination].filter(Boolean).map(isIP)).not.toContain(0);
  });
  fc.assert(property, runs(3000));
});

test("the TLS carrier parts records from the clear text behind them, and loses no noise", async () => {
  const record = fc
    .tuple(fc.integer({ min: 0x14, max: 0x18 }), fc.uint8Array({ maxLength: 40 }))
    .map(([type, body]) => Buffer.from([type, 3, 3, 0, body.length, ...body]));
  const records = fc.array(record, { maxLength: 4 }).map((all) => Buffer.concat(all));
  const clearText = bytesLike(["OOP\r\nCWD \x15\x16\x17\x03\x03\r\n"]).map((rest) => Buffer.from([0x4e, ...rest]));
  const property = fc.asyncProperty(
    records,
    clearText,
    chunkSizes,
    fc.boolean(),
    async (tls, clear, sizes, released) => {
      const raw = new PassThrough();
      const [secured, plain] = [[], []];
      const carrier = new TlsCarrier(raw).on("data", (chunk) => secured.push(chunk));
      if (released) carrier.release((chunk) => plain.push(chunk));
      const all = Buffer.concat([tls, clear]);
      for (const chunk of chunksOf(all, sizes)) raw.write(chunk);
      await nextTurn();
      const [gotTls, gotClear] = [Buffer.concat(secured), Buffer.concat(plain)];
      // The start of a record's header may be held back.
      const passed = all.subarray(0, Math.max(gotTls.length, all.length - 4));
      expect([gotTls, gotClear]).toEqual(released ? [tls, clear] : [passed, Buffer.alloc(0)]);
    },
  );
  await fc.assert(property, runs(600));
});
