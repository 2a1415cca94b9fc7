import { describe, expect, test } from "vitest";
import { parseListing, parseListLine } from "./list.js";

const NOW = Date.UTC(2025, 0, 10);
const RW = "-rw-r--r--";

const timeOf = (file) => file.modified?.toISOString().replace(/(T00:00)?(:00)?\.000Z$/, "");
const namesIn = (...lines) => parseListing(lines, NOW).map(({ file }) => file?.name);

test.each([
  ["Mar  3 12:30", "2024-03-03T12:30"],
  ["Jan 10 23:00", "2025-01-10T23:00"],
  ["Mar  3 12:30:45 2019", "2019-03-03T12:30:45"],
  ["Sun Mar  3 12:30:45 2019", "2019-03-03T12:30:45"],
  ["Mar 03, 2019 12:30", "2019-03-03T12:30"],
  ["3. März 2019", "2019-03-03"],
  ["14 févr. 08:05", "2024-02-14T08:05"],
  ["14 ноя  2019", "2019-11-14"],
  ["2019년 11월 14일", "2019-11-14"],
  ["11月 14 08:05", "2024-11-14T08:05"],
  ["11-14 08:05", "2024-11-14T08:05"],
  ["2019-11-14 08:05:01.5 -0130", "2019-11-14T09:35:01"],
  ["2019-11-14 08:05:01 +0000", "2019-11-14T08:05:01"],
  ["14.11.2019 08:05", "2019-11-14T08:05"],
  ["14-nov-19", "2019-11-14"],
  ["04/11/2019 08:05", undefined],
  ["Xyz 14  2019", undefined],
  ["lip 14  2019", undefined],
  ["Feb 30  2019", undefined],
  ["Feb  3 25:00", undefined],
])("the Unix date %s", (date, time) => {
  const file = parseListLine(`${RW} 1 ada 100 77 ${date} a b`, NOW);
  expect([file.name, file.size, file.group, timeOf(file)]).toEqual(["a b", 77, "100", time]);
});

test.each([
  ["drwxr-xr-x 2 web 48 4096 Jun 11  2021 assets", { name: "assets", size: 4096, owner: "web", group: "48" }],
  ["drwxr-xr-x 2 jan 20 4096 Jun 11  2021 a", { name: "a", size: 4096 }],
  [`${RW} 1 web 12 2021 Jun 11  2021 a`, { name: "a", size: 2021 }],
  [`${RW} ada staff 5 Jun 11  2021 a`, { owner: "ada", group: "staff" }],
  [`${RW} 1 Ada King   lab users  5 Jun 11  2021 a`, { owner: "Ada King", group: "lab users" }],
  [`${RW}+1234 a b 5 Jun 11  2021 a`, { size: 5, mode: 0o644 }],
  [`${RW} 1 a developers98765432 Jun 11  2021 a`, { name: "a", size: undefined }],
  [`${RW} 1 a b 1.5G Jun 11  2021 a`, { name: "a", size: undefined }],
  ["drwxr-x 2 a 5 Jun 11  2021 a/", { name: "a", type: "directory", mode: undefined }],
  ["lrwxrwxrwx 1 a b 2 Jun 11  2021 é -> b -> é", { name: "é -> b", target: "é" }],
  ["lrwxrwxrwx 1 a b 6 Jun 11  2021 a -> b -> c", { name: "a", target: "b -> c" }],
  ["- [RWCEAFMS] ada      88 Jun 11 08:05    a b", { name: "a b", size: 88, owner: "ada", mode: undefined }],
  ["+i9.1,m86400,r,s88,up640,\t a", { name: " a", size: 88, mode: 0o640, time: "1970-01-02" }],
  ["03-04-21  01:02PM       <JUNCTION>     a -> b", { name: "a", type: "link", target: "b" }],
  ["+/,\ta", { type: "directory", time: undefined }],
  ["03-04-21  01:02PM                   88  123 a", { name: " 123 a", size: 88, time: "2021-03-04T13:02" }],
  ["03.04.2021  13:02     1.234.567 a", { size: 1234567, time: "2021-04-03T13:02" }],
  ["03/04/2021  13:02     1 a", { name: "a", time: undefined }],
  ["13/04/2021  01:02 PM    <JUNCTION>     a [1] [D:\\b [2]]", { name: "a [1]", type: "link", target: "D:\\b [2]" }],
  ["     0  DIR   06-11-101  08:05  a b", { name: "a b", type: "directory", time: "2001-06-11T08:05" }],
  [
    "NOTES.TXT;7  3/8  11-JUN-2021 08:05:01.50 [LAB,ADA] (RWED,RWED,RE,)",
    { name: "NOTES.TXT", size: undefined, mode: undefined, owner: "ADA", time: "2021-06-11T08:05:01" },
  ],
  ["WORK.DIR;1  1  11-JUN-2021 08:05", { name: "WORK", type: "directory" }],
  ["ADA         88 11/30/99 08:05:01 *STMF      a b", { name: "a b", size: 88, time: "1999-11-30T08:05:01" }],
  ["ADA       8192 03/04/05 08:05:01 *DIR       a/", { name: "a", type: "directory", time: undefined }],
  ["WRK001 3390   2021/06/11  1   15  FB  80  3120  PO  ADA.SRC", { name: "ADA.SRC", type: "directory" }],
  ["MAIN  01.02 2020/01/02 2021/06/11 08:05   9   9   0 ADA", { name: "MAIN", time: "2021-06-11T08:05" }],
])("%s", (line, expected) => {
  const file = parseListLine(line, NOW);
  expect({ size: undefined, mode: undefined, ...file, time: timeOf(file) }).toMatchObject(expected);
});

