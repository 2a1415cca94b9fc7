import { join } from "node:path";
import { compileGenerator } from "./system/compile.js";
import type { Bench, Settings } from "./system/context.js";
import { FAR } from "./system/delay.js";
import { Files } from "./system/files.js";
import { Homes } from "./system/homes.js";
import { canIsolate } from "./system/network.js";
import { killAll, run } from "./system/processes.js";

export const MB = 1e6;

export async function openBench(settings: Settings): Promise<Bench> {
  if (process.platform !== "linux") throw new Error("The benchmark runs only on Linux.");
  const generator = await compileGenerator();
  const scale = (full: number, quick: number) => (settings.quick ? quick : full);
  const files = new Files(scale(6000, 60) * MB);
  let made: Homes | undefined;
  const homes = () => (made ??= new Homes(files, scale(48, 3)));
  function close(): void {
    process.off("exit", close);
    killAll();
    files.remove();
    made?.remove();
  }
  process.on("exit", close);
  const [cert, key] = [join(files.work, "cert.pem"), join(files.work, "key.pem")];
  const request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost"];
  const names = `subjectAltName=DNS:localhost,IP:${FAR}`;
  await run(["openssl", ...request, "-addext", names, "-keyout", key, "-out", cert]);
  return { ...settings, files, homes, generator, isolated: canIsolate(), cert, key, scale, close };
}
