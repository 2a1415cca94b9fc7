import type { Admission, Claim, SharedState } from "@hawser/server";

// Under a smaller limit, an admission that lies idle would be missed too often.
const SMALLEST_LIMIT = 1000;
const TICK = 7;
// An idle admission goes back sooner than the second chance that the server gives a connection that finds none.
const KEPT_TICKS = 2;
// Unless under half of the limit was in use this short a while ago.
const ROOMY_TIME = 250;
const CROWDED_TIME = 1000;

type Granted = Extract<Admission, { granted: true }>;

interface Spare {
  readonly claim: Claim;
  readonly admission: Granted;
  releasedAt: number;
}

/** Keeps a released admission for a moment, so that under a stream of connections the next one needs no round trip. */
export function cachingAdmissions(acquire: SharedState["acquire"]): SharedState["acquire"] {
  let spares: Spare[] = [];
  let timer: NodeJS.Timeout | undefined;
  let ticks = 0;
  let crowdedAt = -Infinity;
  let roomy = { key: "", until: 0 };

  function giveBack(): void {
    const now = performance.now();
    ticks++;
    const isDue = ({ claim, releasedAt }: Spare) =>
      (claim.key !== roomy.key || now >= roomy.until) && ticks >= releasedAt + KEPT_TICKS;
    for (const spare of spares) if (isDue(spare)) spare.admission.release();
    spares = spares.filter((spare) => !isDue(spare));
    if (spares.length > 0) return;
    clearInterval(timer);
    timer = undefined;
  }

  function lend(spare: Spare): Granted {
    let released = false;
    function release(): void {
      if (released) return;
      released = true;
      spare.releasedAt = ticks;
      spares.push(spare);
      timer ??= setInterval(giveBack, TICK).unref();
    }
    return { granted: true, release };
  }

  async function takeNew(claim: Claim): Promise<Admission> {
    const now = performance.now();
    if (now >= crowdedAt + CROWDED_TIME) {
      // Asking with half the limit tells whether there is room to spare.
      const admission = await acquire([{ key: claim.key, limit: Math.floor(claim.limit / 2) }]);
      roomy = { key: claim.key, until: admission.granted ? now + ROOMY_TIME : 0 };
      if (admission.granted) return lend({ claim, admission, releasedAt: 0 });
      crowdedAt = performance.now();
    }
    const admission = await acquire([claim]);
    return admission.granted ? lend({ claim, admission, releasedAt: 0 }) : admission;
  }

  return (claims) => {
    const claim = claims[0];
    if (!claim || claims.length > 1 || claim.limit < SMALLEST_LIMIT) return acquire(claims);
    const at = spares.findLastIndex(({ claim: { key, limit } }) => key === claim.key && limit === claim.limit);
    const spare = at < 0 ? undefined : spares.splice(at, 1)[0];
    return spare ? Promise.resolve(lend(spare)) : takeNew(claim);
  };
}
