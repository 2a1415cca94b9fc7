import { isMainThread } from "node:worker_threads";
import { koffi, libc, optional, systemError, type Libc } from "./libc.js";
import { OPEN } from "./linux.js";

const CONTROL = { add: 1, remove: 2, change: 3 };
const INTEREST = { readable: 1, writable: 4 };
// struct epoll_event, in words of 32 bits. Only x64 packs it.
const EVENT = process.arch === "x64" ? { size: 3, descriptor: 1 } : { size: 4, descriptor: 2 };
const EVENTS_PER_TURN = 1024;

/** Tells which sockets are ready, many in one callback from the event loop. */
export interface Poller {
  /**
   * Calls the listener in every turn in which the socket is ready, has ended or has failed, and now and then without
   * cause. It replaces an earlier watch.
   */
  watch(socket: number, until: "readable" | "writable", listener: () => void): void;
  /** Must come before the socket is closed. */
  unwatch(socket: number): void;
  close(): void;
}

function bind(c: Libc, poll: NonNullable<ReturnType<typeof koffi>>["node"]["poll"]): () => Poller | undefined {
  const create = c.declare("int epoll_create1(int)");
  const control = c.declare("int epoll_ctl(int, int, int, uintptr_t)");
  const wait = c.declare("int epoll_wait(int, uintptr_t, int, int)");
  const close = c.declare("int close(int)");
  // The first event is the one that we hand to the kernel.
  const events = new Int32Array(new ArrayBuffer((1 + EVENTS_PER_TURN) * EVENT.size * 4));
  const eventsAt = Number(c.addressOf(Buffer.from(events.buffer)));

  return () => {
    const epoll = create(OPEN.CLOEXEC);
    if (epoll < 0) return undefined;
    const listeners: ((() => void) | undefined)[] = [];
    let watched = 0;
    let closed = false;
    function callListeners(): void {
      const count = closed ? 0 : wait(epoll, eventsAt + EVENT.size * 4, EVENTS_PER_TURN, 0);
      for (let at = 1; at <= count; at++) listeners[events[at * EVENT.size + EVENT.descriptor] ?? 0]?.();
    }
    // koffi calls back outside Node's own scope, where exceptions are lost and some of Node's calls abort the process.
    const handle = poll(epoll, { readable: true }, () => void setImmediate(callListeners));
    handle.unref();
    return {
      watch(socket, until, listener) {
        events[0] = INTEREST[until];
        events[EVENT.descriptor] = socket;
        if (control(epoll, listeners[socket] ? CONTROL.change : CONTROL.add, socket, eventsAt) < 0) {
          throw systemError("epoll_ctl", c.errno());
        }
        if (!listeners[socket] && ++watched === 1) handle.ref();
        listeners[socket] = listener;
      },
      unwatch(socket) {
        if (!listeners[socket]) return;
        listeners[socket] = undefined;
        if (--watched === 0) handle.unref();
        control(epoll, CONTROL.remove, socket, 0);
      },
      close() {
        if (closed) return;
        closed = true;
        listeners.length = 0;
        handle.close();
        close(epoll);
      },
    };
  };
}

const opener = optional(() => {
  const [c, ffi] = [libc(), koffi()];
  // A thread that ends with one of koffi's polls open takes the whole process down.
  return c && ffi && isMainThread ? bind(c, ffi.node.poll) : undefined;
});

/** It keeps the process alive while it watches. `undefined` on a thread, or without native calls or a free descriptor. */
export const openPoller = (): Poller | undefined => opener()?.();
