// The kernel gives a connection to whichever worker asks first, which can leave one with most of them.
// A worker that is well ahead passes new ones on through the primary, as node:cluster's round robin does with all.
import { Socket, type SocketConstructorOpts } from "node:net";
import type { Server } from "@hawser/server";

const REPORT_STEP = 16;
const TOLERATED = { connections: 3 * REPORT_STEP, share: 0.04 };

/** Node's own handle of a socket. A `Socket` would start reading in the primary. */
export interface SocketHandle {
  close(): void;
}

export const isAhead = (load: number, least: number) => load > least * (1 + TOLERATED.share) + TOLERATED.connections;

/** Calls `report` whenever the number of connections has moved by a step. */
export function followLoad(server: Server, report: (load: number) => void): void {
  let [load, reported] = [0, 0];
  function change(by: number): void {
    load += by;
    if (Math.abs(load - reported) >= REPORT_STEP) report((reported = load));
  }
  server.on("connect", () => change(1)).on("disconnect", () => change(-1));
}

export const handleOf = (socket: Socket) => (socket as Socket & { _handle: SocketHandle })._handle;

export const socketOf = (handle: SocketHandle) =>
  new Socket({ handle, pauseOnCreate: true, readable: true, writable: true } as SocketConstructorOpts);
