import { toNetworkLineEnds, type Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import type { Session } from "../connection/session.js";
import { ignore, unlessAborted } from "../connection/waiting.js";
import { PermanentError, unlessRefused } from "../errors.js";
import { sizeOf } from "../paths.js";
import { exchange } from "./exchange.js";
import { Meter, type TransferOptions, type TransferResult } from "./meter.js";
import { openSource, type OpenSource, type Source } from "./sources.js";

async function* asBytes(chunks: ReturnType<OpenSource["from"]>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield typeof chunk === "string" ? Buffer.from(chunk) : chunk;
}

/** `storedAt` is the path of a STOR, the only command that can be repeated. */
export async function send(
  session: Session,
  command: string,
  given: Source,
  options: TransferOptions,
  storedAt?: string,
): Promise<TransferResult> {
  const { ascii, signal } = options;
  const meter = new Meter(options);
  // A file is opened when its turn has come, so that waiting calls hold no descriptors.
  let opening = typeof given === "string" ? undefined : openSource(given);
  opening?.catch(ignore);
  let source: OpenSource | undefined;
  let touched = false;
  let version: string | undefined;
  // Only if the name was free is everything that the server holds under it known to be ours.
  let nameWasFree: boolean | undefined;

  function transfer(connection: Connection, from: OpenSource): Promise<Reply> {
    return exchange(connection, {
      command,
      ascii,
      offset: meter.position,
      signal,
      async move(link, _size, stop) {
        touched = true;
        const lineEnds = ascii ? toNetworkLineEnds() : undefined;
        const deliver = (piece: Uint8Array) => link.write(lineEnds?.convert(piece) ?? piece);
        const chunks = asBytes(from.from(meter.position));
        // A stream may be silent for ever, so it is not waited for once the transfer has failed.
        const next = () => unlessAborted(chunks.next(), stop);
        try {
          for (let step = await next(); !step.done; step = await next()) await meter.pass(step.value, deliver, stop);
        } catch (error) {
          // So that a generator's own clean-up runs.
          chunks.return(undefined).catch(ignore);
          throw error;
        }
        await link.end();
      },
    });
  }

  async function attempt(connection: Connection): Promise<Reply> {
    source = await (opening ??= openSource(given));
    const now = await source.describe?.();
    if (now && meter.start > now.size) throw new RangeError(`The offset lies beyond the source's ${now.size} bytes.`);
    const resumable = session.retries && storedAt !== undefined && now !== undefined && !ascii;
    const held = resumable ? await unlessRefused(sizeOf(connection, storedAt)) : undefined;
    nameWasFree ??= held === undefined;
    const resumes =
      nameWasFree && held !== undefined && held > meter.start && held <= meter.position && now?.version === version;
    [meter.position, meter.total, version] = [resumes ? held : meter.start, now?.size, now?.version];
    try {
      return await transfer(connection, source);
    } catch (error) {
      if (!resumes || !(error instanceof PermanentError) || meter.position !== held) throw error;
      meter.position = meter.start;
      return transfer(connection, source);
    }
  }

  try {
    const repeatable = () => !touched || (storedAt !== undefined && source?.describe !== undefined);
    const reply = await session.run(attempt, { signal, repeatable, progress: () => meter.position });
    return { bytes: meter.position - meter.start, reply };
  } finally {
    await (await opening?.catch(() => undefined))?.close();
  }
}
