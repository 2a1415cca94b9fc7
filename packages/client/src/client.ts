import { dirname } from "node:path";
import type { Readable, Writable } from "node:stream";
import type { Reply } from "@hawser/protocol";
import { ONCE } from "./connection/runner.js";
import { Session } from "./connection/session.js";
import { ConnectionError, PermanentError } from "./errors.js";
import type { Entry } from "./listing/entries.js";
import { checkWhole, fetchLines } from "./listing/fetch.js";
import { list, removeTree, stat, type ListOptions } from "./listing/list.js";
import { mirror } from "./mirror/mirror.js";
import type { MirrorOptions, MirrorResult } from "./mirror/options.js";
import { resolveSettings, type ConnectOptions } from "./options.js";
import { makeDirectories, renamePath, setMode, sizeOf, withPath } from "./remote/paths.js";
import { modifiedTime, setModifiedTime } from "./remote/times.js";
import { downloadFile, downloadStream, downloadTo, receive, type DownloadOptions } from "./transfer/download.js";
import { Meter, type TransferOptions, type TransferResult } from "./transfer/meter.js";
import { bufferSink, removeDeadParts } from "./transfer/sinks.js";
import type { Source } from "./transfer/sources.js";
import { readableOf, writableOf } from "./transfer/streams.js";
import { send } from "./transfer/upload.js";
import { uploadAtomically, type UploadOptions } from "./upload-atomically.js";

/** A connection that has logged in. Calls made at the same time run one after another. */
export class Client implements AsyncDisposable {
  readonly #session: Session;
  readonly #streams = new Set<Readable | Writable>();
  readonly #calls = new Set<Promise<unknown>>();
  readonly #sweptFolders = new Set<string>();
  /** The server's greeting. */
  readonly welcome: string;

  /** @internal */
  constructor(session: Session, welcome: string) {
    this.#session = session;
    this.welcome = welcome;
  }

  /** FEAT's lines: each name in upper case, with the rest of its line. */
  get features(): ReadonlyMap<string, string> {
    return this.#session.knowledge.features;
  }

  /** Whether no call can succeed any more: it was closed, or has lost its connection and does not retry. */
  get closed(): boolean {
    return this.#session.closed;
  }

  pwd(): Promise<string> {
    return this.#session.run((connection) => connection.pwd());
  }

