import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Bench } from "../system/context.js";
import { startLoad, finish, type Load, type Target } from "../system/load.js";
import { freePort, openNetwork } from "../system/network.js";
import { start, type Command, type Running } from "../system/processes.js";

export interface ServerContext extends Target {
  bench: Bench;
  /** A folder for this server alone. */
  folder: string;
  /** Writes a file there and returns its path. */
  write(name: string, lines: string[]): string;
  /** Starts a program that ends with the server. */
  launch(command: Command): Running;
}

export interface ServerSpec {
  name: string;
  /** Who can log in, if anonymous cannot. */
  user?: Load["user"];
  command(context: ServerContext): Command | Promise<Command>;
}

export interface Server extends Target {
  folder: string;
  pid: number;
  /** The seconds from starting the process to the end of its first login. */
  startUp: number;
  stop(): Promise<void>;
}

export async function startServer(bench: Bench, spec: ServerSpec): Promise<Server> {
  const [network, port] = [await openNetwork(bench.isolated), await freePort()];
  const folder = mkdtempSync(join(bench.files.work, "server-"));
  const started: Running[] = [];
  function launch(command: Command): Running {
    const running = start(network.inside(command));
    started.unshift(running);
    return running;
  }
  function write(name: string, lines: string[]): string {
    writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
    return join(folder, name);
  }
  async function stop(): Promise<void> {
    for (const running of started) await running.stop();
    await network.close();
  }
  try {
    const command = await spec.command({ bench, network, port, folder, write, launch });
    const firstLogin = startLoad(bench, { network, port }, { job: "await", ...(spec.user && { user: spec.user }) }, 15);
    started.push(firstLogin);
    const began = performance.now();
    const { pid, ended } = launch(command);
    await Promise.race([finish(firstLogin), ended.then(() => Promise.reject(new Error("it ended")))]);
    return { network, port, folder, pid, stop, startUp: (performance.now() - began) / 1000 };
  } catch (error) {
    await stop();
    throw new Error(`${spec.name} did not start: ${(error as Error).message}`, { cause: error });
  }
}

export async function withServer<T>(bench: Bench, spec: ServerSpec, use: (server: Server) => Promise<T>): Promise<T> {
  const server = await startServer(bench, spec);
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}
