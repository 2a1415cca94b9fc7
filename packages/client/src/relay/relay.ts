import { announcedSizeIn, type Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { ignore, within } from "../connection/waiting.js";
import { ConnectionError, errorFor, MalformedReplyError, TemporaryError, UnexpectedReplyError } from "../errors.js";
import type { Settings } from "../options.js";
import { passiveHost, passiveVerb, portIn, reachPassive } from "../transfer/data-route.js";
import { checkLength } from "../transfer/download.js";
import { blame, EXPLANATION_WAIT, recover } from "../transfer/exchange.js";
import { Shuttle, type Cargo } from "./shuttle.js";

// These leave a command unread until the transfer before it is over. Others refuse it, or drop the transfer.
const PATIENT_SERVERS = /\b(vsFTPd|Hawser)\b/;

const DATA_CONNECTION_FAILED = new Set<number | undefined>([425, 426]);

export interface Leg {
  /** A command without data, to go before the transfer's. */
  readonly before: { readonly command: string; onReply(reply: Reply): void } | undefined;
  readonly command: string;
  /** For an upload: how much of the hold to send. */
  readonly sends?: number;
  /** Whether another leg follows. */
  readonly more: boolean;
}

export const allowsRelay = ({ active, proxy, secure }: Settings) => !active && proxy === undefined && !secure;

/** Transfers of small files in a row. Where the server allows it, one write carries a file's commands and the next EPSV. */
export class Relay {
  readonly #connection: Connection;
  readonly #shuttle: Shuttle;
  readonly #signal: AbortSignal;
  readonly #host: string;
  readonly #patient: boolean;
  /** Whether commands have been sent whose replies are still to be read. */
  #ahead = false;
  /** The port that was asked for behind the last transfer. */
  #port: number | undefined;
  /** The connection has been closed, since pipelining may be why the last leg failed. */
  gaveUpPipelining = false;

  constructor(connection: Connection, cargo: Cargo, signal: AbortSignal) {
    this.#connection = connection;
    this.#shuttle = new Shuttle(connection.settings, cargo);
    this.#signal = signal;
    this.#host = passiveHost(connection);
    this.#patient = PATIENT_SERVERS.test(connection.welcome);
    signal.addEventListener("abort", () => this.#shuttle.abandon(signal.reason));
  }

  get hold(): Buffer {
    return this.#shuttle.hold;
  }

  /** Gives what was received, which is valid until the next leg. */
  async run(leg: Leg): Promise<Buffer> {
    const { control, knowledge, settings } = this.#connection;
    const shuttle = this.#shuttle;
    const port = this.#port;
    this.#port = undefined;
    const onTrial = knowledge.pipelines === undefined;
    const pipelined = this.#patient && knowledge.pipelines !== false;
    if (port === undefined) await this.#connectAfresh();
    else await shuttle.connect({ host: this.#host, port }, settings.timeout).catch(this.#connectAfresh);
    try {
      this.#signal.throwIfAborted();
      await this.#exchange(leg, pipelined);
    } catch (error) {
      shuttle.abandon(error);
      this.gaveUpPipelining = pipelined && !this.#signal.aborted && castsDoubt(error, onTrial);
      if (this.gaveUpPipelining) knowledge.pipelines = false;
      if (this.gaveUpPipelining || this.#ahead) control.destroy();
      throw error;
    }
    if (this.#port !== undefined) knowledge.pipelines ??= true;
    this.#signal.throwIfAborted();
    return shuttle.hold.subarray(0, shuttle.received);
  }

  close(): void {
    this.#shuttle.close();
  }

  readonly #connectAfresh = async () => {
    this.#signal.throwIfAborted();
    await this.#connection.setType("I");
    await reachPassive(this.#connection, (target, timeout) => {
      this.#signal.throwIfAborted();
      return this.#shuttle.connect(target, timeout);
    });
  };

  async #exchange({ before, command, sends, more }: Leg, pipelined: boolean): Promise<void> {
    const { control } = this.#connection;
    const shuttle = this.#shuttle;
    const passive = pipelined && more ? passiveVerb(this.#connection) : undefined;
    if (pipelined) {
      const lines = before ? [before.command, command] : [command];
      if (passive) lines.push(passive);
      control.begin(...lines);
      this.#ahead = true;
      if (sends !== undefined) shuttle.send(sends);
    }
    if (before) before.onReply(unlessParting(before.command, await this.#replyTo(before.command)));

    this.#turnTo(command);
    const opening = await control.inTime(control.next());
    shuttle.watch();
    if (opening.code < 300 && sends !== undefined && !pipelined) shuttle.send(sends);
    const final = opening.code < 200 ? control.final() : Promise.resolve(opening);
    final.then(
      (reply) => reply.code < 300 || shuttle.abandon(errorFor(command, reply)),
      (error: unknown) => shuttle.abandon(error),
    );
    const failure = await shuttle.ended;
    const closing = await (failure ? this.#closingAfter(command, failure.reason, final) : control.inTime(final));
    if (closing.code === 421 || (pipelined && !endsTransfer(closing))) throw errorFor(command, closing);

    if (passive) {
      const reply = unlessParting(passive, await this.#replyTo(passive));
      if (reply.code < 400) this.#port = portIn(passive, reply);
      // The server is short of ports, and asking ahead holds each for longer.
      else if (reply.code === 425) this.#connection.knowledge.pipelines = false;
    }
    this.#ahead = false;
    // After a timeout, a refusal only answers our own reset.
    if (failure) throw blame(command, failure.reason, isTimeout(failure.reason) ? undefined : closing);
    if (closing.code >= 300) throw errorFor(command, closing);
    if (sends === undefined) checkLength(command, closing, shuttle.received, announcedSizeIn(opening.text));
  }

  #replyTo(command: string): Promise<Reply> {
    const { control } = this.#connection;
    this.#turnTo(command);
    return control.inTime(control.final());
  }

  /** Makes this command's reply the next one. */
  #turnTo(command: string): void {
    const { control } = this.#connection;
    if (this.#ahead) control.command = command;
    else control.begin(command);
  }

  /** A server usually notices that the data connection is gone. One that does not is told. */
  async #closingAfter(command: string, failure: unknown, final: Promise<Reply>): Promise<Reply> {
    const { control } = this.#connection;
    const closing = await within(final, EXPLANATION_WAIT, "").catch(ignore);
    if (closing) return closing;
    if (control.alive) control.send("ABOR");
    await recover(control, final).catch(() => control.destroy());
    this.#ahead = false;
    throw blame(command, failure, undefined);
  }
}

const isTimeout = (error: unknown) => error instanceof ConnectionError && error.timedOut;

/** Any other success answers another command, out of turn. */
const endsTransfer = ({ code }: Reply) => code === 226 || code === 250 || code >= 400;

/** No reply follows a 421. */
function unlessParting(command: string, reply: Reply): Reply {
  if (reply.code === 421) throw errorFor(command, reply);
  return reply;
}

/** A gateway may pass on a server's greeting, and yet take only one command at a time. */
function castsDoubt(error: unknown, onTrial: boolean): boolean {
  if (error instanceof UnexpectedReplyError || error instanceof MalformedReplyError) return true;
  return (
    onTrial &&
    (error instanceof ConnectionError ||
      (error instanceof TemporaryError && DATA_CONNECTION_FAILED.has(error.reply?.code)))
  );
}