test.each([
  `${RW} 1 jan 20 2021 Jun 11  2021 owner or month`,
  `${RW} 1 a b 5 Jun 11 2021  padded or not`,
  `${RW} 1 a b 5 Jun 11 2021 08:05 time or name`,
  `${RW} 1 a b 5 no date 7 Jun 11  2021 a`,
  `${RW} 1 web 12 4096 Jun 41  2021 a`,
  `${RW} 1 a b 5 Jun 11  2021 `,
  `${RW} 1 a b 5 2021-06-11  08:05 time or name`,
  `${RW} 1 a b 5 2021-06-11   padded once or twice`,
  "lrwxrwxrwx 1 a b 99 Jun 11  2021 a -> b -> c",
  "13/04/2021  13:02     1 234 size or name",
  "03-04-21  01:02PM       <DIR>            padded or not",
  "SECRET.TXT;1  no privilege for attempted operation",
  "Migrated      ADA.OLD",
  "ADA       8192 03/04/05 08:05:01 *FILE      A.FILE",
  "MAIN",
])("%s is refused", (line) => {
  expect(parseListLine(line, NOW)).toBeUndefined();
  expect(parseListing([line], NOW)).toEqual([{ raw: line, file: undefined }]);
});

describe("a whole listing", () => {
  test("drops only what is known to be no entry", () => {
    const dropped = ["total 12", "insgesamt 1,5M", "合計 8", " ", " Directory of C:\\a", "  2 File(s)  1,024 bytes"];
    const kept = ["drwxr-xr-x 2 a b 5 Jun 11  2021 ..", "ls: a: Permission denied", "total recall", "report 12"];
    expect(namesIn(...dropped, ...kept)).toEqual(["..", undefined, undefined, undefined]);
  });

  test("settles a line by the others", () => {
    const plain = `${RW} 1 a b 5 Jun 11 08:05 a`;
    const padded = `${RW} 1 a b 5 Jun 11 2021  b`;
    expect(namesIn(plain, `${RW} 1 jan 20 2021 Jun 11  2021 b`)).toEqual(["a", "b"]);
    expect(namesIn(plain, padded)).toEqual(["a", "b"]);
    expect(namesIn(padded, `${RW} 1 a b 55 Jun 11 2021  c`)).toEqual(["b", "c"]);
    expect(namesIn(plain, padded, `${RW} 1 a b 5 Jun 11 2021 c`)).toEqual(["a", " b", "c"]);
    expect(namesIn("13/04/2021  13:02       7 a", "13/04/2021  13:02   1 234 b")).toEqual(["a", "b"]);
    const [{ file }] = parseListing(["03/04/2021  13:02  1 a", "13/04/2021  13:02  1 b"]);
    expect(timeOf(file)).toBe("2021-04-03T13:02");
  });

  test("joins wrapped VMS entries, and numbers older versions", () => {
    const columns = "   1/3  11-JUN-2021 08:05 [ADA]";
    const entries = ["LONG.TXT;3", columns, "   (RWED,,,)", `LONG.TXT;2${columns}`, "LOST.TXT;1", `B.;1${columns}`];
    const lines = ["Directory DISK$A:[ADA]", "", ...entries, "Total of 4 files, 3/9 blocks."];
    expect(namesIn(...lines)).toEqual(["LONG.TXT", "LONG.TXT;2", undefined, "B."]);
  });

  test("knows an MVS member by the header, and an OS/400 file by its members", () => {
    expect(namesIn(" Name   VV.MM  Created   Changed   Size  Init  Mod  Id", "MAIN  ")).toEqual(["MAIN"]);
    expect(namesIn("Volume Unit  Referred Ext Used Recfm Lrecl BlkSz Dsorg Dsname", "MAIN")).toEqual([undefined]);
    const lines = ["ADA  8192 03/04/05 08:05:01 *FILE      A.FILE", "ADA        *MEM       A.FILE/B.MBR"];
    expect(parseListing(lines).map(({ file }) => file.type)).toEqual(["directory", "file"]);
  });
});
