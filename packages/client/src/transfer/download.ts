import type { Writable } from "node:stream";
import { fromNetworkLineEnds, type Reply } from "@hawser/protocol";
import type { Connection } from "../connection/connection.js";
import type { Runner } from "../connection/runner.js";
import { ConnectionError, FtpError, PermanentError, sourceChanged } from "../errors.js";
import { sizeOf } from "../remote/paths.js";
import { sizeAndTime } from "../remote/times.js";
import { exchange } from "./exchange.js";
import { isBrief, Meter, type TransferOptions, type TransferResult } from "./meter.js";
import { FileSink, streamSink, type Sink } from "./sinks.js";

export interface DownloadOptions extends TransferOptions {
  /** Keep the temporary file after a failure, and continue one that an earlier download of this version left. */
  readonly resume?: boolean;
  /** The modification time to give the local file. */
  readonly modified?: Date;
}

/** What a mirror adds. */
interface Listed {
  /** What a listing has just said of the file, which saves asking. */
  readonly listed?: { readonly size?: number; readonly modified?: Date };
  readonly mode?: number;
  /** With it, a long download is checked for a change meanwhile, and begun once more. It is told if the file is still growing. */
  readonly onGrowing?: () => void;
}

interface Receiving {
  readonly command: string;
  readonly sink: Sink;
  readonly meter: Meter;
  readonly options: TransferOptions;
  readonly brief?: boolean;
  onOpen?(size: number | undefined): void;
}

/** Runs a command whose data goes to a sink, from the meter's position on. */
export async function receive(connection: Connection, receiving: Receiving): Promise<Reply> {
  const { command, sink, meter, options } = receiving;
  const { ascii, signal } = options;
  const offset = meter.position;
  let promised: number | undefined;
  let connected = false;
  const reply = await exchange(connection, {
    command,
    ascii,
    offset,
    signal,
    brief: receiving.brief,
    mayBeEmpty: command.startsWith("RETR "),
    async move(link, size, stop) {
      connected = true;
      receiving.onOpen?.(size);
      promised = link.size;
      meter.total ??= link.size;
      const lineEnds = ascii ? fromNetworkLineEnds() : undefined;
      const deliver = (piece: Uint8Array) => sink.write(lineEnds?.convert(piece) ?? piece, stop);
      for (let chunk = await link.read(); chunk; chunk = await link.read()) await meter.pass(chunk, deliver, stop);
      const rest = lineEnds?.flush();
      if (rest?.length) await sink.write(rest, stop);
    },
  });
  if (!connected) {
    promised = await sizeOf(connection, command.slice("RETR ".length));
    receiving.onOpen?.(promised);
  }
  promised ??= ascii ? undefined : meter.total;
  checkLength(command, reply, meter.position, promised);
  return reply;
}

function checkLength(command: string, reply: Reply, arrived: number, promised: number | undefined): void {
  if (promised !== undefined && arrived < promised) {
    throw new ConnectionError(`${command}: only ${arrived} of ${promised} bytes arrived.`, {
      command,
      reply,
      code: "ERR_SHORT_TRANSFER",
    });
  }
}

/** `version` is missing where the server cannot tell whether a file has changed. */
function versioned({ size, modified }: NonNullable<Listed["listed"]>): { size?: number; version?: string } {
  return { size, version: size === undefined ? undefined : modified && `${size} ${modified.getTime()}` };
}

const describe = async (connection: Connection, path: string) => versioned(await sizeAndTime(connection, path));

interface Destination {
  readonly sink: Sink;
  /** What the sink holds already. */
  readonly begun?: { readonly bytes: number; readonly version: string };
}

