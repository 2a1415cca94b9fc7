// One command with a data connection, from its preparation to its last reply.
import { announcedSizeIn, type Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import { ignore, unlessAborted, within } from "../connection/waiting.js";
import { ConnectionError, errorFor } from "../errors.js";
import { DataLink } from "./data-link.js";
import { openRoute, type DataRoute } from "./data-route.js";
import { Intake } from "./intake.js";
import { castsDoubt, mayOverlap } from "./overlap.js";
import { TransferCommand } from "./transfer-command.js";

// When the data connection fails, the reply that says why is usually just behind.
const EXPLANATION_WAIT = 2000;

export interface Exchange {
  readonly command: string;
  /** Run the command there. */
  readonly directory?: string;
  /** A command that concerns this transfer, and may be refused. */
  readonly preamble?: string;
  readonly ascii?: boolean;
  readonly offset?: number;
  readonly signal?: AbortSignal;
  /** Whether a success without any data connection can be true. Some servers skip the handshake when they have nothing to send. */
  readonly mayBeEmpty?: boolean;
  /** It is short, and its caller can run it again, so the next transfer may be prepared meanwhile. */
  readonly brief?: boolean;
  /** Where the server allows overlapping, `move` need not wait for the 150. */
  readonly movesEarly?: boolean;
  /** The server has accepted the command. */
  onOpen?(): void;
  /** Moves every byte. `size` is what the 150 announced. The signal fires when the transfer has failed. */
  move(link: DataLink, size: number | undefined, signal: AbortSignal): Promise<void>;
}

/** What a transfer fails with. A refusal says more than the lost data connection that comes with it. */
function blame(command: string, error: unknown, reply: Reply | undefined): unknown {
  if (!(error instanceof ConnectionError) || error.command !== undefined) return error;
  if (reply && reply.code >= 300) return errorFor(command, reply);
  const { message, cause, timedOut, code } = error;
  return new ConnectionError(message, { command, reply, cause, timedOut, code });
}

export async function exchange(connection: Connection, plan: Exchange): Promise<Reply> {
  const { directory, command } = plan;
  connection.control.check(command);
  if (directory === undefined) return connection.inTurn(() => prepareAndRun(connection, plan));
  return connection.visit(directory, (entered) => prepareAndRun(connection, plan, entered));
}

async function prepareAndRun(connection: Connection, plan: Exchange, entered?: Promise<unknown>): Promise<Reply> {
  const { command, signal } = plan;
  signal?.throwIfAborted();
  const intake = new Intake(connection);
  // These travel while the data connection is made.
  const typed = connection.setType(plan.ascii ? "A" : "I");
  const opening = openRoute(connection, command, { onread: intake.onread, signal });
  const announced = plan.preamble && connection.control.ask(plan.preamble, [2, 4, 5]);
  const prepared = Promise.all([entered, typed, announced]);
  prepared.catch(ignore);
  const route = await opening.catch(async (error: unknown) => prepared.then(() => Promise.reject(error)));
  try {
    await prepared;
    signal?.throwIfAborted();
    return await run(connection, plan, route, intake);
  } finally {
    route.close();
  }
}

async function run(connection: Connection, plan: Exchange, route: DataRoute, intake: Intake): Promise<Reply> {
  const { knowledge, control } = connection;
  const { command, offset = 0, signal } = plan;
  const overlaps = plan.brief === true && mayOverlap(connection);
  const onTrial = knowledge.overlaps !== true;
  const sent = new TransferCommand(connection, command, { offset, overlaps });
  const stop = (connection.transfer = new AbortController());
  const cancel = () => stop.abort(signal?.reason);
  signal?.addEventListener("abort", cancel);
  sent.closing.then(
    (reply) => reply.code < 300 || stop.abort(errorFor(command, reply)),
    (error: unknown) => stop.abort(error),
  );
  sent.opening.then(({ code }) => code < 300 && plan.onOpen?.(), ignore);
  let link: DataLink | undefined;
  // Begun before the 150, which some servers send only after the handshake.
  const establishing = unlessAborted(sent.written, stop.signal)
    .then(() => DataLink.establish(connection, route, intake, stop.signal))
    .then((made) => (link = made));
  establishing.catch(ignore);

  async function moveData(): Promise<Reply> {
    const opening = overlaps && plan.movesEarly ? undefined : await unlessAborted(sent.opening, stop.signal);
    if (opening && opening.code >= 300) throw errorFor(command, opening);
    const size = opening && announcedSizeIn(opening.text);
    const established = await establishing;
    // After REST, some servers announce the whole size and others the rest.
    if (!plan.ascii && offset === 0) established.size = size;
    sent.closing.then(({ code }) => code < 300 && established.confirm(), ignore);
    await plan.move(established, size, stop.signal);
    sent.endOfData();
    const reply = await unlessAborted(sent.closing, signal);
    if (reply.code >= 300) throw errorFor(command, reply);
    await established.close();
    return reply;
  }

  async function recover(error: unknown): Promise<Reply> {
    const unexplained = error instanceof ConnectionError && !error.timedOut;
    if (unexplained) await within(sent.closing, EXPLANATION_WAIT, "").catch(ignore);
    const { last } = sent;
    if (error instanceof ConnectionError && plan.mayBeEmpty && !link && last && last.code < 300) return last;
    const aborting = sent.abort();
    stop.abort(error);
    link?.reset();
    route.close();
    await aborting;
    throw blame(command, error, last);
  }

  try {
    try {
      return await moveData().catch(recover);
    } finally {
      await sent.takeSparePort();
    }
  } catch (error) {
    if (!sent.overlapped || signal?.aborted || !castsDoubt(error, onTrial)) throw error;
    knowledge.overlaps = false;
    throw control.loseStep();
  } finally {
    signal?.removeEventListener("abort", cancel);
    connection.transfer = undefined;
  }
}
