import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { expect } from "vitest";
import { startHawser } from "../support/hawser.js";
import { eventually } from "../support/waiting.js";

export function descriptorsOf(pid) {
  return readdirSync(`/proc/${pid}/fd`).flatMap((number) => {
    try {
      return [{ number: Number(number), target: readlinkSync(`/proc/${pid}/fd/${number}`) }];
    } catch {
      return [];
    }
  });
}

function connectionsOf(pid, listening) {
  return descriptorsOf(pid).filter(({ target }) => target.startsWith("socket:") && !listening.has(target)).length;
}

/** Idle passive listeners are kept on purpose. */
function listenersOf(pid) {
  const rows = readFileSync(`/proc/${pid}/net/tcp`, "utf8").split("\n");
  const fields = rows.map((row) => row.trim().split(/\s+/));
  return new Set(fields.filter((row) => row[3] === "0A").map((row) => `socket:[${row[9]}]`));
}

/** Adds `worker`, and `expectUnharmed`: the same worker runs, and holds only the `sessions` that are still open. */
export function watched(server, home) {
  const [worker] = server.workers();
  const held = () => ({
    connections: connectionsOf(worker, listenersOf(worker)),
    files: descriptorsOf(worker).filter(({ target }) => target.startsWith(home)).length,
  });
  const { connections } = held();
  async function expectUnharmed({ sessions = 1, files = 0 } = {}) {
    expect(server.workers()).toEqual([worker]);
    await eventually(() => expect(held()).toEqual({ connections: connections + sessions, files }));
    expect(server.stderr).toBe("");
  }
  return Object.assign(server, { worker, expectUnharmed });
}

/** The built command with one worker, which may write. */
export async function startWatched(flags = [], options = {}) {
  const server = await startHawser(["-w", "--workers", 1, ...flags], options);
  return watched(server, server.home);
}
