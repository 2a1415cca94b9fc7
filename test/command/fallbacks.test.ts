import { expect, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { MAIN, serving } from "../support/hawser.js";
import { launch } from "../support/processes.js";
import { needs } from "../support/programs.js";

/** The warnings of a server that is started through `wrapper`, and that still serves a file. */
async function warnings(wrapper, flags) {
  const home = makeFolder({ f: "content" });
  const [command, ...args] = [...wrapper, process.execPath, MAIN, "-i", "127.0.0.1", "-p", 0, "-d", home, ...flags];
  const server = await serving(launch(command, args));
  expect(await (await server.logIn()).text("RETR f")).toBe("content");
  return server.log().flatMap(({ level, fallback, msg }) => (level >= 40 ? [`${fallback}: ${msg}`] : []));
}

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("a system that lacks nothing gets no warning", async () => {
  expect(await warnings([], ["--workers", 1, "--max-cons", 100])).toEqual([]);
});

test("a blocked openat2 is named once for two workers", async (context) => {
  needs(context, "strace");
  // With -D the server is our own child, so it ends with the test.
  const blocking = ["strace", "-D", "-f", "-o", "/dev/null", "-e", "trace=openat2", "-e", "inject=openat2:error=EPERM"];
  expect(await warnings(blocking, ["--workers", 2, "--max-cons", 100])).toEqual(
    matching(/^jail: .*openat2 is blocked or missing \(EPERM\)/),
  );
});

test("a missing /proc is named", async (context) => {
  needs(context, "namespaces");
  const hiding = ["unshare", "--map-root-user", "--mount", "sh", "-c", 'mount -t tmpfs none /proc && exec "$@"', "sh"];
  expect(await warnings(hiding, ["--workers", 1])).toEqual(matching(/^jail: .*\/proc cannot be read/));
});

test("HAWSER_NATIVE=0 and too few descriptors are named, in a single process too", async (context) => {
  needs(context, "prlimit");
  expect(await warnings(["prlimit", "--nofile=1024", "env", "HAWSER_NATIVE=0"], ["--concurrency", "async"])).toEqual(
    matching(
      /^jail: .*HAWSER_NATIVE/,
      /^fast path: .*HAWSER_NATIVE/,
      /^descriptors: .* is 10000.* 1024 open files.* 30064/,
    ),
  );
});
