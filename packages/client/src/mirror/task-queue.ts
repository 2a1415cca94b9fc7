import { deferred } from "../connection/waiting.js";

type Task = () => Promise<void>;

// Directories are listed ahead of the files, until this many files wait.
const LOOK_AHEAD = 2000;

/** Runs a bounded number of tasks at once. Tasks may add more, and must not throw. */
export class TaskQueue {
  readonly #limit: number;
  readonly #directories: Task[] = [];
  readonly #files: Task[] = [];
  #running = 0;
  #idle = deferred<void>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(kind: "directory" | "file", task: Task): void {
    (kind === "directory" ? this.#directories : this.#files).push(task);
    this.#start();
  }

  async idle(): Promise<void> {
    if (this.#running > 0) await this.#idle.promise;
  }

  // The newest first, which keeps the queues as short as the tree is deep and wide, not as large.
  #start(): void {
    while (this.#running < this.#limit) {
      const task = (this.#files.length < LOOK_AHEAD ? this.#directories.pop() : undefined) ?? this.#files.pop();
      if (!task) break;
      this.#running++;
      void task().then(() => this.#finish());
    }
  }

  #finish(): void {
    this.#running--;
    this.#start();
    if (this.#running > 0) return;
    this.#idle.resolve();
    this.#idle = deferred();
  }
}
