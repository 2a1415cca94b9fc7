// Uploads that go to a temporary name, and get their own only when they are whole.
import type { Connection } from "../connection/connection.js";
import { ONCE, type Runner } from "../connection/runner.js";
import { ignore, within } from "../connection/waiting.js";
import { FtpError, ifKnown, isRefusal, isUnknownCommand, PermanentError, sourceChanged } from "../errors.js";
import { folderOf, isDirectory, joinRemote, renamePath, sizeOf, trySetMode } from "../remote/paths.js";
import { trySetTime } from "../remote/times.js";
import { replacedName, temporaryName } from "../temporary-names.js";
import type { TransferOptions, TransferResult } from "./meter.js";
import { isRepeatable, type Source } from "./sources.js";
import { publishesWhole, send } from "./upload.js";

// How long a failed upload waits to see its temporary file removed.
const CLEAN_UP_WAIT = 5000;
const DENIED = /denied|privilege|permi(ssion|tted)|not allowed|forbidden|disabled|rename\/move failure/i;
const MISSING = /no such|not found|exist/i;
const NO_ROOM = 552;

/** Each is tried if the server refuses the one before. */
const WAYS = ["hidden name", "visible name", "in place"] as const;
type Way = (typeof WAYS)[number];

export interface Upload extends TransferOptions {
  readonly source: Source;
  readonly path: string;
  readonly size?: number;
  readonly modified?: Date;
  readonly mode?: number;
  readonly inPlace?: boolean;
  readonly onChange?: (hasGrown: boolean) => void;
}

const nameIn = (folder: string, way: Way) =>
  joinRemote(folder, `${way === "hidden name" ? "." : ""}${temporaryName("upload")}`);

/** Lack of room is no reason to write over the only good copy. */
const allowsAnotherWay = (error: unknown) => error instanceof PermanentError && error.code !== NO_ROOM;

async function tryRename(connection: Connection, from: string, to: string): Promise<boolean> {
  try {
    await renamePath(connection, from, to);
    return true;
  } catch (error) {
    if (!isRefusal(error) || error.code === NO_ROOM) throw error;
    return false;
  }
}

/** Remembers for each folder which way works there. */
export class AtomicUploader {
  readonly #runner: Runner;
  readonly #warn: (message: string) => void;
  readonly #ways = new Map<string, Promise<Way>>();

  constructor(runner: Runner, onWarning: (message: string) => void = ignore) {
    const said = new Set<string>();
    this.#runner = runner;
    this.#warn = (message) => void (said.has(message) || (said.add(message), onWarning(message)));
  }

  /** Tries once more if the source has changed meanwhile, and as often as allowed if the server holds too little. */
  async upload(given: Upload): Promise<TransferResult> {
    const name = typeof given.source === "string" ? given.source : "The source";
    const repeatable = given.size !== undefined || (await isRepeatable(given.source));
    let changes = 0;
    const onChange = (hasGrown: boolean) => {
      if (changes++ === 0 || !hasGrown) throw sourceChanged(name);
      this.#warn(`${name} keeps growing, so its copy may lack the end.`);
    };
    for (let tries = 0; ; tries++) {
      try {
        return await this.#uploadOnce({ ...given, onChange }, repeatable);
      } catch (error) {
        const code = error instanceof FtpError ? error.code : undefined;
        const isShort = code === "ERR_SHORT_TRANSFER" && tries < this.#runner.settings.retry.attempts;
        if (!repeatable || !(isShort || (code === "ERR_SOURCE_CHANGED" && changes === 1))) throw error;
      }
    }
  }

