import { BOUNDS } from "@hawser/protocol";
import type { Session } from "../connection/session.js";
import { ConnectionError, FtpError, ListingError, messageOf, unlessRefused } from "../errors.js";
import { joinRemote, setModifiedTime } from "../paths.js";
import { download } from "../transfer/download.js";
import type { Progress } from "../transfer/meter.js";
import { allowsRelay } from "../relay/relay.js";
import { send } from "../transfer/upload.js";
import { Crew } from "./crew.js";
import { Depot } from "./depot.js";
import { blockingDisk, threadedDisk } from "./disk.js";
import { LARGEST_PARCEL, type Parcel } from "./parcel.js";
import { localTree, remoteTree, type Item, type Tree } from "./trees.js";

export interface MirrorAction {
  /** `skip` is for links and special files, which are not mirrored. */
  readonly action: "copy" | "mkdir" | "delete" | "skip";
  /** Relative to the two roots. */
  readonly path: string;
  readonly size?: number;
}

export interface MirrorOptions {
  /** Default 4. Fewer are used if the server allows no more. */
  readonly connections?: number;
  /** Remove from the target what the source lacks. */
  readonly delete?: boolean;
  /** Report the actions, and change nothing. */
  readonly dryRun?: boolean;
  /** Bytes a second, on each connection. */
  readonly rate?: number;
  /** Make blocking calls for small local files. That is faster, but suits only a program with nothing else to do. */
  readonly blocking?: boolean;
  /** Called once each action is done. */
  readonly onAction?: (action: MirrorAction) => void;
  readonly onProgress?: (progress: Progress & { readonly path: string }) => void;
  readonly signal?: AbortSignal;
}

export interface MirrorResult {
  copied: number;
  unchanged: number;
  deleted: number;
  bytes: number;
}

/** Some paths failed. Everything else was mirrored. */
export class MirrorError extends FtpError {
  override name = "MirrorError";
  readonly failures: readonly { readonly path: string; readonly error: unknown }[];
  readonly result: MirrorResult;

  constructor(failures: MirrorError["failures"], result: MirrorResult) {
    const more = failures.length > 1 ? ` (and ${failures.length - 1} more failed)` : "";
    super(`Cannot mirror ${failures[0]?.path || "the directory"}: ${messageOf(failures[0]?.error)}${more}`);
    this.failures = failures;
    this.result = result;
  }
}

interface Ends {
  readonly local: string;
  readonly remote: string;
  readonly uploads: boolean;
}

const seconds = (time: Date) => Math.floor(time.getTime() / 1000);
/** What a file system that ignores case and Unicode form takes a name for. */
const folded = (name: string) => name.normalize().toLowerCase();

class Mirror {
  readonly result: MirrorResult = { copied: 0, unchanged: 0, deleted: 0, bytes: 0 };
  readonly failures: { path: string; error: unknown }[] = [];
  readonly #crew: Crew;
  readonly #depot: Depot | undefined;
  readonly #uploads: boolean;
  readonly #source: Tree;
  readonly #target: Tree;
  readonly #options: MirrorOptions;

