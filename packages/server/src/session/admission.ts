import type { Socket } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { formatReply, networkOf } from "@hawser/protocol";
import { originOf, type Origin } from "../origin.js";
import { reply } from "../replies.js";
import type { Services } from "../services.js";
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

export function takePlaces({ state }: Services, wanted: readonly Claim[]): Admission | Promise<Admission> {
  const claims = wanted.filter(({ limit }) => limit > 0);
  if (claims.length === 0) return UNLIMITED;
  return state
    .acquire(claims)
    .then((first) => (first.granted ? first : delay(SECOND_CHANCE_DELAY).then(() => state.acquire(claims))));
}

/** Gives the slot, or the reason why there is none. */
async function takeSlot(services: Services, address: string): Promise<{ release(): void } | string> {
  const { limits, admits } = services.settings;
  if (!admits(address)) return "Connections from your address are not allowed.";
  if (services.settings.bans && (await services.state.isBanned(networkOf(address)))) return BANNED;
  const slot = await takePlaces(services, [
    { key: ALL_CONNECTIONS, limit: limits.connections },
    { key: `address:${address}`, limit: limits.connectionsPerIp },
  ]);
  if (slot.granted) return slot;
  return `Too many connections${slot.key === ALL_CONNECTIONS ? "" : " from the same IP address"}; try again later.`;
}

/** Holds a new connection against the limits. One that gets no slot is told so and closed. */
export async function admit(services: Services, socket: Socket, implicitTls: boolean): Promise<Admitted | undefined> {
  const origin = await originOf(services, socket);
  if (!origin) return void socket.destroy();
  const { address } = origin;

  const slot = await takeSlot(services, address);
  if (typeof slot !== "string") return { origin, slot };

  services.logger.warn({ address, reason: slot }, "Connection refused");
  // Explaining under implicit TLS would cost a handshake, just when there is no room.
  if (implicitTls) socket.destroy();
  else services.farewells.say(socket, Buffer.from(formatReply(reply(421, slot))));
  return undefined;
}
