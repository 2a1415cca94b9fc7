import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { start, succeeds, type Command } from "./processes.js";

export interface Network {
  /** Wraps a command so that it runs in this network. */
  inside(command: Command): Command;
  close(): Promise<void>;
}

export const canIsolate = (): boolean =>
  succeeds(["unshare", "--net", "sh", "-c", "ip link set lo up && nsenter --net --target $$ true"]);

/** In a namespace of its own, one server's sockets in TIME_WAIT cannot slow another. */
export async function openNetwork(isolated: boolean): Promise<Network> {
  if (!isolated) return { inside: (command) => command, close: () => Promise.resolve() };
  const holder = start(["unshare", "--net", "sh", "-c", "ip link set lo up && echo ready && exec cat"]);
  await holder.firstLine();
  return {
    inside: (command) => ["nsenter", "--net", "--target", String(holder.pid), ...command],
    close: () => holder.stop(),
  };
}

export async function freePort(): Promise<number> {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), "close");
  return port;
}
