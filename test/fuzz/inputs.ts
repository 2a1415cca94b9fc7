import fc from "fast-check";

const binary = (hex) => `\r\n\r\n\0\r\nQUIT\n${Buffer.from(hex, "hex").toString("latin1")}`;

/** Valid input, from which mutations start. */
export const SAMPLES = {
  commands: [
    "USER ada\r\nPASS a b \r\n",
    "retr a\xff.txt\nNOOP\r\n",
    "\xff\xf4\xff\xf2ABOR\r\nPWD\r\n",
    "ABOR\rNOOP\r\n",
  ],
  replies: ["220 Hello.\r\n\r\n331 More\n", "211-Features\r\n MLST size*;\r\n230 inner\r\n211 End\r\n", "200\r\n"],
  replyTexts: ["Passive (127,0,0,1,4,1).", "Extended (|||6446|)", '"/a ""b""" is it', "Opening a (12 bytes).", "/a b"],
  listLines: [
    "-rw-r--r--   1 ada  staff   1234 Jan  5 12:30 a b.txt",
    "lrwxrwxrwx+ 1 0 0 4 5. Mär 2020 a -> b",
    "crw-rw---- 1 a b 4, 64 2020-01-02 03:04:05.123 +0100 tty",
    "drwxr-xr-x 2 a b 4096 1月 2日 2020年 dir",
    "01-02-20  03:04PM       <DIR>          a dir",
    "2020/01/02 03:04:05    1,234 a.txt",
    "01/02/2020  03:04 PM    <JUNCTION>     a [b] [C:\\c]",
    "d [RWCEAFMS] ada 512 Jan 05 12:30    a",
    "+i1.2,m1600000000,r,s12,up644,\ta",
    "A.TXT;2  1/3  5-JAN-2020 12:30:01 [G,ADA] (RWED,RWED,RE,)",
    "ADA   12 20/01/31 12:30:01 *STMF      a",
    "  12  A  01-31-99  12:30  a",
    "VOL001 3390 2020/01/02 1 15 FB 80 3120 PO A.B",
    "MAIN 01.02 2020/01/02 2020/01/03 12:30 5 5 0 ADA",
  ],
  listHeadings: ["total 12", "Directory DISK:[A]", "Total of 2 files, 3/6 blocks.", " 2 File(s)  1,234 bytes"],
  factLines: ["type=file;size=12;modify=20200102030405.5;UNIX.mode=0644; a b", "type=OS.unix=slink:/a b;unique=1; c"],
  addresses: [
    "127,0,0,1,4,1",
    "|1|127.0.0.1|2121|",
    "!2!::ffff:127.0.0.1!65535!",
    "|2|fe80::1%eth0|1|",
    "2001:db8::1:2",
  ],
  times: ["20200229235959", "19991231000000.999", "10000101000000", "99991230000000.1"],
  proxyHeaders: [
    "PROXY TCP4 192.0.2.1 192.0.2.9 1111 21\r\nUSER",
    "PROXY TCP6 2001:db8::1 ::ffff:192.0.2.9 1 21\r\n",
    "PROXY UNKNOWN\r\n",
    binary("2111000cc0000201c000020904570015"),
    binary(`21210027${"20010db8".padEnd(32, "1").repeat(2)}04570015040000`),
    binary("20000000"),
  ],
  patterns: ["*.t?t", "[a-c]*[!x]", "a[]b]*", "[^a-]?"],
  names: ["a#U000Ab", "#L01F600#U0023", "a%41%zz", "é😀"],
  netrc: ['machine a login "b \\" c" password d\n# e\nmacdef f\ng\n\ndefault login h account i\n'],
};

const PIECES = [
  ...Array.from(' \t\r\n\0\x1b\xff"\\-,.:;=|%#*?[]!/0189aZ'),
  "\r\n",
  "::",
  "99999999999999999999",
  "255",
  "256",
];

function mutate(text, [kind, where, length, piece]) {
  const at = where % (text.length + 1);
  const [before, middle, after] = [text.slice(0, at), text.slice(at, at + length), text.slice(at + length)];
  if (kind === "insert") return before + piece + middle + after;
  if (kind === "overwrite") return before + piece + text.slice(at + piece.length);
  if (kind === "repeat") return before + middle.repeat(length * 3) + after;
  return kind === "delete" ? before + after : before;
}

const noise = (maxLength) => fc.string({ unit: "binary-ascii", maxLength, size: "max" });
const byte = fc.nat(255).map((value) => String.fromCharCode(value));
const mutation = fc.tuple(
  fc.constantFrom("insert", "overwrite", "repeat", "delete", "cut"),
  fc.noBias(fc.nat(999)),
  fc.integer({ min: 1, max: 6 }),
  fc.oneof(fc.constantFrom(...PIECES), byte),
);

/** Mostly samples with a few mutations, and sometimes noise. */
export function textLike(samples) {
  const mutated = fc
    .tuple(fc.constantFrom(...samples), fc.array(mutation, { maxLength: 4 }))
    .map(([sample, mutations]) => mutations.reduce(mutate, sample));
  return fc.oneof({ arbitrary: mutated, weight: 8 }, noise(60), fc.string({ unit: byte, maxLength: 60 }));
}

export const bytesLike = (samples) => textLike(samples).map((text) => Buffer.from(text, "latin1"));

export const chunkSizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });

export function* chunksOf(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) yield bytes.subarray(at, (at += sizes[turn % sizes.length]));
}
