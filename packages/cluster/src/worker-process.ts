import type { Worker } from "node:cluster";
import type { SharedState } from "@hawser/server";
import type { Socket } from "node:net";
import type { SocketHandle } from "./balance.js";
import { forkFor } from "./fork.js";
import { isOurs, type Address, type Assignment, type ToPrimary, type ToWorker } from "./messages.js";
import { Questions, type Answerer } from "./questions.js";
import { stateHost } from "./state-host.js";

// Beyond its drain time, for a worker to clean up before it is killed.
const KILL_GRACE = 7000;
const EXIT_TIME = 3000;
const MAX_TIMER = 2 ** 31 - 1;

// Silence is counted in pings, not in time, so that a primary that was itself held up blames nobody.
const PINGS_PER_TIMEOUT = 5;

export interface WorkerOptions {
  readonly state: SharedState;
  readonly hangTimeout: number;
  readonly answer: Answerer;
}

/** What a worker needs of the others. */
export interface Peers {
  onLoadChange(): void;
  emptiest(): WorkerProcess | undefined;
}

/** The primary's handle on one worker, from fork to exit. */
export class WorkerProcess {
  /** Rejects if the worker fails or exits before it listens. */
  readonly listening: Promise<readonly Address[]>;
  /** Resolves to the exit code or the signal. */
  readonly exited: Promise<string>;
  readonly #worker: Worker;
  readonly #killTimers: NodeJS.Timeout[] = [];
  readonly #awaitingUpdate: (() => void)[] = [];
  #assignment: Assignment;
  #started = false;
  #gone = false;
  #listens = false;
  #unansweredPings = 0;
  readonly #questions: Questions;
  #ahead = false;
  #onEnd: (cause: string) => void = () => {};
  retiring = false;
  load = 0;

  constructor(assignment: Assignment, { state, hangTimeout, answer }: WorkerOptions, peers: Peers) {
    this.#assignment = assignment;
    this.#questions = new Questions((message) => this.#send(message), answer);
    const { worker, ready } = forkFor(assignment.module, assignment.env);
    this.#worker = worker;
    void ready.then(() => {
      this.#started = true;
      // Over the channel, since arguments and the environment can be read by other processes.
      this.#send({ hawser: "start", ...this.#assignment });
    });
    const host = stateHost(state, (answers) => this.#send({ hawser: "state", answers }));

    const pings =
      hangTimeout > 0
        ? setInterval(() => this.#ping(), Math.min(hangTimeout / PINGS_PER_TIMEOUT, MAX_TIMER))
        : undefined;

    this.exited = new Promise<string>((resolve) => {
      this.#onEnd = resolve;
      worker.once("exit", (code, signal) =>
        resolve(this.#unansweredPings > PINGS_PER_TIMEOUT ? "it hung" : (signal ?? `exit code ${code}`)),
      );
      // A fork that fails has no exit. Other errors are writes to a worker that is dying.
      worker.on("error", (error) => worker.process.pid === undefined && resolve(error.message));
    }).finally(() => {
      this.#gone = true;
      this.#killTimers.forEach(clearTimeout);
      for (const resolve of this.#awaitingUpdate.splice(0)) resolve();
      clearInterval(pings);
      this.#questions.close();
      host.close();
    });

    this.listening = new Promise((resolve, reject) => {
      void this.exited.then((cause) => reject(new Error(`A worker ended before it listened (${cause}).`)));
      worker.on("message", (received, handle: unknown) => {
        if (!isOurs(received)) return;
        const message = received as ToPrimary;
        this.#unansweredPings = 0;
        if (message.hawser === "pong") return;
        if (message.hawser === "question" || message.hawser === "answer") return void this.#questions.receive(message);
        if (message.hawser === "handover") return (peers.emptiest() ?? this).#take(message, handle as SocketHandle);
        if (message.hawser === "load") {
          this.load = message.load;
          return peers.onLoadChange();
        }
        if (message.hawser === "state") return host.receive(message.requests);
        if (message.hawser === "updated") return this.#awaitingUpdate.shift()?.();
        if (message.hawser === "listening") {
          this.#listens = true;
          return resolve(message.addresses);
        }
        if (message.hawser === "failed") {
          reject(Object.assign(new Error(message.failure.message), message.failure));
          this.#kill();
        }
      });
    });
  }

  /** Whether a signal from elsewhere ended it, such as the kernel's when memory is short. */
  get wasKilled(): boolean {
    return this.#worker.process.signalCode !== null && !this.#worker.process.killed;
  }

  get pid(): number | undefined {
    return this.#worker.process.pid;
  }

  /** One that has missed a ping may be hung, and gets nobody else's connections. */
  get takesConnections(): boolean {
    return this.#listens && !this.retiring && this.#unansweredPings <= 1;
  }

  setAhead(ahead: boolean): void {
    if (ahead !== this.#ahead) this.#send({ hawser: "ahead", ahead: (this.#ahead = ahead) });
  }

  async update(data: unknown): Promise<void> {
    this.#assignment = { ...this.#assignment, data };
    if (!this.#started || this.#gone) return;
    this.#send({ hawser: "update", data });
    await new Promise<void>((resolve) => this.#awaitingUpdate.push(resolve));
  }

  async ask(question: unknown, patience: number): Promise<unknown> {
    if (!this.#listens) return undefined;
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise((resolve) => (timer = setTimeout(resolve, patience)));
    return Promise.race([this.#questions.ask(question).catch(() => {}), silence]).finally(() => clearTimeout(timer));
  }

  /** It takes no more connections, and ends when its clients have left. */
  retire(patience: number): void {
    this.retiring = true;
    if (this.#listens) this.#send({ hawser: "retire", patience: Math.min(patience, MAX_TIMER) });
    else
      void this.listening.then(
        () => this.retire(patience),
        () => {},
      );
  }

  async close(drain: number): Promise<void> {
    if (this.#gone) return;
    if (this.#started) this.#send({ hawser: "close", drain });
    else this.#kill();
    this.#killTimers.push(setTimeout(() => this.#kill(), Math.min(drain + KILL_GRACE, MAX_TIMER)));
    await this.exited;
  }

  #send(message: ToWorker): void {
    if (this.#worker.isConnected()) this.#worker.send(message, () => {});
  }

  #take(message: ToWorker, handle: SocketHandle): void {
    this.#worker.send(message, handle as unknown as Socket, () => handle.close());
  }

  #ping(): void {
    if (!this.#started) return;
    if (++this.#unansweredPings > PINGS_PER_TIMEOUT) this.#kill();
    else this.#send({ hawser: "ping" });
  }

  #kill(): void {
    const child = this.#worker.process;
    if (child.killed || this.#gone) return;
    child.kill("SIGKILL");
    // A thread in a call to a dead disk keeps the process from ending, though none of its code runs again.
    const giveUp = () => {
      child.unref();
      if (child.connected) child.disconnect();
      this.#onEnd("it hung");
    };
    this.#killTimers.push(setTimeout(giveUp, EXIT_TIME));
  }
}
