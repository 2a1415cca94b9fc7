import { lookup } from "node:dns/promises";
import { isIP, isIPv4 } from "node:net";
import { canonicalAddress } from "@hawser/protocol";
import type { PassiveOptions } from "../options.js";
import type { Origin } from "./origin.js";
import { ReplyError } from "../replies.js";

const HOST_NAME = /^([\w-]+\.)*[a-z][\w-]*\.?$/i;
const LOOKUP_LIFETIME = 30_000;

type Source = () => string | Promise<string>;

/** Once a name has resolved, nobody waits for it again, and an outage of DNS leaves its last address in use. */
function resolving(name: string): Source {
  let known: string | undefined;
  let expires = 0;
  let running: Promise<string> | undefined;
  async function refresh(): Promise<string> {
    try {
      return (known = (await lookup(name, 4)).address);
    } catch (cause) {
      if (known) return known;
      throw new ReplyError(425, "The server cannot look up its own address: use EPSV.", { cause });
    } finally {
      [running, expires] = [undefined, known ? Date.now() + LOOKUP_LIFETIME : 0];
    }
  }
  return () => {
    if (known && Date.now() < expires) return known;
    running ??= refresh();
    return known ?? running;
  };
}

function sourceOf(announced: string): Source {
  if (isIPv4(announced) && announced !== "0.0.0.0") return () => announced;
  if (HOST_NAME.test(announced)) return resolving(announced);
  throw new RangeError(
    `The NAT address "${announced}" is neither a host name nor an IPv4 address that clients could reach.`,
  );
}

/** Gives the address that PASV announces on a connection. */
export function announcer({
  address = {},
}: PassiveOptions): (origin: Omit<Origin, "socket">) => string | Promise<string> {
  if (typeof address === "string") return sourceOf(address);
  const byLocal = new Map<string, Source>();
  for (const [local, announced] of Object.entries(address)) {
    if (!isIP(local)) throw new RangeError(`The local address "${local}" in the NAT map is not an IP address.`);
    byLocal.set(canonicalAddress(local), sourceOf(announced));
  }
  return ({ localAddress, dialledAddress }) => byLocal.get(localAddress)?.() ?? dialledAddress;
}
