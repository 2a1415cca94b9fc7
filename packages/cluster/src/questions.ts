export type Answerer = (question: unknown) => unknown;

export type QuestionMessage =
  | { readonly hawser: "question"; readonly id: number; readonly question: unknown }
  | { readonly hawser: "answer"; readonly id: number; readonly answer?: unknown; readonly error?: string };

/** One end of the channel between the primary and a worker, over which either may ask the other. */
export class Questions {
  readonly #send: (message: QuestionMessage) => void;
  readonly #answer: Answerer;
  readonly #open = new Map<number, { resolve(answer: unknown): void; reject(error: Error): void }>();
  #lastId = 0;
  #closed = false;

  constructor(send: (message: QuestionMessage) => void, answer: Answerer) {
    this.#send = send;
    this.#answer = answer;
  }

  ask(question: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#open.set(id, { resolve, reject });
      if (this.#closed) this.close();
      else this.#send({ hawser: "question", id, question });
    });
  }

  async receive(message: QuestionMessage): Promise<void> {
    const { id } = message;
    if (message.hawser === "answer") {
      if (message.error === undefined) this.#open.get(id)?.resolve(message.answer);
      else this.#open.get(id)?.reject(new Error(message.error));
      this.#open.delete(id);
      return;
    }
    try {
      this.#send({ hawser: "answer", id, answer: await this.#answer(message.question) });
    } catch (error) {
      this.#send({ hawser: "answer", id, error: error instanceof Error ? error.message : String(error) });
    }
  }

  close(): void {
    this.#closed = true;
    for (const open of this.#open.values()) open.reject(new Error("The other process has ended."));
    this.#open.clear();
  }
}
