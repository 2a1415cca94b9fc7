import type { Socket } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { formatReply, plainAddress } from "@hawser/protocol";
import { reply } from "../replies.js";
import type { Services } from "../services.js";
import type { Admission, Claim } from "../state/shared-state.js";

const ALL_CONNECTIONS = "connections";
// A client that closes and reconnects at once can arrive before its old slot is back, from another worker above all.
const SECOND_CHANCE_DELAY = 30;

export interface Admitted {
  readonly address: string;
  readonly localAddress: string;
  release(): void;
}

async function takeSlot({ settings, state }: Services, address: string): Promise<Admission> {
  const claims: Claim[] = [
    { key: ALL_CONNECTIONS, limit: settings.limits.connections },
    { key: `address:${address}`, limit: settings.limits.connectionsPerIp },
  ].filter(({ limit }) => limit > 0);
  if (claims.length === 0) return { granted: true, release() {} };
  const admission = await state.acquire(claims);
  if (admission.granted) return admission;
  await delay(SECOND_CHANCE_DELAY);
  return state.acquire(claims);
}

/** Holds a new connection against the limits. One that gets no slot is told so and closed. */
export async function admit(services: Services, socket: Socket, implicitTls: boolean): Promise<Admitted | undefined> {
  // An error closes the socket, and its owner acts on that.
  socket.on("error", () => {});
  const { remoteAddress, localAddress } = socket;
  // It was reset before we came to it.
  if (remoteAddress === undefined || localAddress === undefined) return void socket.destroy();
  const address = plainAddress(remoteAddress);

  const slot = await takeSlot(services, address);
  if (slot.granted) return { address, localAddress: plainAddress(localAddress), release: () => slot.release() };

  const reason =
    slot.key === ALL_CONNECTIONS ? "Too many connections" : "Too many connections from the same IP address";
  services.logger.warn({ address, reason }, "Connection refused");
  // Explaining under implicit TLS would cost a handshake, just when there is no room.
  if (implicitTls) socket.destroy();
  else services.farewells.say(socket, Buffer.from(formatReply(reply(421, `${reason}; try again later.`))));
  return undefined;
}
