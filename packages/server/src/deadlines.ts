// Nearly every time limit is cancelled or put off long before it is due. For that, a mark that the next tick reads is far
// cheaper than a timer of Node's.
import { AsyncResource } from "node:async_hooks";

const TICKS_PER_LIMIT = 32;
const LONGEST_TICK = 500;

/** A time limit that is running. It is never early, and two ticks late at most. */
export class Deadline {
  readonly #clock: Clock;
  readonly expire: () => void;
  /** `Infinity` until the next tick has read the time. */
  due = Infinity;
  /** Its place in the clock's list, or -1 once it has expired or been cancelled. */
  place = -1;

  constructor(clock: Clock, expire: () => void) {
    this.#clock = clock;
    this.expire = expire;
    clock.add(this);
  }

  /** Starts it afresh, also after it has expired. */
  refresh(): void {
    this.due = Infinity;
    if (this.place < 0) this.#clock.add(this);
  }

  cancel(): void {
    if (this.place >= 0) this.#clock.remove(this);
  }
}

/** Ticks for all the limits of one length. */
class Clock {
  readonly #limit: number;
  readonly #scope: AsyncResource;
  readonly #running: Deadline[] = [];
  #timer: NodeJS.Timeout | undefined;
  #lingers = true;

  constructor(limit: number, scope: AsyncResource) {
    this.#limit = limit;
    this.#scope = scope;
  }

  add(deadline: Deadline): void {
    deadline.place = this.#running.push(deadline) - 1;
    if (!this.#timer) this.#scope.runInAsyncScope(() => this.#start());
  }

  remove(deadline: Deadline): void {
    const last = this.#running.pop();
    if (last && last !== deadline) this.#running[(last.place = deadline.place)] = last;
    deadline.place = -1;
    if (!this.#lingers) this.#stopIfIdle();
  }

  stopLingering(): void {
    this.#lingers = false;
    this.#stopIfIdle();
  }

  #start(): void {
    const tick = Math.min(LONGEST_TICK, Math.ceil(this.#limit / TICKS_PER_LIMIT));
    this.#timer = setInterval(() => this.#advance(), tick);
  }

  #advance(): void {
    const now = performance.now();
    for (const deadline of this.#running) if (deadline.due === Infinity) deadline.due = now + this.#limit;
    for (const deadline of this.#running.filter(({ due }) => due <= now)) {
      // One that expired before it may have cancelled or refreshed it.
      if (deadline.place < 0 || deadline.due > now) continue;
      this.remove(deadline);
      deadline.expire();
    }
    this.#stopIfIdle();
  }

  #stopIfIdle(): void {
    if (this.#running.length > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

/** One server's time limits. They should have few different lengths. */
export class Deadlines {
  readonly #clocks = new Map<number, Clock>();
  // Otherwise all would expire in the asynchronous context of whichever connection started the clock.
  readonly #scope = new AsyncResource("FtpDeadlines");
  #closed = false;

  /** None where the limit is turned off. */
  after(milliseconds: number, expire: () => void): Deadline | undefined {
    if (!(milliseconds > 0 && milliseconds < Infinity)) return undefined;
    return new Deadline(this.#clocks.get(milliseconds) ?? this.#newClock(milliseconds), expire);
  }

  /** Settles like `work`, or fails once the time is up. The work goes on. */
  orFailAfter<T>(milliseconds: number, work: T | Promise<T>, failure: () => Error): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const deadline = this.after(milliseconds, () => reject(failure()));
      Promise.resolve(work).then(
        (value) => (deadline?.cancel(), resolve(value)),
        (error: unknown) => (deadline?.cancel(), reject(error)),
      );
    });
  }

  /** From now on, no timer outlasts its limits. */
  close(): void {
    this.#closed = true;
    for (const clock of this.#clocks.values()) clock.stopLingering();
  }

  #newClock(milliseconds: number): Clock {
    const clock = new Clock(milliseconds, this.#scope);
    if (this.#closed) clock.stopLingering();
    this.#clocks.set(milliseconds, clock);
    return clock;
  }
}