  cd(path: string): Promise<void> {
    return this.#session.run(async (connection) => {
      await connection.cd(path);
      if (this.#session.retries) this.#session.restore.directory = await connection.pwd();
    });
  }

  /** `recursive` makes the parents too, and accepts a directory that exists. */
  async mkdir(path: string, { recursive = false } = {}): Promise<void> {
    if (recursive) await this.#session.run((connection) => makeDirectories(connection, path));
    else await this.#change(`MKD ${path}`);
  }

  rmdir(path: string): Promise<void> {
    return this.#change(`RMD ${path}`);
  }

  /** Removes a file; with `recursive`, also a directory and all that it holds. */
  remove(path: string, { recursive = false } = {}): Promise<void> {
    return recursive ? this.#session.run((open) => removeTree(open, path), ONCE) : this.#change(`DELE ${path}`);
  }

  rename(from: string, to: string): Promise<void> {
    return this.#session.run((connection) => renamePath(connection, from, to), ONCE);
  }

  chmod(path: string, mode: number): Promise<void> {
    return this.#session.run((connection) => setMode(connection, path, mode));
  }

  size(path: string): Promise<number> {
    return this.#session.run((connection) => sizeOf(connection, path));
  }

  modified(path: string): Promise<Date> {
    return this.#session.run((connection) => modifiedTime(connection, path));
  }

  setModified(path: string, time: Date): Promise<void> {
    return this.#session.run((connection) => setModifiedTime(connection, path, time));
  }

  stat(path: string): Promise<Entry> {
    return this.#session.run((connection) => stat(connection, path));
  }

  async exists(path: string): Promise<boolean> {
    try {
      await this.stat(path);
      return true;
    } catch (error) {
      if (error instanceof PermanentError && [501, 550].includes(error.reply?.code ?? 0)) return false;
      throw error;
    }
  }

  /** Other calls may be made inside the loop. */
  list(path = "", options: ListOptions = {}): AsyncIterableIterator<Entry> {
    return list(this.#session, path, options);
  }

  /** NLST's lines, without the `.` and `..` that some servers add. */
  async names(path = ""): Promise<string[]> {
    return (await this.lines(withPath("NLST", path))).filter((name) => !/(^|\/)\.\.?$/.test(name));
  }

  /** The lines that a listing command sends, unparsed. */
  lines(command = "LIST"): Promise<string[]> {
    return this.#session.run(async (connection) => {
      const { lines, reply } = await fetchLines(connection, command);
      checkWhole(command, reply);
      return lines;
    });
  }

  /** To a local path, where the file appears when it is whole; or to a stream, which is ended on success. */
  download(path: string, target: string | Writable, options: DownloadOptions = {}): Promise<TransferResult> {
    if (typeof target !== "string") return this.#track(downloadStream(this.#session, path, target, options));
    const both = Promise.all([downloadFile(this.#session, path, target, options), this.#sweep(dirname(target))]);
    return this.#track(both.then(([result]) => result));
  }

  /** Downloads into memory. */
  async read(path: string, options: TransferOptions = {}): Promise<Buffer> {
    const sink = bufferSink();
    await downloadTo(this.#session, path, () => ({ sink }), options);
    return Buffer.concat(sink.chunks);
  }

  upload(source: Source, path: string, options: UploadOptions = {}): Promise<TransferResult> {
    if (options.atomic) return this.#track(uploadAtomically(this.#session, source, path, options));
    return send(this.#session, `STOR ${path}`, source, options, { path });
  }

  append(source: Source, path: string, options: Omit<TransferOptions, "offset"> = {}): Promise<TransferResult> {
    return this.send(`APPE ${path}`, source, options);
  }

  /** Other calls wait until the stream has been read or destroyed. */
  createReadStream(path: string, options: TransferOptions = {}): Readable {
    const { signal } = options;
    return this.#own(
      readableOf(
        (sink, stop) => downloadTo(this.#session, path, () => ({ sink }), { ...options, signal: stop }),
        signal,
      ),
    );
  }

  /** Other calls wait until the stream has been ended or destroyed. */
  createWriteStream(path: string, options: UploadOptions = {}): Writable {
    return this.#own(writableOf((source, signal) => this.upload(source, path, { ...options, signal }), options.signal));
  }

  downloadDirectory(remote: string, local: string, options: MirrorOptions = {}): Promise<MirrorResult> {
    return this.#track(mirror(this.#session, { local, remote, uploads: false }, options));
  }

  uploadDirectory(local: string, remote: string, options: MirrorOptions = {}): Promise<MirrorResult> {
    return this.#track(mirror(this.#session, { local, remote, uploads: true }, options));
  }

  /** Sends any command. `expect` holds whole codes or first digits; by default 2xx and 3xx pass. */
  command(line: string, { expect = [2, 3] }: { expect?: number | readonly number[] } = {}): Promise<Reply> {
    return this.#session.run(async (connection) => {
      connection.forgetState();
      const reply = await connection.control.ask(line, [expect].flat());
      const moved = this.#session.retries && /^(X?CWD|CDUP|XCUP)\b/i.test(line);
      if (moved) this.#session.restore.directory = await connection.pwd();
      return reply;
    }, ONCE);
  }

  /** Sends any command that answers over a data connection. `size` is what its 150 announced. */
  receive(command: string, options: TransferOptions = {}): Promise<Readable & { readonly size: number | undefined }> {
    return new Promise((resolve, reject) => {
      const meter = new Meter(options);
      const stream = readableOf((sink, signal) => {
        const onOpen = (size: number | undefined) => resolve(Object.assign(stream, { size }));
        const receiving = { command, sink, meter, options: { ...options, signal }, onOpen };
        return this.#session.run((connection) => receive(connection, receiving), { ...ONCE, signal });
      }, options.signal);
      this.#own(stream).once("error", reject);
      stream.once("close", () => reject(new ConnectionError("The client is closed.", { command })));
    });
  }

  /** Sends any command that takes its input over a data connection. */
  send(command: string, source: Source, options: TransferOptions = {}): Promise<TransferResult> {
    return send(this.#session, command, source, options);
  }

  /** Switches between PROT P, the default under TLS, and PROT C. */
  protectData(protect: boolean): Promise<void> {
    return this.#session.run(async (connection) => {
      await connection.protectData(protect);
      this.#session.restore.clearData = !protect;
    });
  }

  /** CCC: goes on with the control connection in clear text, for a firewall that must read it. */
  clearControl(): Promise<void> {
    return this.#session.run(async ({ control }) => {
      await control.endTls();
      this.#session.restore.clearControl = true;
    });
  }

  /** Waits for the calls made so far, aborts streams that are still open, and says QUIT. */
  async close(): Promise<void> {
    for (const stream of this.#streams) if (!("writableEnded" in stream && stream.writableEnded)) stream.destroy();
    await Promise.allSettled(this.#calls);
    await this.#session.close();
  }

  /** Drops the connection at once. Calls that are waiting fail. */
  destroy(): void {
    this.#session.destroy();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #change(line: string): Promise<void> {
    await this.#session.run(({ control }) => control.ask(line), ONCE);
  }

  /** Once for each folder, since it reads all the names there. */
  async #sweep(folder: string): Promise<void> {
    if (this.#sweptFolders.has(folder)) return;
    this.#sweptFolders.add(folder);
    await removeDeadParts(folder);
  }

  /** For calls that take several turns on the connection. */
  #track<T>(call: Promise<T>): Promise<T> {
    this.#calls.add(call);
    return call.finally(() => this.#calls.delete(call));
  }

  #own<Stream extends Readable | Writable>(stream: Stream): Stream {
    this.#streams.add(stream);
    stream.once("close", () => this.#streams.delete(stream));
    return stream;
  }
}

/** Connects and logs in. `ftp://` is clear text, `ftpes://` explicit TLS and `ftps://` implicit TLS. */
export function connect(url: string | URL, options?: ConnectOptions): Promise<Client>;
export function connect(options: ConnectOptions): Promise<Client>;
export async function connect(first: string | URL | ConnectOptions, second: ConnectOptions = {}): Promise<Client> {
  const [url, options] = typeof first === "string" || first instanceof URL ? [first, second] : [undefined, first];
  const session = new Session(await resolveSettings(url, options));
  const { welcome } = await session.open(options.signal, session.settings.retry.connectAttempts);
  return new Client(session, welcome);
}
