import { Lane } from "@hawser/pool";
import { Mailbox } from "./mailbox.js";
import type { DiskBatch, DiskResult } from "./task.js";

/** One pool task that serves the mailbox. */
interface Service {
  readonly ended: Promise<DiskResult[] | undefined>;
  /** It has failed, or has returned results that did not fit. */
  brokeOff: boolean;
}

/** The event loop's handle on one pool thread, which runs one batch at a time. */
export class DiskThread {
  readonly #lane: Lane<DiskBatch | SharedArrayBuffer, DiskResult[] | undefined>;
  #mailbox: Mailbox | undefined;
  #service: Service | undefined;

  constructor(kept: boolean) {
    // The built file, whether this module runs from src or from dist.
    const module = new URL("../../dist/disk/thread.js", import.meta.url);
    // A batch may queue behind a service that is just ending.
    this.#lane = new Lane({ module, threads: 1, maxQueue: 1, keepThreads: kept });
  }

  /** With `isJson`, arguments and results are bytes or survive JSON. */
  async run(batch: DiskBatch, isJson: boolean): Promise<DiskResult[]> {
    const mailbox = isJson ? (this.#mailbox ??= new Mailbox()) : undefined;
    if (!mailbox?.putBatch(batch)) {
      this.#mailbox?.close();
      this.#service = undefined;
      // A view would take its whole buffer along.
      const tasks = batch.tasks.map((task) => (task.bytes ? { ...task, bytes: new Uint8Array(task.bytes) } : task));
      return (await this.#lane.run({ ...batch, tasks })) ?? [];
    }
    const service = (mailbox.ask() && this.#service) || this.#serve(mailbox);
    // The thread's signal for the last answer can come so late that it wakes this wait.
    while (!mailbox.answered) await mailbox.whenAnswered();
    return service.brokeOff ? ((await service.ended) ?? []) : mailbox.takeResults();
  }

  #serve(mailbox: Mailbox): Service {
    const service: Service = { ended: this.#lane.run(mailbox.memory), brokeOff: false };
    const breakOff = () => {
      service.brokeOff = true;
      if (this.#service === service) mailbox.close();
    };
    service.ended.then((results) => results && breakOff(), breakOff);
    return (this.#service = service);
  }
}