  async #uploadOnce(upload: Upload, repeatable: boolean): Promise<TransferResult> {
    if (upload.inPlace || publishesWhole(this.#runner)) return this.#inPlace(upload);
    const folder = folderOf(upload.path);
    for (let way = await this.#wayIn(folder, repeatable, upload.signal); way !== "in place";) {
      const outcome = await this.#throughTemporary(upload, way, repeatable);
      if (typeof outcome !== "string") {
        if (way === "visible name") this.#ways.set(folder, Promise.resolve(way));
        return outcome;
      }
      way = outcome;
    }
    const result = await this.#inPlace(upload);
    this.#warn("The server does not allow a temporary name to be renamed, so files are written in place.");
    return result;
  }

  #wayIn(folder: string, repeatable: boolean, signal: AbortSignal | undefined): Promise<Way> {
    const way = this.#ways.get(folder) ?? this.#findWay(folder, repeatable, signal);
    this.#ways.set(folder, way);
    way.catch(() => this.#ways.delete(folder));
    return way;
  }

  /** In a drop box, a temporary file could be neither renamed nor removed. Most servers say so even of a name that is free. */
  async #findWay(folder: string, repeatable: boolean, signal: AbortSignal | undefined): Promise<Way> {
    const forbids = async ({ control }: Connection) => {
      const line = `RNFR ${nameIn(folder, "visible name")}`;
      const error = await control.ask(line, [2, 3]).then(ignore, (reason: unknown) => reason ?? true);
      if (error === undefined) return false;
      if (!isRefusal(error)) throw error;
      const text = error.reply?.text ?? "";
      return isUnknownCommand(error) || (DENIED.test(text) && !MISSING.test(text));
    };
    if (await this.#runner.run(forbids, { signal })) return "in place";
    if (repeatable) return "hidden name";
    // A stream cannot be sent again, so an empty file goes first.
    for (let way: Way = "hidden name"; ;) {
      if (way === "in place") return way;
      const path = nameIn(folder, way);
      const outcome = await this.#throughTemporary({ source: new Uint8Array(), path, signal }, way, true);
      if (typeof outcome !== "string") return this.#remove(path).then(() => way);
      way = outcome;
    }
  }

  async #inPlace(upload: Upload): Promise<TransferResult> {
    const { source, path, size, signal, onChange } = upload;
    const result = await send(this.#runner, `STOR ${path}`, source, upload, { path, size, onChange });
    await this.#runner.run((connection) => this.#complete(connection, path, upload, result), { signal });
    return result;
  }

  /** Gives the way to try next if this one is refused. */
  async #throughTemporary(upload: Upload, way: Way, repeatable: boolean): Promise<TransferResult | Way> {
    const { source, path, size, signal } = upload;
    const temporary = { path: nameIn(folderOf(path), way), exists: false };
    const stored = {
      path: temporary.path,
      size,
      onChange: upload.onChange,
      isPrivate: true,
      onOpen: () => (temporary.exists = true),
    };
    let result: TransferResult;
    try {
      result = await send(this.#runner, `STOR ${temporary.path}`, source, upload, stored);
      await this.#runner.run((connection) => this.#complete(connection, temporary.path, upload, result), { signal });
      if (await this.#publish(temporary, upload, way, result.bytes)) return result;
    } catch (error) {
      if (!temporary.exists && repeatable && allowsAnotherWay(error)) return WAYS[WAYS.indexOf(way) + 1] ?? "in place";
      // The reply to a STOR may have been cut off by an abort.
      if (temporary.exists || signal?.aborted) await this.#remove(temporary.path);
      throw error;
    }
    if (!repeatable) throw new FtpError(`The upload is whole in ${temporary.path}, but cannot be renamed to ${path}.`);
    if (!(await this.#remove(temporary.path))) this.#warn(`The server does not let ${temporary.path} be removed.`);
    return "in place";
  }

  async #complete(connection: Connection, path: string, upload: Upload, { bytes }: TransferResult): Promise<void> {
    const [held] = await Promise.all([
      ifKnown(sizeOf(connection, path)),
      this.#setAttributes(connection, path, upload),
    ]);
    if (held !== undefined && held < bytes && !upload.ascii) {
      throw new FtpError(`The server holds only ${held} of the ${bytes} bytes sent.`, { code: "ERR_SHORT_TRANSFER" });
    }
  }

  async #setAttributes(connection: Connection, path: string, { modified, mode }: Upload): Promise<void> {
    const [, modeSet] = await Promise.all([
      modified && trySetTime(connection, path, modified),
      mode === undefined || trySetMode(connection, path, mode),
    ]);
    if (!modeSet && mode !== undefined && (mode & 0o104) !== 0o004) {
      this.#warn("The server does not set modes, so private and executable files get its default.");
    }
  }

  /** `false` if the server refuses. The temporary file may then have another name. */
  async #publish(temporary: { path: string }, upload: Upload, way: Way, bytes: number): Promise<boolean> {
    const { path, signal } = upload;
    let tries = 0;
    async function rename(connection: Connection): Promise<boolean> {
      const isRepeat = tries++ > 0;
      if (await tryRename(connection, temporary.path, path)) return true;
      // The first may have worked, and only its reply was lost.
      const size = (name: string) => ifKnown(sizeOf(connection, name));
      return isRepeat && (await size(temporary.path)) === undefined && (await size(path)) === bytes;
    }
    if (await this.#runner.run(rename, { signal })) return true;
    const replace = (connection: Connection) => this.#replace(connection, temporary, path, way);
    return this.#runner.run(replace, { ...ONCE, needs: "whole connection" });
  }

  /** Windows servers do not rename onto a file. The old one is moved away, and removed only once it has been replaced. */
  async #replace(connection: Connection, temporary: { path: string }, path: string, way: Way): Promise<boolean> {
    const folder = folderOf(path);
    const other = nameIn(folder, way);
    if (!(await tryRename(connection, temporary.path, other))) {
      this.#ways.set(folder, Promise.resolve("in place"));
      return false;
    }
    temporary.path = other;
    const aside = joinRemote(folder, `${way === "hidden name" ? "." : ""}${replacedName()}`);
    if ((await isDirectory(connection, path)) || !(await tryRename(connection, path, aside))) return false;
    if (await tryRename(connection, other, path).catch(() => false)) {
      await connection.control.ask(`DELE ${aside}`).catch(() => this.#warn(`The old ${path} is left as ${aside}.`));
      return true;
    }
    await renamePath(connection, aside, path).catch((cause: unknown) => {
      throw new FtpError(`${path} could not be replaced. The old file may be in ${aside}.`, { cause });
    });
    return false;
  }

  #remove(path: string): Promise<boolean> {
    const removing = this.#runner.run(({ control }) => control.ask(`DELE ${path}`), ONCE);
    return within(removing, CLEAN_UP_WAIT, "").then(Boolean, () => false);
  }
}
