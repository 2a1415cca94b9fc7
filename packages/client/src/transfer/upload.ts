import { toNetworkLineEnds, type Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import type { Runner } from "../connection/runner.js";
import { ignore, unlessAborted } from "../connection/waiting.js";
import { ifKnown, isRefusal } from "../errors.js";
import { checksumVerb, remoteChecksum } from "../remote/checksums.js";
import { sizeOf } from "../remote/paths.js";
import { exchange } from "./exchange.js";
import { isBrief, Meter, type TransferOptions, type TransferResult } from "./meter.js";
import { checksumOf, openSource, type OpenSource, type Source } from "./sources.js";

/** Where a STOR goes, which is the only command that can be repeated. */
export interface Stored {
  readonly path: string;
  /** Nobody else knows the name, so whatever the server holds under it is ours. */
  readonly isPrivate?: boolean;
  /** The source's size, where a mirror has just seen it. */
  readonly size?: number;
  /** The server has accepted the command, so it may hold something. */
  onOpen?(): void;
  /** The source has changed while it was read. If this throws, the upload is broken off. */
  onChange?(hasGrown: boolean): void;
}

/** Hawser says this where an upload is hidden until it is whole, and SIZE describes what is hidden. */
export const publishesWhole = ({ knowledge }: Pick<Runner, "knowledge">) => knowledge.features.has("ATOMIC");

async function* asBytes(chunks: ReturnType<OpenSource["from"]>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield typeof chunk === "string" ? Buffer.from(chunk) : chunk;
}

export async function send(
  runner: Runner,
  command: string,
  given: Source,
  options: TransferOptions,
  stored?: Stored,
): Promise<TransferResult> {
  const { ascii, signal } = options;
  const meter = new Meter(options);
  const brief = isBrief(stored?.size, options);
  // A file is opened when its turn has come, so that waiting calls hold no descriptors.
  let opening = typeof given === "string" ? undefined : openSource(given);
  opening?.catch(ignore);
  let source: OpenSource | undefined;
  let touched = false;
  let accepted = false;
  let version: string | undefined;
  /** What SIZE said before the first attempt; `null` for a name that was free. */
  let oldSize: number | null | undefined = stored?.isPrivate ? null : undefined;

  function transfer(connection: Connection, from: OpenSource): Promise<Reply> {
    return exchange(connection, {
      command,
      ascii,
      offset: meter.position,
      signal,
      // Hawser then publishes nothing shorter. 0 takes back an earlier one that no transfer has followed.
      preamble: publishesWhole(runner) ? `ALLO ${(ascii ? 0 : meter.total) ?? 0}` : undefined,
      brief,
      movesEarly: true,
      onOpen() {
        accepted = true;
        stored?.onOpen?.();
      },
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
        const now = stored?.onChange && (await from.describe?.());
        if (now && now.version !== version) stored?.onChange?.(now.size > (meter.total ?? Infinity));
        await link.end();
      },
    });
  }

  /** How much of an earlier attempt the server holds, if that can be told from an older file. */
  async function heldBytes(connection: Connection, { path }: Stored): Promise<number | undefined> {
    if (!accepted) {
      if (oldSize === undefined) oldSize = (await ifKnown(sizeOf(connection, path))) ?? null;
      return undefined;
    }
    const canBeChecked = meter.start === 0 && publishesWhole(runner) && checksumVerb(runner.knowledge) !== undefined;
    const held = oldSize === null || canBeChecked ? await ifKnown(sizeOf(connection, path)) : undefined;
    return held !== undefined && held !== oldSize && held > meter.start && held <= meter.position ? held : undefined;
  }

  /** Somebody else may have written the name between two attempts. */
  async function isOurs(connection: Connection, { path, isPrivate }: Stored, from: OpenSource): Promise<boolean> {
    if (isPrivate || meter.start > 0) return true;
    const checksum = await remoteChecksum(connection, path, meter.position);
    return checksum ? checksum.hex === (await checksumOf(from, checksum.algorithm)) : oldSize === null;
  }

  async function attempt(connection: Connection): Promise<Reply> {
    source = await (opening ??= openSource(given));
    const now = await source.describe?.();
    if (now && meter.start > now.size) throw new RangeError(`The offset lies beyond the source's ${now.size} bytes.`);
    const resumable = stored && now && runner.settings.retry.attempts > 0 && !ascii && !brief;
    const held = resumable ? await heldBytes(connection, stored) : undefined;
    const resumes = stored && held !== undefined && now?.version === version;
    [meter.position, meter.total, version] = [resumes ? held : meter.start, now?.size, now?.version];
    if (resumes) {
      try {
        const reply = await transfer(connection, source);
        if (await isOurs(connection, stored, source)) return reply;
      } catch (error) {
        // ProFTPD's default is "451 Append/Restart not permitted".
        if (!isRefusal(error) || meter.position !== held) throw error;
      }
      meter.position = meter.start;
    }
    return transfer(connection, source);
  }

  try {
    const repeatable = () => !touched || (stored !== undefined && source?.describe !== undefined);
    const needs = brief ? "brief transfer" : "whole connection";
    const reply = await runner.run(attempt, { signal, repeatable, progress: () => meter.position, needs });
    return { bytes: meter.position - meter.start, reply };
  } finally {
    await (await opening?.catch(() => undefined))?.close();
  }
}
