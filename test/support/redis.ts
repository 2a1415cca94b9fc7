// A real redis-server on a free loopback port, for one test.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeFolder } from "./folders.js";
import { freePort } from "./ports.js";
import { launch, succeed } from "./processes.js";
import { needs } from "./programs.js";
import { eventually } from "./waiting.js";

/**
 * `config` holds further lines of redis.conf; `tls` is a `{ cert, key }` that clients must also present.
 * With `persistent`, what was acknowledged survives `kill` and `restart`. Otherwise Redis comes back empty.
 */
export async function startRedis(context, { config = [], password, tls, persistent, sentinel } = {}) {
  needs(context, "redis-server");
  const [folder, port] = [makeFolder(tls && { "cert.pem": tls.cert, "key.pem": tls.key }), await freePort()];
  const [file, cert, key] = ["redis.conf", "cert.pem", "key.pem"].map((name) => join(folder, name));
  const lines = [
    "bind 127.0.0.1",
    `dir ${folder}`,
    tls
      ? ["port 0", `tls-port ${port}`, `tls-cert-file ${cert}`, `tls-key-file ${key}`, `tls-ca-cert-file ${cert}`]
      : `port ${port}`,
    sentinel ? [] : 'save ""',
    persistent ? ["appendonly yes", "appendfsync always"] : [],
    password ? `requirepass ${password}` : [],
    config,
  ];
  writeFileSync(file, `${lines.flat().join("\n")}\n`);
  let running;

  async function end(signal) {
    running?.child.kill(signal);
    running?.child.kill("SIGCONT");
    await running?.ended;
  }

  async function restart() {
    await end("SIGKILL");
    running = launch("redis-server", [file, ...(sentinel ? ["--sentinel"] : [])]);
    await eventually(() => {
      if (/Ready to accept|Sentinel ID/.test(running.stdout)) return;
      throw new Error(`Redis did not start: ${running.stdout}${running.stderr}`);
    });
  }

  await restart();
  const target = [
    "-h",
    "127.0.0.1",
    "-p",
    port,
    ...(tls ? ["--tls", "--cacert", cert, "--cert", cert, "--key", key] : []),
  ];
  const env = password ? { REDISCLI_AUTH: password } : {};
  return {
    port,
    url: `redis${tls ? "s" : ""}://${password ? `:${encodeURIComponent(password)}@` : ""}127.0.0.1:${port}`,
    /** Runs one command through redis-cli, and gives its output. */
    command: async (...words) => (await succeed("redis-cli", [...target, ...words], { env })).trim(),
    stop: () => end("SIGTERM"),
    kill: () => end("SIGKILL"),
    /** Kills it if it runs, and starts it on the same port. */
    restart,
    /** Connections stay open, and nothing is answered until `thaw`. */
    freeze: () => void running.child.kill("SIGSTOP"),
    thaw: () => void running.child.kill("SIGCONT"),
  };
}
