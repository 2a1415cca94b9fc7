import { BOUNDS } from "@hawser/protocol";
import type { Session } from "../connection/session.js";
import { ConnectionError, FtpError, ListingError, messageOf, unlessRefused } from "../errors.js";
import { joinRemote, setModifiedTime } from "../paths.js";
import { download } from "../transfer/download.js";
import type { Progress } from "../transfer/meter.js";
import { send } from "../transfer/upload.js";
import { Crew } from "./crew.js";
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

const seconds = (time: Date) => Math.floor(time.getTime() / 1000);
/** What a file system that ignores case and Unicode form takes a name for. */
const folded = (name: string) => name.normalize().toLowerCase();

class Mirror {
  readonly result: MirrorResult = { copied: 0, unchanged: 0, deleted: 0, bytes: 0 };
  readonly failures: { path: string; error: unknown }[] = [];
  readonly #crew: Crew;
  readonly #uploads: boolean;
  readonly #source: Tree;
  readonly #target: Tree;
  readonly #options: MirrorOptions;

  constructor(crew: Crew, uploads: boolean, source: Tree, target: Tree, options: MirrorOptions) {
    [this.#crew, this.#uploads, this.#source, this.#target, this.#options] = [crew, uploads, source, target, options];
  }

  start(): void {
    this.#schedule("", async (session) => this.#directory(session, "", await this.#target.exists(session), []));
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
      this.#schedule(child, (worker) => this.#item(worker, child, item, present.get(item.name), ancestors));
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
    const modified = await this.#source.modified(session, path, item);
    if (alike && modified && alike.size === item.size && (await this.#isCurrent(session, path, alike, modified))) {
      return void this.result.unchanged++;
    }
    await this.#act({ action: "copy", path, size: item.size }, () => this.#copy(session, path, modified));
    this.result.copied++;
    this.result.bytes += item.size ?? 0;
  }

  async #isCurrent(session: Session, path: string, old: Item, modified: Date): Promise<boolean> {
    const time = await this.#target.modified(session, path, old);
    // A server that cannot set times shows when the file was uploaded.
    const keepsTimes = !this.#uploads || session.knowledge.features.has("MFMT");
    return (
      time !== undefined && (keepsTimes ? seconds(time) === seconds(modified) : seconds(time) >= seconds(modified))
    );
  }

  async #copy(session: Session, path: string, modified: Date | undefined): Promise<unknown> {
    const { rate, signal, onProgress: report } = this.#options;
    const options = { rate, signal, onProgress: report && ((progress: Progress) => report({ ...progress, path })) };
    const [from, to] = [this.#source.locate(path), this.#target.locate(path)];
    if (!this.#uploads) return download(session, from, to, { ...options, modified });
    await send(session, `STOR ${to}`, from, options, to);
    return (
      modified && unlessRefused(session.run((connection) => setModifiedTime(connection, to, modified), { signal }))
    );
  }
}

export async function mirror(
  session: Session,
  { local, remote, uploads }: { local: string; remote: string; uploads: boolean },
  options: MirrorOptions,
): Promise<MirrorResult> {
  const { connections = 4, signal } = options;
  if (!Number.isInteger(connections) || connections < 1) throw new RangeError("connections must be 1 or more.");
  const start = await session.run(async (connection) => (session.restore.directory = await connection.pwd()), {
    signal,
  });
  // The caller may change directory while the mirror runs, which must not move what it copies and deletes.
  const root = remote.startsWith("/") || !start.startsWith("/") ? remote : remote ? joinRemote(start, remote) : start;
  const [here, there] = [localTree(local, uploads ? "source" : "target"), remoteTree(root, signal)];
  const crew = new Crew(session, connections);
  const work = new Mirror(crew, uploads, uploads ? here : there, uploads ? there : here, options);
  work.start();
  await crew.finish();
  if (work.failures.length > 0) throw new MirrorError(work.failures, work.result);
  return work.result;
}
