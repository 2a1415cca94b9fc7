import { setTimeout as delay } from "node:timers/promises";
import { formatReply, networkOf } from "@hawser/protocol";
import { originOf, type Origin } from "../sockets/origin.js";
import { reply } from "../replies.js";
import type { Services } from "./services.js";
import { asStream, type Accepted } from "../sockets/bare-socket.js";
import type { Admission, Claim } from "../state/shared-state.js";

const ALL_CONNECTIONS = "connections";
// A client that closes and reconnects at once can arrive before its old slot is back, from another worker above all.
const SECOND_CHANCE_DELAY = 30;

export const BANNED = "Your address is banned for now; try again later.";

export interface Admitted {
  readonly origin: Origin;
  readonly slot: { release(): void };
}

const UNLIMITED: Admission = { granted: true, release() {} };

export function acquireSlots({ state }: Services, wanted: readonly Claim[]): Admission | Promise<Admission> {
  const claims = wanted.filter(({ limit }) => limit > 0);
  if (claims.length === 0) return UNLIMITED;
  return state
    .acquire(claims)
    .then((first) => (first.granted ? first : delay(SECOND_CHANCE_DELAY).then(() => state.acquire(claims))));
}

function refuse(services: Services, { socket, address }: Origin, implicitTls: boolean, reason: string): undefined {
  services.logger.warn({ address, reason }, "Connection refused");
  // Explaining under implicit TLS would cost a handshake, just when there is no room.
  if (implicitTls) socket.destroy();
  else services.closingSockets.end(asStream(socket), Buffer.from(formatReply(reply(421, reason))));
}

/** Holds a new connection against the limits. One that gets no slot is told so and closed. */
export async function admit(services: Services, socket: Accepted, implicitTls: boolean): Promise<Admitted | undefined> {
  const found = originOf(services, socket);
  const origin = found instanceof Promise ? await found : found;
  if (!origin) return undefined;
  const { address } = origin;
  const { limits, admits, bans } = services.settings;
  let reason: string;
  try {
    if (!admits(address)) reason = "Connections from your address are not allowed.";
    else if (bans && (await services.state.isBanned(networkOf(address)))) reason = BANNED;
    else {
      const slot = await acquireSlots(services, [
        { key: ALL_CONNECTIONS, limit: limits.connections },
        { key: `address:${networkOf(address)}`, limit: limits.connectionsPerIp },
      ]);
      if (slot.granted) return { origin, slot };
      reason = `Too many connections${slot.key === ALL_CONNECTIONS ? "" : " from the same IP address"}; try again later.`;
    }
  } catch (error) {
    origin.socket.destroy();
    throw error;
  }
  return refuse(services, origin, implicitTls, reason);
}
