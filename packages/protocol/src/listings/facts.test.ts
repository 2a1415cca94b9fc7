import { expect, test } from "vitest";
import { parseFactsLine } from "./facts.js";

test.each([
  ["TYPE=FILE;SIZE=5;  a; b=c; d ", { name: " a; b=c; d ", type: "file", size: 5 }],
  ["type=file;size=-1;modify=00000000000000; a", { size: undefined, modified: undefined }],
  ["size=5;type=file a; b", { name: "a; b", type: "file" }],
  ["type=dir;UNIX.group=Domain Users; a", { name: "a", group: "Domain Users" }],
  ["type=OS.unix=symlink:/a b; c", { name: "c", type: "link", target: "/a b" }],
  ["type=OS.unix=slink:; a; b", { name: "a; b", type: "link", target: undefined }],
  ["type=OS.unix=blk-8/1; a", { type: "other" }],
])("%s", (line, expected) => {
  expect(parseFactsLine(line)).toMatchObject(expected);
});

test.each([
  "type=OS.unix=slink:/a; b;size=5; c",
  "type=OS.unix=slink:/a;type=file; b",
  "type=file;UNIX.group=Domain Users a",
  "size=5; no type",
  " no facts",
  "type=file; ",
])("%s is refused", (line) => {
  expect(parseFactsLine(line)).toBeUndefined();
});
