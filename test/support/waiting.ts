import { vi } from "vitest";

/** For states that raise no event, such as a file's size or a closed descriptor. */
export const eventually = (check, timeout = 10_000) => vi.waitFor(check, { timeout, interval: 5 });

export const closed = (socket) => new Promise((resolve) => (socket.closed ? resolve() : socket.once("close", resolve)));

/** A promise, with the function that resolves it. */
export function latch() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { opened, open };
}
