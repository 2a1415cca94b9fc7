import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { inProject } from "../paths.js";
import { run, succeeds } from "./processes.js";

const source = (name: string) => inProject(`apps/bench/load/${name}`);

/** Returns the path of the load generator, which is compiled again when its source changes. */
export async function compileGenerator(): Promise<string> {
  const compiler = process.env.CC ?? "cc";
  if (!succeeds([compiler, "--version"]))
    throw new Error("The load generator needs a C compiler: sudo apt-get install gcc libc6-dev libssl-dev");
  const hasTls = succeeds([compiler, "-E", "-include", "openssl/ssl.h", "-x", "c", "/dev/null"]);
  const flags = ["-O2", "-pthread", ...(hasTls ? ["-DWITH_TLS", "-lssl", "-lcrypto"] : [])];
  const hash = createHash("sha256").update(flags.join());
  for (const name of ["ftp.h", "ftp.c", "load.c"]) hash.update(readFileSync(source(name)));
  const program = inProject(`.tools/bench/load-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(program)) return program;
  mkdirSync(dirname(program), { recursive: true });
  const draft = `${program}.${process.pid}`;
  await run([compiler, "-o", draft, source("load.c"), source("ftp.c"), ...flags]);
  renameSync(draft, program);
  return program;
}
