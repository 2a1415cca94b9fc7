import { quotedPathIn } from "@hawser/protocol";
import { errorFor, malformed, unlessRefused } from "../errors.js";
import type { Settings } from "../options.js";
import { Intake } from "../transfer/intake.js";
import { Control } from "./control.js";

/** What has been learned of a server. It outlives a connection. */
export interface Knowledge {
  /** FEAT's lines: each name in upper case, with the rest of its line. */
  features: ReadonlyMap<string, string>;
  /** Commands that failed, and for which there is another way. */
  readonly failed: Set<"EPSV" | "EPRT" | "MLSD" | "MLST" | "LIST -a" | "MFMT">;
  /** Whether commands may be sent behind a transfer's, once that has been tried. */
  pipelines?: boolean;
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
  #type: "A" | "I" | undefined;
  #directory: string | undefined;
  #intakeMemory: Buffer | undefined;

  private constructor(settings: Settings, control: Control, knowledge: Knowledge) {
    this.settings = settings;
    this.control = control;
    this.knowledge = knowledge;
  }

  static async open(settings: Settings, knowledge: Knowledge, signal?: AbortSignal): Promise<Connection> {
    const control = await Control.open(settings, signal);
    const connection = new Connection(settings, control, knowledge);
    const cancel = () => control.destroy();
    signal?.addEventListener("abort", cancel);
    try {
      await connection.#greet(signal);
      await connection.#logIn();
      await connection.#negotiate();
      return connection;
    } catch (error) {
      control.destroy();
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Transfers follow each other, so they share one buffer. */
  newIntake(): Intake {
    return new Intake((this.#intakeMemory ??= Intake.allocate()));
  }

  async setType(type: "A" | "I"): Promise<void> {
    if (this.#type !== type) await this.control.ask(`TYPE ${type}`);
    this.#type = type;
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
    await this.control.ask(path === ".." ? "CDUP" : `CWD ${path}`);
    this.#directory = undefined;
  }

  /** Runs `work` in another directory, and comes back. */
  async visit<T>(path: string, work: () => Promise<T>): Promise<T> {
    const home = await this.pwd();
    await this.cd(path);
    try {
      return await work();
    } finally {
      // Going on in the wrong directory could delete the wrong files.
      await this.cd(home).catch(() => this.control.destroy());
      this.#directory = home;
    }
  }

  destroy(reason: unknown): void {
    this.control.destroy();
    this.transfer?.abort(reason);
  }

  /** After a command whose effect is not known. */
  forgetState(): void {
    this.#type = this.#directory = undefined;
  }

  async #greet(signal: AbortSignal | undefined): Promise<void> {
    const { control, settings } = this;
    if (settings.secure === "implicit") await control.startTls(signal);
    const greeting = await control.inTime(control.final());
    if (greeting.code >= 300) throw errorFor(undefined, greeting);
    this.welcome = greeting.text;
    if (settings.secure !== "explicit") return;
    await control.ask("AUTH TLS", [234]);
    await control.startTls(signal);
  }

  async #logIn(): Promise<void> {
    const { user, password, account } = this.settings;
    let reply = await this.control.ask(`USER ${user}`, [2, 331, 332]);
    if (reply.code === 331) {
      const fallback = /^(anonymous|ftp)$/i.test(user) ? "anonymous@" : "";
      const secret = typeof password === "function" ? fallback || (await password()) : (password ?? fallback);
      reply = await this.control.ask(`PASS ${secret}`, [2, 332]);
    }
    if (reply.code !== 332) return;
    if (account === undefined) throw errorFor(this.control.command, reply);
    await this.control.ask(`ACCT ${account}`);
  }

  async #negotiate(): Promise<void> {
    const { control, settings, knowledge } = this;
    if (settings.secure) {
      await unlessRefused(control.ask("PBSZ 0"));
      await this.protectData(true);
    }
    const lines = (await unlessRefused(control.ask("FEAT")))?.text.split("\n").slice(1, -1) ?? [];
    knowledge.features = new Map(
      lines.map((line) => {
        const [name = "", ...rest] = line.trim().split(" ");
        return [name.toUpperCase(), rest.join(" ")];
      }),
    );
    const wantsUtf8 = /^utf[-_]?8$/i.test(settings.encoding ?? "utf8");
    if (wantsUtf8 && knowledge.features.has("UTF8")) await unlessRefused(control.ask("OPTS UTF8 ON"));
    const facts = knowledge.features.get("MLST") ?? "";
    if (/[^*];/.test(facts)) await unlessRefused(control.ask(`OPTS MLST ${facts.replaceAll("*", "")}`));
  }
}
