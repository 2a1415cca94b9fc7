import { once } from "node:events";
import { createServer, type Server, type Socket } from "node:net";
import type { ListenOptions } from "../options.js";
import type { Acceptor } from "./acceptor.js";
import type { Accepted } from "./bare-socket.js";

const BACKLOG = 4096;
// Keep-alive stops a NAT from forgetting the control connection during a long transfer.
const KEEP_ALIVE_DELAY = 60_000;

/** Makes a socket that was accepted elsewhere like one of our own. */
export function adopt(socket: Socket): Socket {
  socket.allowHalfOpen = true;
  return socket.pause().setNoDelay().setKeepAlive(true, KEEP_ALIVE_DELAY);
}

/** Resolves to a listening socket whose connections reach `accept` unread and half-open. */
export async function openListener(
  options: ListenOptions,
  acceptor: Acceptor,
  accept: (socket: Accepted) => void,
): Promise<Server> {
  const { host, port = 2121, socket: existing } = options;
  if (existing && !("fd" in existing)) {
    existing.on("connection", (socket) => accept(adopt(socket)));
    if (!existing.listening) await once(existing, "listening");
    return existing;
  }
  const socketOptions = { noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_DELAY };
  const listener = createServer({ ...socketOptions, allowHalfOpen: true, pauseOnConnect: true });
  await once(listener.listen({ ...(existing ?? { host, port }), backlog: BACKLOG }), "listening");
  // An inherited socket may hold connections from before our options were set on it.
  if (existing) listener.on("connection", accept);
  else acceptor.attach(listener, { keepAlive: KEEP_ALIVE_DELAY }, accept);
  return listener;
}
