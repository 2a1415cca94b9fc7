// A slow link inside one network namespace, made by ../../load/delay.c, since many kernels lack netem.
import { compileDelay } from "./compile.js";
import type { Network } from "./network.js";
import { run, start, succeeds } from "./processes.js";

// Both are reserved for documentation (RFC 5737), and exist only in the namespace.
const NEAR = "192.0.2.1";
/** What is sent here arrives at the namespace's own listeners, half a round trip later. */
export const FAR = "192.0.2.2";

const DEVICE = "delay";

export const canDelay = async (): Promise<boolean> => succeeds(["unshare", "--net", await compileDelay(), DEVICE, "0"]);

/** `network` must be a namespace of its own. `roundTrip` is in milliseconds. */
export async function withDelay<T>(network: Network, roundTrip: number, use: () => Promise<T>): Promise<T> {
  const link = start(network.inside([await compileDelay(), DEVICE, String(roundTrip / 2)]));
  try {
    await link.firstLine();
    await run(network.inside(["ip", "address", "add", NEAR, "peer", FAR, "dev", DEVICE]));
    await run(network.inside(["ip", "link", "set", DEVICE, "mtu", "1500", "txqueuelen", "10000", "up"]));
    const result = await use();
    // If the link broke meanwhile, this throws the reason.
    link.endInput();
    await link.ended;
    return result;
  } finally {
    await link.stop();
  }
}
