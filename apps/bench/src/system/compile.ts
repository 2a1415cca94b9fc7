import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { inProject } from "../paths.js";
import { run, succeeds } from "./processes.js";

const COMPILER = process.env.CC ?? "cc";

/** Returns the path of the program, which is compiled again when its source changes. */
async function compile(name: string, files: string[], flags: string[]): Promise<string> {
  const sources = files.map((file) => inProject(`apps/bench/load/${file}`));
  const hash = createHash("sha256").update(flags.join());
  for (const source of sources) hash.update(readFileSync(source));
  const program = inProject(`.tools/bench/${name}-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(program)) return program;
  mkdirSync(dirname(program), { recursive: true });
  const draft = `${program}.${process.pid}`;
  await run([COMPILER, "-o", draft, ...sources.filter((source) => source.endsWith(".c")), ...flags]);
  renameSync(draft, program);
  return program;
}

export async function compileGenerator(): Promise<string> {
  if (!succeeds([COMPILER, "--version"]))
    throw new Error("The load generator needs a C compiler: sudo apt-get install gcc libc6-dev libssl-dev");
  const hasTls = succeeds([COMPILER, "-E", "-include", "openssl/ssl.h", "-x", "c", "/dev/null"]);
  const flags = ["-O2", "-pthread", ...(hasTls ? ["-DWITH_TLS", "-lssl", "-lcrypto"] : [])];
  return compile("load", ["ftp.h", "ftp.c", "load.c"], flags);
}

export const compileDelay = (): Promise<string> => compile("delay", ["delay.c"], ["-O2"]);
