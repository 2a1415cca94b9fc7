import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Deadlines } from "./deadlines.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test.for([1, 100, 333, 2000, 300_000])("a limit of %i ms is never early, and two ticks late at most", (limit) => {
  const deadlines = new Deadlines();
  const tick = Math.min(500, Math.ceil(limit / 32));
  const taken = [];
  for (let count = 0; count < 5; count++) {
    const start = Date.now();
    deadlines.after(limit, () => taken.push(Date.now() - start));
    vi.advanceTimersByTime(Math.ceil(tick / 3));
  }
  vi.advanceTimersByTime(limit + 3 * tick);
  expect(taken).toHaveLength(5);
  expect(Math.min(...taken)).toBeGreaterThanOrEqual(limit);
  expect(Math.max(...taken)).toBeLessThanOrEqual(limit + 2 * tick);
  expect(vi.getTimerCount()).toBe(0);
});

test("ticks that come late do not stretch a limit", () => {
  const [expire, now] = [vi.fn(), vi.spyOn(performance, "now")];
  new Deadlines().after(3200, expire);
  for (const time of [1000, 2500, 4200]) {
    expect(expire).not.toHaveBeenCalled();
    now.mockReturnValue(time);
    vi.advanceTimersToNextTimer();
  }
  now.mockRestore();
  expect(expire).toHaveBeenCalledOnce();
});

test("refreshing puts a limit off, and starts one again that has expired", () => {
  const expire = vi.fn();
  const deadline = new Deadlines().after(320, expire);
  vi.advanceTimersByTime(300);
  deadline.refresh();
  vi.advanceTimersByTime(300);
  expect(expire).toHaveBeenCalledTimes(0);
  vi.advanceTimersByTime(1000);
  deadline.refresh();
  vi.advanceTimersByTime(1000);
  expect(expire).toHaveBeenCalledTimes(2);
});

test("a limit can be cancelled twice, and by one that expires in the same tick", () => {
  const deadlines = new Deadlines();
  const expired = [];
  const all = [0, 1, 2, 3].map((at) =>
    deadlines.after(100, () => {
      expired.push(at);
      all[3 - at].cancel();
    }),
  );
  all[1].cancel();
  all[1].cancel();
  vi.advanceTimersByTime(200);
  expect(expired.sort((a, b) => a - b)).toEqual([0, 2]);
});

test("0 turns a limit off, and after closing no timer outlasts its limits", () => {
  const deadlines = new Deadlines();
  expect(deadlines.after(0, vi.fn())).toBeUndefined();
  deadlines.after(1000, vi.fn()).cancel();
  const running = deadlines.after(5000, vi.fn());
  deadlines.close();
  expect(vi.getTimerCount()).toBe(1);
  running.cancel();
  expect(vi.getTimerCount()).toBe(0);
});
