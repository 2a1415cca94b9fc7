// Ways in which a mirror or an upload could end well on the wrong bytes.
import { appendFileSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { failureOf, openClient } from "../support/client.js";
import { makeFolder } from "../support/folders.js";
import { DIRECTIONS, startMirror, tree } from "../support/mirrors.js";
import { startQuirky } from "../support/quirky-server.js";
import { startServer, startSession } from "../support/server.js";
import { closed } from "../support/waiting.js";

const LONG = "a".repeat(600_000);
const RETRYING = { retry: { delay: 0 } };

test("after OPTS ATOMIC ON, an upload that is shorter than its ALLO replaces nothing", async () => {
  const { ftp, home } = await startSession({ files: { f: "old" } });
  await ftp.expect("OPTS ATOMIC ON", 200);
  await ftp.expect("ALLO 10", 200);
  await ftp.upload("STOR f", Buffer.from("short"), 426);
  expect(readFileSync(join(home, "f"), "utf8")).toBe("old");
  await ftp.expect("OPTS ATOMIC OFF", 200);
  await ftp.expect("ALLO 10", 200);
  await ftp.upload("STOR f", Buffer.from("short"));
});

test("our client announces each upload to our server, whose events then have the real name", async () => {
  const [{ port, eventsOf }, sent] = [await startServer(), []];
  const ftp = await openClient(`ftp://ada:secret@127.0.0.1:${port}`, { trace: (line) => sent.push(line) });
  await ftp.upload(Buffer.from("12345"), "f", { atomic: true });
  expect(sent.filter((line) => /^> (OPTS ATOMIC|ALLO|STOR|RN)/.test(line))).toEqual([
    "> OPTS ATOMIC ON",
    "> ALLO 5",
    "> STOR f",
  ]);
  expect(eventsOf("fileReceived")).toMatchObject([{ path: "/f" }]);
});

test.for([true, false])(
  "an upload that the server holds only part of fails, or is repeated (atomic: %s)",
  async (atomic) => {
    let cuts = 1;
    async function STOR({ usual, file }) {
      const reply = await usual();
      if (cuts-- > 0) writeFileSync(file, "ne");
      return reply;
    }
    const scene = { source: { f: "new" }, target: { f: "previous", surplus: "s" }, on: { STOR } };
    const once = await startMirror("up", scene);
    expect((await once.attempt({ atomic, delete: true })).failures).toMatchObject([
      { error: { code: "ERR_SHORT_TRANSFER" } },
    ]);
    expect(tree(once.to)).toEqual({ f: atomic ? "previous" : "ne", surplus: "s" });
    cuts = 1;
    const retrying = await startMirror("up", { ...scene, client: RETRYING });
    await retrying.mirror({ atomic, delete: true });
    expect(tree(retrying.to)).toEqual({ f: "new" });
  },
);

/** Calls `change` at the start of each attempt to copy the file, as often as `times`. */
function meddling(change, times) {
  let [last, count] = [Infinity, 0];
  return ({ bytes }) => {
    if (bytes <= last && count < times) change(++count);
    last = bytes;
  };
}

test.for(DIRECTIONS)("a file that is rewritten while it is copied is copied again, or fails: %s", async (direction) => {
  const { from, to, mirror, attempt } = await startMirror(direction, { source: { f: LONG }, target: { f: "old" } });
  function rewrite(count) {
    writeFileSync(join(from, "f"), String(count).repeat(LONG.length));
    utimesSync(join(from, "f"), count, Date.now() / 1000 + 10 * count);
  }
  expect((await attempt({ onProgress: meddling(rewrite, 2) })).failures).toMatchObject([
    { error: { code: "ERR_SOURCE_CHANGED" } },
  ]);
  expect(tree(to)).toEqual({ f: "old" });
  await mirror({ onProgress: meddling(() => rewrite(3), 1) });
  expect(tree(to)).toEqual(tree(from));
});

test.for(DIRECTIONS)("a log that keeps growing is copied with a warning: %s", async (direction) => {
  const [{ from, to, mirror }, warnings] = [await startMirror(direction, { source: { f: LONG } }), []];
  const onProgress = meddling(() => appendFileSync(join(from, "f"), "more"), 2);
  await mirror({ onProgress, onWarning: (warning) => warnings.push(warning) });
  expect(readFileSync(join(to, "f"), "utf8")).toMatch(/^a{600000}more(more)?$/);
  expect(warnings).toEqual([expect.stringContaining("keeps growing")]);
});

test("a folder that may be listed but not entered is not taken for empty", async () => {
  const on = {
    CWD: ({ path }) => (path === "/www/shut" ? "550 Permission denied." : undefined),
    MLST: ({ path }) => (path.startsWith("/www/shut/") ? "550 Permission denied." : undefined),
  };
  const files = { a: "a", "shut/b": "b" };
  const shown = (names, path) => (path === "/www/shut" ? [] : names);
  const { to, attempt } = await startMirror("down", { source: files, target: files, on, shown });
  expect([(await attempt({ delete: true })).failures, tree(to)]).toMatchObject([[{ path: "shut" }], files]);
});

test.for([
  ["drops", (path) => path.trimEnd()],
  ["replaces", (path) => path.replace(/ $/, "_")],
])("a server that %s a final space loses no other file by it", async ([, respell]) => {
  const on = Object.fromEntries(
    ["STOR", "RNTO", "DELE"].map((verb) => [verb, ({ usual, argument }) => usual(respell(argument))]),
  );
  const target = { a: "theirs", a_: "theirs" };
  const { to, attempt } = await startMirror("up", { source: { "a ": "ours" }, target, on });
  expect([(await attempt()).failures, tree(to)]).toMatchObject([[{ error: { code: "ERR_NAME_CHANGED" } }], target]);
  expect(Object.keys(tree(to))).toHaveLength(2);
});

test("an upload starts again where a resume is refused with 451", async () => {
  let dropped = false;
  async function STOR({ session, file, usual }) {
    if (session.offset > 0) return ((session.offset = 0), "451 Append/Restart not permitted, try again");
    if (dropped) return usual();
    dropped = true;
    writeFileSync(file, "aaa");
    session.say("150 Go.");
    await closed((await session.data).resume());
    return "426 Lost.";
  }
  const server = await startQuirky({ on: { STOR } });
  await (await openClient(server.url, RETRYING)).upload(Buffer.from(LONG), "f", { atomic: true });
  expect([readFileSync(join(server.home, "f"), "utf8") === LONG, server.commands.includes("REST 3")]).toEqual([
    true,
    true,
  ]);
});

test("an empty list of what to include is refused", async () => {
  const { mirror } = await startMirror("up", { source: { a: "a" } });
  const error = await failureOf(mirror({ includeFrom: [join(makeFolder({ none: "# nothing\n" }), "none")] }));
  expect(error.message).toContain("no pattern to include");
});
