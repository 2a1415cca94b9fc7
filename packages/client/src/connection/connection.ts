import { quotedPathIn, type Reply } from "@hawser/protocol";
import { errorFor, malformed, unlessRefused } from "../errors.js";
import type { Settings } from "../options.js";
import { Control } from "./control.js";
import { dial } from "./dial.js";
import type { Knowledge } from "./knowledge.js";
import { ignore } from "./waiting.js";

/** What a new connection must be told, to go on where another one was. */
export interface Restore {
  directory?: string;
  clearData?: boolean;
  clearControl?: boolean;
}

/** A control connection that has logged in, with the state that the server keeps for it. */
export class Connection {
  readonly settings: Settings;
  readonly control: Control;
  readonly knowledge: Knowledge;
  welcome = "";
  protectsData = false;
  /** Stops the running transfer, whose data may outlast its last reply. */
  transfer: AbortController | undefined;
  /** A passive port that was asked for behind the last transfer, and when it was granted. */
  sparePort: { readonly reply: Reply; readonly since: number } | undefined;
  /** How many wait in `inTurn`. */
  waiting = 0;
  #turns: Promise<unknown> = Promise.resolve();
  #type: { readonly value: "A" | "I"; readonly set: Promise<unknown> } | undefined;
  #directory: string | undefined;

  private constructor(settings: Settings, control: Control, knowledge: Knowledge) {
    this.settings = settings;
    this.control = control;
    this.knowledge = knowledge;
  }

  static async open(settings: Settings, knowledge: Knowledge, restore: Restore, signal: AbortSignal) {
    const control = new Control(settings, knowledge, await dial(settings, settings, { signal }));
    const connection = new Connection(settings, control, knowledge);
    const cancel = () => control.destroy();
    signal.addEventListener("abort", cancel);
    try {
      await connection.#greet(signal);
      await connection.#logIn();
      await connection.#negotiate(restore);
      signal.throwIfAborted();
      return connection;
    } catch (error) {
      control.destroy();
      signal.throwIfAborted();
      throw error;
    } finally {
      signal.removeEventListener("abort", cancel);
    }
  }

  /** For work that needs the data connection or another directory, which a connection has only one of. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.waiting++;
    const result = this.#turns.then(() => (this.waiting--, work()));
    this.#turns = result.catch(ignore);
    return result;
  }

  /** A command that is given next runs with this type, even if this has not been waited for. */
  setType(value: "A" | "I"): Promise<unknown> {
    if (this.#type?.value === value) return this.#type.set;
    const set = this.control.ask(`TYPE ${value}`);
    set.catch(() => (this.#type = undefined));
    this.#type = { value, set };
    return set;
  }

  async protectData(protect: boolean): Promise<void> {
    if (protect && !this.settings.secure) throw new TypeError("Data can be protected only on a TLS connection.");
    await this.control.ask(`PROT ${protect ? "P" : "C"}`);
    this.protectsData = protect;
  }

  async pwd(): Promise<string> {
    if (this.#directory !== undefined) return this.#directory;
    const reply = await this.control.ask("PWD");
    const path = quotedPathIn(reply.text);
    if (path === undefined) throw malformed("PWD", reply);
    return (this.#directory = path);
  }

  async cd(path: string): Promise<void> {
    this.#directory = undefined;
    await this.#enter(path);
  }

  /** Runs `work` in its turn and in another directory, and comes back. `work` starts at once, and must wait for `entered`. */
  async visit<T>(path: string, work: (entered: Promise<unknown>) => Promise<T>): Promise<T> {
    let back: Promise<unknown> | undefined;
    try {
      return await this.inTurn(async () => {
        const home = await this.pwd();
        const entered = this.#enter(path);
        const moved = entered.then(Boolean, ignore);
        try {
          return await work(entered);
        } finally {
          // Going on in the wrong directory could delete the wrong files.
          if (await moved) back = this.#enter(home).catch(() => this.control.destroy());
        }
      });
    } finally {
      await back;
    }
  }

  destroy(reason: unknown): void {
    this.control.destroy();
    this.transfer?.abort(reason);
  }

  /** After a command whose effect is not known. */
  forgetState(): void {
    this.#type = this.#directory = this.sparePort = undefined;
  }

  #enter(path: string): Promise<unknown> {
    return this.control.ask(path === ".." ? "CDUP" : `CWD ${path}`, this.knowledge.batches ? [250, 200] : [2]);
  }

  async #greet(signal: AbortSignal): Promise<void> {
    const { control, settings } = this;
    if (settings.secure === "implicit") await control.startTls(signal);
    this.welcome = (await control.greeting).text;
    if (settings.secure !== "explicit") return;
    await control.ask("AUTH TLS", [234]);
    await control.startTls(signal);
  }

  async #logIn(): Promise<void> {
    const { user, password, account } = this.settings;
    let command = `USER ${user}`;
    let reply = await this.control.ask(command, [2, 331, 332]);
    if (reply.code === 331) {
      const fallback = /^(anonymous|ftp)$/i.test(user) ? "anonymous@" : "";
      const secret = typeof password === "function" ? fallback || (await password()) : (password ?? fallback);
      command = "PASS ******";
      reply = await this.control.ask(`PASS ${secret}`, [2, 332]);
    }
    if (reply.code !== 332) return;
    if (account === undefined) throw errorFor(command, reply);
    await this.control.ask(`ACCT ${account}`);
  }

  /** All is asked at once, which takes one round trip where the server is known to batch. */
  async #negotiate({ directory, clearData, clearControl }: Restore): Promise<void> {
    const { control, settings, knowledge } = this;
    const offer = (line: string) => unlessRefused(control.ask(line));
    const protecting = settings.secure && Promise.all([offer("PBSZ 0"), this.protectData(!clearData)]);
    if (!knowledge.batches) {
      await protecting;
      knowledge.features = featuresIn((await offer("FEAT"))?.text ?? "");
    }
    const wantsUtf8 = /^utf[-_]?8$/i.test(settings.encoding ?? "utf8") && knowledge.features.has("UTF8");
    const facts = knowledge.features.get("MLST") ?? "";
    await Promise.all([
      protecting,
      knowledge.features.has("ATOMIC") && offer("OPTS ATOMIC ON"),
      wantsUtf8 && offer("OPTS UTF8 ON"),
      /[^*];/.test(facts) && offer(`OPTS MLST ${facts.replaceAll("*", "")}`),
      directory !== undefined && this.cd(directory),
      // A listing will need it, and here it costs nothing.
      knowledge.batches && this.pwd(),
    ]);
    if (clearControl) await control.endTls();
  }
}

function featuresIn(text: string): Map<string, string> {
  const lines = text.split("\n").slice(1, -1);
  return new Map(
    lines.map((line) => {
      const [name = "", ...rest] = line.trim().split(" ");
      return [name.toUpperCase(), rest.join(" ")];
    }),
  );
}
