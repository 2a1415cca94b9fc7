// Nearly every time limit is cancelled or put off long before it is due. For that, a count of ticks is far cheaper
// than a timer of Node's.

const TICKS_PER_LIMIT = 32;
const LONGEST_TICK = 500;

/** A time limit that is running. It is never early, and less than two ticks late. */
export class Deadline {
  readonly #clock: Clock;
  readonly expire: () => void;
  due: number;
  /** Its place in the clock's list, or -1 once it has expired or been cancelled. */
  place = -1;

  constructor(clock: Clock, expire: () => void) {
    this.#clock = clock;
    this.expire = expire;
    this.due = clock.nextDue;
    clock.add(this);
  }

  /** Starts it afresh, also after it has expired. */
  refresh(): void {
    this.due = this.#clock.nextDue;
    if (this.place < 0) this.#clock.add(this);
  }

  cancel(): void {
    if (this.place >= 0) this.#clock.remove(this);
  }
}

/** Ticks for all the limits of one length. */
class Clock {
  readonly #tick: number;
  readonly #ticksPerLimit: number;
  readonly #running: Deadline[] = [];
  #timer: NodeJS.Timeout | undefined;
  #ticks = 0;
  #lingers = true;

  constructor(milliseconds: number) {
    this.#tick = Math.min(LONGEST_TICK, Math.ceil(milliseconds / TICKS_PER_LIMIT));
    this.#ticksPerLimit = Math.ceil(milliseconds / this.#tick) + 1;
  }

  get nextDue(): number {
    return this.#ticks + this.#ticksPerLimit;
  }

  add(deadline: Deadline): void {
    deadline.place = this.#running.push(deadline) - 1;
    this.#timer ??= setInterval(() => this.#advance(), this.#tick);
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

  #advance(): void {
    const now = ++this.#ticks;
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
    const clock = new Clock(milliseconds);
    if (this.#closed) clock.stopLingering();
    this.#clocks.set(milliseconds, clock);
    return clock;
  }
}
