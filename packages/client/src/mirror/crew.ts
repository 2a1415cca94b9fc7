import type { Session } from "../connection/session.js";

export type Task = (session: Session) => Promise<void>;

/** Works through tasks, which may add more, on up to `size` connections. A task that throws stops the work. */
export class Crew {
  readonly size: number;
  readonly #first: Session;
  readonly #idle: Session[];
  readonly #hired: Session[] = [];
  readonly #tasks: Task[] = [];
  readonly #busy = new Set<Promise<void>>();
  #vacancies: number;
  #failure: { error: unknown } | undefined;

  constructor(first: Session, size: number) {
    this.size = size;
    this.#first = first;
    this.#idle = [first];
    this.#vacancies = size - 1;
  }

  get stopped(): boolean {
    return this.#failure !== undefined;
  }

  add(task: Task): void {
    this.#tasks.push(task);
    this.#assign();
  }

  async finish(): Promise<void> {
    while (this.#busy.size > 0) await Promise.all(this.#busy);
    await Promise.all(this.#hired.map((session) => session.close()));
    if (this.#failure) throw this.#failure.error;
  }

  #assign(): void {
    while (!this.#failure && this.#tasks.length > 0) {
      const session = this.#idle.pop();
      // The newest first, which keeps the queue as short as the tree is deep and wide, not as large.
      const task = session && this.#tasks.pop();
      if (session && task) this.#track(task(session).then(() => void this.#idle.push(session)));
      else if (this.#vacancies-- > 0) return this.#track(this.#hire());
      else return;
    }
  }

  async #hire(): Promise<void> {
    const session = this.#first.sibling();
    try {
      await session.open();
      this.#hired.push(session);
      this.#idle.push(session);
    } catch {
      // The server allows no more, and the others do the work.
      this.#vacancies = 0;
      session.destroy();
    }
  }

  #track(work: Promise<void>): void {
    const tracked = work
      .catch((error: unknown) => void (this.#failure ??= { error }))
      .then(() => {
        this.#busy.delete(tracked);
        this.#assign();
      });
    this.#busy.add(tracked);
  }
}
