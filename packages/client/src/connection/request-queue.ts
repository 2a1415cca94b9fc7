import { BOUNDS, type Reply } from "@hawser/protocol";

/** What is to be sent on a control connection, and what becomes of the replies. */
export interface Request {
  /** None for the greeting. */
  readonly lines: readonly string[];
  /** Milliseconds of silence to put up with, once its reply is the next. */
  timeout: number;
  /** It is sent only when all before it have been answered. */
  readonly waits?: boolean;
  /** Nothing is sent behind it until it has been answered. */
  readonly blocks?: boolean;
  /** Called when its turn has come. `false` drops it. */
  onTurn?(): boolean;
  onSent?(): void;
  /** `true` if this was its last reply. */
  take(reply: Reply): boolean;
  fail(error: unknown): void;
}

interface Wire {
  /** Whether a command may be sent before the last one's reply. */
  batches(): boolean;
  write(lines: readonly string[]): void;
  /** `Infinity` when no reply is due. */
  expectReplyWithin(timeout: number): void;
}

/** Sends requests in order, and gives each reply to the oldest that has been sent. */
export class RequestQueue {
  readonly #wire: Wire;
  readonly #unsent: Request[] = [];
  readonly #sent: Request[] = [];
  readonly #outgoing: string[] = [];
  #scheduled = false;
  #passedOver = 0;
  /** Whether the replies that are due belong to commands that went out together. */
  batched = false;

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  /** Whether a reply has come that nobody asked for, since the last command. */
  get hasStrays(): boolean {
    return this.#passedOver > 0;
  }

  add(request: Request, { first = false } = {}): void {
    if (first) this.#unsent.unshift(request);
    else this.#unsent.push(request);
    this.#schedule();
  }

  /** Sends it whatever is running. */
  addNow(request: Request): void {
    this.#sent.push(request);
    this.sendUnanswered(...request.lines);
  }

  sendUnanswered(...lines: string[]): void {
    this.#outgoing.push(...lines);
    this.#schedule();
  }

  /** `false` if it has been sent. */
  withdraw(request: Request): boolean {
    const at = this.#unsent.indexOf(request);
    if (at >= 0) this.#unsent.splice(at, 1);
    return at >= 0;
  }

  /** Stops waiting for the replies to what has been sent. */
  forgetSent(): void {
    this.#sent.length = 0;
  }

  deliver(reply: Reply): void {
    const request = this.#sent[0];
    if (request?.take(reply)) {
      this.#sent.shift();
      this.#passedOver = 0;
      this.#schedule();
    } else if (++this.#passedOver >= BOUNDS.strayReplies) {
      throw new Error(`The server sends ${request ? "preliminary replies without end" : "replies unasked"}.`);
    }
    this.retime();
  }

  /** To be called when a request's timeout has changed. */
  retime(): void {
    this.#wire.expectReplyWithin(this.#sent[0]?.timeout ?? Infinity);
  }

  failAll(errorFor: (request: Request) => unknown): void {
    this.#outgoing.length = 0;
    for (const request of [...this.#sent.splice(0), ...this.#unsent.splice(0)]) request.fail(errorFor(request));
  }

  // Later, so that commands share a write, and a surplus reply in the same read is not taken for the next command's.
  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => this.#send());
  }

  #send(): void {
    const idle = this.#sent.length === 0;
    if (idle) this.batched = false;
    for (let next = this.#unsent[0]; next && this.#maySend(next); next = this.#unsent[0]) {
      this.#unsent.shift();
      if (next.onTurn?.() === false) continue;
      if (this.#sent.length > 0) this.batched = true;
      else this.#passedOver = 0;
      this.addNow(next);
      next.onSent?.();
    }
    this.#scheduled = false;
    if (this.#outgoing.length > 0) this.#wire.write(this.#outgoing.splice(0));
    if (idle) this.retime();
  }

  #maySend(request: Request): boolean {
    if (this.#sent.length === 0) return true;
    return !request.waits && this.#wire.batches() && !this.#sent.some(({ blocks }) => blocks);
  }
}
