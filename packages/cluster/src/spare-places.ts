import type { Admission, Claim, SharedState } from "@hawser/server";

// Shorter than the second chance that the server gives a connection that finds no place.
const SPARE_TIME = 15;
// Under a smaller limit, a place that lies idle would be missed too often.
const SMALLEST_LIMIT = 1000;

type Place = Extract<Admission, { granted: true }>;

/** Keeps a released place for a moment, so that under a stream of connections the next one needs no round trip. */
export function keepingSpares(acquire: SharedState["acquire"]): SharedState["acquire"] {
  const spares = new Map<string, { place: Place; since: number }[]>();
  let timer: NodeJS.Timeout | undefined;

  function giveBack(): void {
    const oldest = performance.now() - SPARE_TIME / 2;
    for (const [name, kept] of spares) {
      while (kept[0] && kept[0].since <= oldest) kept.shift()?.place.release();
      if (kept.length === 0) spares.delete(name);
    }
    timer = spares.size > 0 ? timer?.refresh() : undefined;
  }

  function lend(name: string, place: Place): Place {
    let released = false;
    function release(): void {
      if (released) return;
      released = true;
      const kept = spares.get(name) ?? [];
      spares.set(name, kept);
      kept.push({ place, since: performance.now() });
      timer ??= setTimeout(giveBack, SPARE_TIME / 2).unref();
    }
    return { granted: true, release };
  }

  return async (claims: readonly Claim[]) => {
    const [claim] = claims;
    if (!claim || claims.length > 1 || claim.limit < SMALLEST_LIMIT) return acquire(claims);
    const name = `${claim.limit} ${claim.key}`;
    const admission = spares.get(name)?.pop()?.place ?? (await acquire(claims));
    return admission.granted ? lend(name, admission) : admission;
  };
}
