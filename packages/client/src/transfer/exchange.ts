// One command with a data connection, from its preparation to its last reply.
import { announcedSizeIn, BOUNDS, type Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import type { Control } from "../connection/control.js";
import { ignore, unlessAborted, within } from "../connection/waiting.js";
import { ConnectionError, errorFor } from "../errors.js";
import { DataLink } from "./data-link.js";
import { openRoute } from "./data-route.js";

// When the data connection fails, the reply that says why is usually just behind.
export const EXPLANATION_WAIT = 2000;

export interface Exchange {
  readonly command: string;
  readonly ascii?: boolean;
  readonly offset?: number;
  readonly signal?: AbortSignal;
  /** Whether a success without any data connection can be true. Some servers skip the handshake when they have nothing to send. */
  readonly mayBeEmpty?: boolean;
  /** Moves every byte. `size` is what the 150 announced. The signal fires when the transfer has failed. */
  move(link: DataLink, size: number | undefined, signal: AbortSignal): Promise<void>;
}

/** Servers answer ABOR with one reply or two. A NOOP behind it shows where they end. */
export async function recover(control: Control, pending: Promise<unknown>): Promise<void> {
  await control.inTime(pending);
  control.send("NOOP");
  for (let count = 0; count < BOUNDS.strayReplies; count++) {
    if ((await control.inTime(control.next())).code === 200) return;
  }
  control.destroy();
}

/** What a transfer fails with. A refusal says more than the lost data connection that comes with it. */
export function blame(command: string, error: unknown, reply: Reply | undefined): unknown {
  if (!(error instanceof ConnectionError)) return error;
  if (reply && reply.code >= 300) return errorFor(command, reply);
  const { message, cause, timedOut } = error;
  return new ConnectionError(message, { command, reply, cause, timedOut });
}

export async function exchange(connection: Connection, plan: Exchange): Promise<Reply> {
  const { control } = connection;
  const { command, offset = 0, signal } = plan;
  signal?.throwIfAborted();
  await connection.setType(plan.ascii ? "A" : "I");
  const intake = connection.newIntake();
  const route = await openRoute(connection, { onread: intake.onread, signal });
  try {
    if (offset > 0) await control.ask(`REST ${offset}`, [3]);
    signal?.throwIfAborted();
    control.begin(command);
  } catch (error) {
    route.close();
    throw error;
  }

  const stop = (connection.transfer = new AbortController());
  const cancel = () => stop.abort(signal?.reason);
  signal?.addEventListener("abort", cancel);
  let link: DataLink | undefined;
  let last: Reply | undefined;
  const first = control.inTime(control.next());
  const final = first.then(async (reply) => (last = reply.code < 200 ? await control.final() : reply));
  final.then(
    (reply) => reply.code < 300 || stop.abort(errorFor(command, reply)),
    (error: unknown) => stop.abort(error),
  );
  // Begun before the 150, which some servers send only after the handshake.
  const establishing = DataLink.establish(connection, route, intake, stop.signal).then((made) => (link = made));
  establishing.catch(ignore);

  try {
    const opening = await unlessAborted(first, stop.signal);
    if (opening.code >= 300) throw errorFor(command, opening);
    const size = announcedSizeIn(opening.text);
    const established = await establishing;
    // After REST, some servers announce the whole size and others the rest.
    if (!plan.ascii && offset === 0) established.size = size;
    void final.then(({ code }) => code < 300 && established.confirm(), ignore);
    await plan.move(established, size, stop.signal);
    const reply = await unlessAborted(control.inTime(final), signal);
    if (reply.code >= 300) throw errorFor(command, reply);
    await established.close();
    return reply;
  } catch (error) {
    if (error instanceof ConnectionError && !error.timedOut) await within(final, EXPLANATION_WAIT, "").catch(ignore);
    if (error instanceof ConnectionError && plan.mayBeEmpty && !link && last && last.code < 300) return last;
    const explained = blame(command, error, last);
    const unanswered = !last && control.alive;
    if (unanswered) control.send("ABOR");
    stop.abort(error);
    link?.reset();
    route.close();
    if (unanswered) await recover(control, final).catch(() => control.destroy());
    throw explained;
  } finally {
    signal?.removeEventListener("abort", cancel);
    connection.transfer = undefined;
    route.close();
  }
}