  constructor(session: Session, connections: number, { local, remote, uploads }: Ends, options: MirrorOptions) {
    const { blocking, signal, rate, dryRun } = options;
    const disk = blocking ? blockingDisk : threadedDisk;
    const [here, there] = [localTree(local, uploads ? "source" : "target", disk), remoteTree(remote, signal)];
    [this.#source, this.#target] = uploads ? [here, there] : [there, here];
    [this.#crew, this.#uploads, this.#options] = [new Crew(session, connections), uploads, options];
    if (dryRun || rate !== undefined || !allowsRelay(session.settings)) return;
    this.#depot = new Depot(this.#crew, {
      uploads,
      disk,
      here,
      there,
      signal,
      delivered: (parcel, bytes) => this.#delivered(parcel, bytes),
      failed: ({ path }, error) => void this.failures.push({ path, error }),
      copyAlone: (parcel) => this.#schedule(parcel.path, (worker) => this.#copy(worker, parcel)),
      setTimeAlone: (parcel, bytes) =>
        this.#schedule(parcel.path, async (worker) => {
          await this.#setTime(worker, parcel.path, parcel.modified);
          this.#delivered(parcel, bytes);
        }),
    });
  }

  run(): Promise<void> {
    this.#schedule("", async (session) => this.#directory(session, "", await this.#target.exists(session), []));
    return this.#crew.finish();
  }

  #schedule(path: string, work: (session: Session) => Promise<void>): void {
    const { signal } = this.#options;
    this.#crew.add(async (session) => {
      try {
        signal?.throwIfAborted();
        await work(session);
      } catch (error) {
        if (signal?.aborted || path === "" || (error instanceof ConnectionError && !session.alive)) throw error;
        this.failures.push({ path, error });
      }
    });
  }

  async #act(action: MirrorAction, work?: () => Promise<unknown>): Promise<void> {
    this.#options.signal?.throwIfAborted();
    if (!this.#options.dryRun) await work?.();
    this.#options.onAction?.(action);
  }

  async #delete(session: Session, path: string): Promise<void> {
    await this.#act({ action: "delete", path }, () => this.#target.remove(session, path));
    this.result.deleted++;
  }

  async #directory(session: Session, path: string, exists: boolean, ancestors: readonly (string | undefined)[]) {
    if (ancestors.length > BOUNDS.treeDepth)
      throw new FtpError(`It is more than ${BOUNDS.treeDepth} directories deep.`);
    const unreadable: string[] = [];
    const report = (line: string) => void unreadable.push(line);
    const items = await this.#source.list(session, path, report);
    if (!exists) await this.#act({ action: "mkdir", path }, () => this.#target.mkdir(session, path));
    const present = new Map(
      (exists ? await this.#target.list(session, path, report) : []).map((old) => [old.name, old]),
    );
    const names = new Set(items.map(({ name }) => name));
    // A line that could not be read may be a file that the source does have.
    if (unreadable.length > 0) this.failures.push({ path, error: new ListingError(unreadable, {}) });
    const deletes = this.#options.delete && unreadable.length === 0;
    const surplus = new Set(deletes ? [...present.keys()].filter((name) => !names.has(name)) : []);
    // Where "a" and "A" are one file, deleting the old spelling after the copy would delete the copy.
    const spellings = new Set(surplus.size > 0 ? [...names].map(folded) : []);
    for (const name of surplus) {
      if (!spellings.has(folded(name))) continue;
      await this.#delete(session, joinRemote(path, name));
      surplus.delete(name);
    }
    for (const item of items) {
      const child = joinRemote(path, item.name);
      const old = present.get(item.name);
      if (!old && item.type === "file" && this.#consign({ path: child, size: item.size, modified: item.modified }))
        continue;
      this.#schedule(child, (worker) => this.#item(worker, child, item, old, ancestors));
    }
    for (const name of surplus) {
      this.#schedule(joinRemote(path, name), (worker) => this.#delete(worker, joinRemote(path, name)));
    }
  }

  async #item(
    session: Session,
    path: string,
    item: Item,
    old: Item | undefined,
    ancestors: readonly (string | undefined)[],
  ) {
    const isLoop = item.id !== undefined && ancestors.includes(item.id);
    if ((item.type !== "file" && item.type !== "directory") || isLoop) return this.#act({ action: "skip", path });
    const alike = old?.type === item.type ? old : undefined;
    if (old && !alike) {
      if (!this.#options.delete) throw new FtpError(`A ${old.type} is in the way of this ${item.type}.`);
      await this.#delete(session, path);
    }
    if (item.type === "directory") return this.#directory(session, path, alike !== undefined, [...ancestors, item.id]);
    const sameSize = alike?.size === item.size;
    const modified = sameSize ? await this.#source.modified(session, path, item) : item.modified;
    if (alike && sameSize && modified && (await this.#isCurrent(session, path, alike, modified))) {
      return void this.result.unchanged++;
    }
    const parcel = { path, size: item.size, modified, mode: alike?.mode };
    if (!this.#consign(parcel)) await this.#copy(session, parcel);
  }

  /** Leaves a file to the convoys, if it suits them. */
  #consign(parcel: Parcel): boolean {
    if (!this.#depot || (parcel.size ?? Infinity) > LARGEST_PARCEL) return false;
    this.#depot.add(parcel);
    return true;
  }

  #delivered(parcel: Parcel, bytes: number): void {
    const { path } = parcel;
    try {
      if (bytes > 0) this.#options.onProgress?.({ bytes, total: bytes, path });
      this.#copied(parcel);
    } catch (error) {
      this.failures.push({ path, error });
    }
  }

  #copied({ path, size }: Parcel): void {
    this.#options.onAction?.({ action: "copy", path, size });
    this.result.copied++;
    this.result.bytes += size ?? 0;
  }

  async #isCurrent(session: Session, path: string, old: Item, modified: Date): Promise<boolean> {
    const time = await this.#target.modified(session, path, old);
    // A server that cannot set times shows when the file was uploaded.
    const keepsTimes = !this.#uploads || session.knowledge.features.has("MFMT");
    return (
      time !== undefined && (keepsTimes ? seconds(time) === seconds(modified) : seconds(time) >= seconds(modified))
    );
  }

  async #copy(session: Session, parcel: Parcel): Promise<void> {
    const { rate, signal, dryRun, onProgress: report } = this.#options;
    const { path } = parcel;
    signal?.throwIfAborted();
    if (dryRun) return this.#copied(parcel);
    const options = { rate, signal, onProgress: report && ((progress: Progress) => report({ ...progress, path })) };
    const [from, to] = [this.#source.locate(path), this.#target.locate(path)];
    const modified = await this.#source.modified(session, path, parcel);
    if (this.#uploads) {
      await send(session, `STOR ${to}`, from, options, to);
      await this.#setTime(session, path, modified);
    } else {
      await download(session, from, to, { ...options, modified });
    }
    this.#copied(parcel);
  }

  async #setTime(session: Session, path: string, time: Date | undefined): Promise<void> {
    const [to, { signal }] = [this.#target.locate(path), this.#options];
    if (time) await unlessRefused(session.run((connection) => setModifiedTime(connection, to, time), { signal }));
  }
}

export async function mirror(
  session: Session,
  { local, remote, uploads }: Ends,
  options: MirrorOptions,
): Promise<MirrorResult> {
  const { connections = 4, signal } = options;
  if (!Number.isInteger(connections) || connections < 1) throw new RangeError("connections must be 1 or more.");
  const start = await session.run(async (connection) => (session.restore.directory = await connection.pwd()), {
    signal,
  });
  // The caller may change directory while the mirror runs, which must not move what it copies and deletes.
  const root = remote.startsWith("/") || !start.startsWith("/") ? remote : remote ? joinRemote(start, remote) : start;
  const work = new Mirror(session, connections, { local, remote: root, uploads }, options);
  await work.run();
  if (work.failures.length > 0) throw new MirrorError(work.failures, work.result);
  return work.result;
}
