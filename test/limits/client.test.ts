import { join } from "node:path";
import { BOUNDS } from "@hawser/protocol";
import { expect, test } from "vitest";
import { MIB } from "../support/bytes.js";
import { collect, failureOf, openClient } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { sends, startScripted } from "../support/scripted-server.js";

const start = async (script, options) => openClient((await startScripted(script)).url, options);

test("lineLength", async () => {
  const line = (length) => "200 ".padEnd(Number(length), "x");
  const ftp = await start({ SAY: (_, length) => line(length), LIST: (peer, length) => sends(line(length))(peer) });
  expect(await ftp.lines(`LIST ${BOUNDS.lineLength}`)).toEqual([line(BOUNDS.lineLength)]);
  expect((await ftp.command(`SAY ${BOUNDS.lineLength}`)).text).toHaveLength(BOUNDS.lineLength - 4);
  await expect(ftp.lines(`LIST ${BOUNDS.lineLength + 1}`)).rejects.toThrow("line of the listing is too long");
  await expect(ftp.command(`SAY ${BOUNDS.lineLength + 1}`)).rejects.toThrow("line of the reply is too long");
});

test("the longest lines of a listing are cheap to give up on", async () => {
  const ftp = await start({ LIST: sends(`${"total ".padEnd(BOUNDS.lineLength - 2, "1")} x\r\n`.repeat(50)) });
  expect((await failureOf(collect(ftp.list()))).lines).toHaveLength(50);
});

test("replySize", async () => {
  const lines = (bytes) => `211-\r\n${`${"x".repeat(1022)}\r\n`.repeat(bytes / 1024)}`;
  const ftp = await start({ STAT: `${lines(BOUNDS.replySize - 1024)}211 End`, HELP: lines(BOUNDS.replySize) });
  expect((await ftp.command("STAT")).code).toBe(211);
  await expect(ftp.command("HELP")).rejects.toThrow("The reply is too long");
});

test("strayReplies", async () => {
  const ftp = await start({ WAIT: (_, count) => `${"120 Soon.\r\n".repeat(count)}200 Now.` });
  expect((await ftp.command(`WAIT ${BOUNDS.strayReplies - 1}`)).code).toBe(200);
  await expect(ftp.command(`WAIT ${BOUNDS.strayReplies}`)).rejects.toThrow(/unasked|without end/);
});

test("listingSize", async () => {
  const ftp = await start({
    NLST: sends("IMG_20250101_000000.jpg\r\n".repeat(500_000)),
    // Each line counts 32 bytes more than it has.
    LIST: sends("\n".repeat(BOUNDS.listingSize / 32 + MIB)),
    ABOR: "225 Fine.",
  });
  expect(await ftp.names()).toHaveLength(500_000);
  await expect(ftp.lines()).rejects.toThrow("The listing is too long");
});

test.each([
  ["list", (ftp) => collect(ftp.list("/d", { recursive: true }))],
  ["remove", (ftp) => ftp.remove("/d", { recursive: true })],
  ["mirror", (ftp) => ftp.downloadDirectory("/d", join(makeFolder(), "copy"), { connections: 1 })],
])("treeDepth in %s", async (_, walk) => {
  let depth = BOUNDS.treeDepth;
  const ftp = await start({
    FEAT: "211-\r\n MLSD\r\n211 End",
    CWD: (peer, path) => ((peer.directory = path), "250 There."),
    MLSD: (peer) => sends(peer.directory.length / 2 > depth ? "" : "type=dir; d\r\n")(peer),
    DELE: "550 A directory.",
    RMD: "250 Gone.",
  });
  await walk(ftp);
  depth = Infinity;
  await expect(walk(ftp)).rejects.toThrow(`more than ${BOUNDS.treeDepth} directories deep`);
});

test("configurationSize of a .netrc", async () => {
  const entry = "default login ada\n#";
  const size = BOUNDS.configurationSize;
  const folder = makeFolder({ full: entry.padEnd(size), over: entry.padEnd(size + 1) });
  const { url, commands } = await startScripted();
  await openClient(url, { netrc: join(folder, "full") });
  expect(commands[0]).toBe("USER ada");
  await expect(openClient(url, { netrc: join(folder, "over") })).rejects.toThrow("larger than 8 MiB");
});
