import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Watchdog } from "./watchdog.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function watching(timeout) {
  const expire = vi.fn();
  const watchdog = new Watchdog(timeout, expire);
  watchdog.watch(timeout);
  return { watchdog, expire };
}

test.each([
  [1600, 200],
  [60_000, 1000],
])("%i ms of silence expire once, never early and at most %i ms late", (timeout, late) => {
  const { watchdog, expire } = watching(timeout);
  vi.advanceTimersByTime(timeout - 1);
  watchdog.feed();
  vi.advanceTimersByTime(timeout - 1);
  expect(expire).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1 + late);
  expect([expire.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test("a busy event loop does not stretch the timeout", () => {
  const { expire } = watching(1600);
  vi.advanceTimersToNextTimer();
  vi.spyOn(performance, "now").mockReturnValueOnce(performance.now() + 1600);
  vi.advanceTimersToNextTimer();
  expect(expire).toHaveBeenCalledOnce();
});

test("at rest it gives up its timer without expiring", () => {
  const { watchdog, expire } = watching(1600);
  watchdog.rest();
  vi.advanceTimersByTime(5000);
  expect([expire.mock.calls.length, vi.getTimerCount()]).toEqual([0, 0]);
});