/** `open` is called when the download's turn has come, so that calls keep their order and hold nothing while they wait. */
export async function downloadTo(
  runner: Runner,
  path: string,
  open: (connection: Connection) => Destination | Promise<Destination>,
  options: TransferOptions & Listed,
): Promise<TransferResult> {
  const meter = new Meter(options);
  const command = `RETR ${path}`;
  const brief = isBrief(options.listed?.size, options);
  let { listed } = options;
  let changes = 0;
  let destination: Destination | undefined;
  let version: string | undefined;

  async function startAgain(sink: Sink): Promise<void> {
    if (!sink.rewind || meter.start > 0) {
      throw new FtpError(`${path} may have changed since its download began, so that cannot go on.`, { command });
    }
    await sink.rewind();
    meter.position = 0;
  }

  /** A server that accepts REST and ignores it sends too much. */
  const isJoinedRightly = async (connection: Connection, size: number | undefined) =>
    meter.position === size && (await describe(connection, path)).version === version;

  async function isSteady(connection: Connection, size = Infinity): Promise<boolean> {
    if (!options.onGrowing || brief || version === undefined) return true;
    const after = await describe(connection, path);
    if ((after.version ?? version) === version) return true;
    if (changes++ === 0) return false;
    if (!((after.size ?? 0) > size)) throw sourceChanged(path);
    options.onGrowing();
    return true;
  }

  async function attempt(connection: Connection): Promise<Reply> {
    if (!destination) {
      destination = await open(connection);
      meter.position += destination.begun?.bytes ?? 0;
      version = destination.begun?.version;
    }
    const { sink, begun } = destination;
    const asks = runner.settings.retry.attempts > 0 || begun || meter.start > 0 || meter.position > 0 || changes > 0;
    const hint = listed;
    listed = undefined;
    const now: ReturnType<typeof versioned> = hint
      ? { version: versioned(hint).version }
      : asks
        ? await describe(connection, path)
        : {};
    const unchanged = now.version !== undefined && now.version === version && !options.ascii;
    if (meter.position > meter.start && !unchanged) await startAgain(sink);
    [version, meter.total] = [now.version, options.ascii ? undefined : now.size];
    const resumed = meter.position > meter.start;
    try {
      const reply = await receive(connection, { command, sink, meter, options, brief });
      // Shorter than listed: either it has changed since, or it was cut.
      if (meter.position < (hint?.size ?? 0)) {
        checkLength(command, reply, meter.position, (await describe(connection, path)).size ?? hint?.size);
      }
      if (await (resumed ? isJoinedRightly(connection, now.size) : isSteady(connection, now.size))) return reply;
    } catch (error) {
      const restRefused = error instanceof PermanentError && error.command?.startsWith("REST");
      if (!resumed || !restRefused) throw error;
    }
    await startAgain(sink);
    return attempt(connection);
  }

  const needs = brief ? "brief transfer" : "whole connection";
  const reply = await runner.run(attempt, { signal: options.signal, progress: () => meter.position, needs });
  return { bytes: meter.position - meter.start, reply };
}

export async function downloadFile(runner: Runner, path: string, local: string, options: DownloadOptions & Listed) {
  const { offset, resume, ascii, signal, mode } = options;
  const { host, port, user } = runner.settings;
  let opening: Promise<FileSink> | undefined;
  let version: string | undefined;

  async function open(connection: Connection): Promise<Destination> {
    version = resume && !offset && !ascii ? (await describe(connection, path)).version : undefined;
    signal?.throwIfAborted();
    const identity = version && [host, port, user, path, version].join("\0");
    const sink = await (opening = offset
      ? FileSink.continueAt(local, offset)
      : FileSink.create(local, { version: identity, mode }));
    return { sink, begun: version ? { bytes: sink.kept, version } : undefined };
  }

  try {
    const result = await downloadTo(runner, path, open, options);
    await (await opening)?.commit(options.modified);
    return result;
  } catch (error) {
    await (await opening?.catch(() => undefined))?.abandon(version !== undefined);
    throw error;
  }
}

export async function downloadStream(runner: Runner, path: string, target: Writable, options: TransferOptions) {
  if (typeof target?.write !== "function") {
    throw new TypeError("Download to a path or a stream, or use read() for a Buffer.");
  }
  const sink = streamSink(target);
  const result = await downloadTo(runner, path, () => ({ sink }), options);
  await sink.end();
  return result;
}
