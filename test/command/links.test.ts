import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksums, makeFolder } from "../support/folders.js";
import { hawser, startHawser } from "../support/hawser.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";

const namesIn = (folder) => Object.keys(checksums(folder)).sort();

async function start() {
  const { port, home } = await startHawser(["-w", "--workers", 1], {
    files: { "old/a.txt": "a", "old/sub/b.txt": "b", "shared/kept.txt": "kept" },
  });
  symlinkSync("../shared", join(home, "old/link"));
  symlinkSync("../shared/kept.txt", join(home, "old/file.txt"));
  const [url, local] = [`ftp://127.0.0.1:${port}`, makeFolder()];
  const lftp = (script) =>
    succeed("lftp", ["--norc", "-c", `set cmd:fail-exit yes; set net:max-retries 1; open ${url}; ${script}`], {
      cwd: local,
    });
  return { port, home, url, local, lftp, shared: () => readdirSync(join(home, "shared")) };
}

test.for(["rm -r old", "cd old; glob -a rm -r *; cd ..; rmdir old", "mirror -R --delete . old; rmdir old"])(
  "lftp's `%s` removes links, and not what they lead to",
  async (script, context) => {
    needs(context, "lftp");
    const { home, lftp, shared } = await start();
    symlinkSync("nowhere", join(home, "old/dangling"));
    await lftp(script);
    expect([readdirSync(home), shared()]).toEqual([["shared"], ["kept.txt"]]);
  },
);

test.for([
  ["mget old/*.txt", ["a.txt", "file.txt"]],
  ["mget old/sub/*", ["b.txt"]],
  ["mget old/link/*", ["kept.txt"]],
  ["cd old/link; mget *", ["kept.txt"]],
])("lftp's `%s` downloads through links and folders", async ([script, names], context) => {
  needs(context, "lftp");
  const { local, lftp } = await start();
  await lftp(script);
  expect(namesIn(local)).toEqual(names);
});

test("rclone downloads a link to a file, and purges only the link to a folder", async (context) => {
  needs(context, "rclone");
  const { port, home, local, shared } = await start();
  const pass = (await succeed("rclone", ["obscure", "guest"])).trim();
  const remote = `:ftp,host=127.0.0.1,port=${port},user=anonymous,pass=${pass}:old`;
  const rclone = (...args) => succeed("rclone", ["--config", "/dev/null", "--retries", 1, ...args]);
  await rclone("copy", "--exclude", "/link", remote, local);
  expect(namesIn(local)).toEqual(["a.txt", "file.txt", "sub/b.txt"]);
  await rclone("purge", remote);
  expect([existsSync(join(home, "old")), shared()]).toEqual([false, ["kept.txt"]]);
});

test("our client lists and copies around a link to a folder, and never deletes through it", async () => {
  const { url, local, shared } = await start();
  expect((await hawser(["ls", `${url}/old/link`])).stdout).toContain("kept.txt");
  expect((await hawser(["mirror", `${url}/old`, local])).status).toBe(0);
  expect(namesIn(local)).toEqual(["a.txt", "file.txt", "sub/b.txt"]);
  await hawser(["mirror", "--delete", makeFolder({ "link/new.txt": "" }), `${url}/old`]);
  expect(shared()).toEqual(["kept.txt", "new.txt"]);
});
