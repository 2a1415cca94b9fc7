import { once } from "node:events";
import { createServer, type Server, type Socket } from "node:net";
import type { ListenOptions } from "./options.js";

const BACKLOG = 4096;
// Keep-alive stops a NAT from forgetting the control connection during a long transfer.
const KEEP_ALIVE_DELAY = 60_000;

/** Makes a socket that was accepted elsewhere like one of our own. */
export function adopt(socket: Socket): Socket {
  socket.allowHalfOpen = true;
  return socket.pause().setNoDelay().setKeepAlive(true, KEEP_ALIVE_DELAY);
}

/** Resolves to a listening socket whose connections reach `accept` paused and half-open. */
export async function openListener(options: ListenOptions, accept: (socket: Socket) => void): Promise<Server> {
  const { host, port = 2121, socket: existing } = options;
  if (existing && !("fd" in existing)) {
    existing.on("connection", (socket) => accept(adopt(socket)));
    if (!existing.listening) await once(existing, "listening");
    return existing;
  }
  const socketOptions = { noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_DELAY };
  const listener = createServer({ ...socketOptions, allowHalfOpen: true, pauseOnConnect: true }, accept);
  await once(listener.listen({ ...(existing ?? { host, port }), backlog: BACKLOG }), "listening");
  return listener;
}
