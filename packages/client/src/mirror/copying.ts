// The first stage of a mirror: it copies what has changed, and notes what may have to be deleted.
import type { Runner } from "../connection/runner.js";
import { ignore } from "../connection/waiting.js";
import { FtpError, ListingError } from "../errors.js";
import { checkDepth } from "../listing/list.js";
import { checkNameIsKept } from "../listing/odd-names.js";
import { joinRemote } from "../remote/paths.js";
import { isAbandoned, isTemporaryName } from "../temporary-names.js";
import { AtomicUploader } from "../transfer/atomic-upload.js";
import { downloadFile } from "../transfer/download.js";
import type { Progress } from "../transfer/meter.js";
import { Comparison } from "./comparison.js";
import type { Run } from "./run.js";
import { folded, type Contents, type Item } from "./tree.js";

/** Something in the target that the source lacks, or has as another kind. */
export interface Surplus {
  readonly path: string;
  readonly item: Item;
  /** The source's name that differs from this one only in case or Unicode form. */
  readonly otherSpelling?: string;
  /** Copies what the source has under this name, once the name is free. */
  readonly replace?: () => void;
}

interface Position {
  readonly path: string;
  /** The ids of the directories above it, to notice a link that leads back up. */
  readonly ancestors: readonly (string | undefined)[];
  /** It lies behind a link on the target, where nothing is deleted. */
  readonly isLinked?: boolean;
}

const NOTHING: Contents = { items: [], unreadable: [] };

export class Copying {
  readonly surplus: Surplus[] = [];
  /** How many files of the source belong to the mirror. */
  sourceFiles = 0;
  readonly #run: Run;
  readonly #runner: Runner;
  readonly #comparison: Comparison;
  readonly #uploader: AtomicUploader;

  constructor(run: Run, runner: Runner) {
    this.#run = run;
    this.#runner = runner;
    this.#comparison = new Comparison(run, runner);
    this.#uploader = new AtomicUploader(runner, run.options.onWarning);
  }

  /** Fails if either root cannot be used. What is below them is scheduled. */
  async start(): Promise<void> {
    await this.#directory({ path: "", ancestors: [] }, await this.#run.ends.target.isDirectory(""), undefined);
  }

  async #directory(position: Position, exists: boolean, mode: number | undefined): Promise<void> {
    const [run, { path }] = [this.#run, position];
    const { source, target } = run.ends;
    checkDepth(position.ancestors.length, "It");
    const wanted = await source.list(path);
    if (!exists) await run.act({ action: "mkdir", path }, () => this.#makeDirectory(path, mode));
    const present = exists ? await target.list(path) : NOTHING;
    const unreadable = [...wanted.unreadable, ...present.unreadable];
    if (unreadable.length > 0) run.failures.push({ path, error: new ListingError(unreadable, {}) });
    const olds = new Map(present.items.map((old) => [old.name, old]));
    const items = new Map(wanted.items.filter(({ name }) => !isTemporaryName(name)).map((item) => [item.name, item]));
    for (const [name, item] of items) {
      const child = { ...position, path: joinRemote(path, name) };
      const old = olds.get(name);
      olds.delete(name);
      if (run.excludes(child.path, item) || (old && run.excludes(child.path, old))) continue;
      this.#schedule(child, item, old);
    }
    const spellings = new Map(olds.size > 0 ? [...items.keys()].map((name) => [folded(name), name]) : []);
    for (const [name, item] of olds) {
      const child = joinRemote(path, name);
      if (isTemporaryName(name)) this.#sweep(child, item);
      else if (run.options.delete && !position.isLinked && !run.excludes(child, item)) {
        this.surplus.push({ path: child, item, otherSpelling: spellings.get(folded(name)) });
      }
    }
  }

  async #makeDirectory(path: string, mode: number | undefined): Promise<void> {
    const { ends, signal } = this.#run;
    if (ends.uploads) await checkNameIsKept(this.#runner, ends.target.locate(path), signal);
    // The owner must be able to fill it.
    await ends.target.mkdir(path, mode && mode | 0o700);
  }

  #sweep(path: string, { name, type, modified, roughTime }: Item): void {
    const run = this.#run;
    if (run.options.dryRun || type !== "file" || !isAbandoned(name, modified ?? roughTime)) return;
    run.schedule("file", path, () => run.ends.target.remove(path, type).catch(ignore));
  }

  #schedule(position: Position, item: Item, old: Item | undefined): void {
    const kind = item.type === "directory" ? "directory" : "file";
    this.#run.schedule(kind, position.path, () => this.#item(position, item, old));
  }

  async #item(position: Position, item: Item, old: Item | undefined): Promise<void> {
    const [run, { path, ancestors }] = [this.#run, position];
    const isLoop = item.id !== undefined && ancestors.includes(item.id);
    if ((item.type !== "file" && item.type !== "directory") || isLoop) return run.act({ action: "skip", path });
    if (item.type === "file") this.sourceFiles++;
    const below = { ...position, ancestors: [...ancestors, item.id] };
    if (!old || old.type === item.type) {
      return item.type === "file" ? this.#file(path, item, old) : this.#directory(below, !!old, this.#modeOf(item));
    }
    // As `uploads -> ../shared` in a deployed site, which must stay what it is.
    if (item.type === "directory" && old.type === "link" && (await run.ends.target.isDirectory(path))) {
      return this.#directory({ ...below, isLinked: true }, true, undefined);
    }
    if (!run.options.delete || position.isLinked)
      throw new FtpError(`A ${old.type} is in the way of this ${item.type}.`);
    this.surplus.push({ path, item: old, replace: () => this.#schedule(position, item, undefined) });
  }

  /** Servers without modes of their own list everything as open to all, or to nobody. */
  #modeOf({ mode }: Item): number | undefined {
    const { options, ends } = this.#run;
    if (options.modes === false || mode === undefined || !(mode & 0o400)) return undefined;
    return ends.uploads ? mode : mode & ~0o002;
  }

  async #file(path: string, listed: Item, old: Item | undefined): Promise<void> {
    const run = this.#run;
    // Before the content, since a time read after it could be that of a later version.
    const item = { ...listed, modified: await run.ends.source.timeOf(path, listed) };
    const mode = this.#modeOf(item);
    if (old && (await this.#comparison.isCurrent(path, item, old))) {
      run.result.unchanged++;
      if (mode === undefined || old.mode === undefined || mode === old.mode) return;
      return run.act({ action: "chmod", path }, () => run.ends.target.chmod(path, mode));
    }
    let bytes = item.size ?? 0;
    await run.act({ action: "copy", path, size: item.size }, async () => {
      ({ bytes } = await this.#transfer(path, item, mode ?? old?.mode));
    });
    run.result.copied++;
    run.result.bytes += bytes;
  }

  async #transfer(path: string, { size, modified, roughTime }: Item, mode: number | undefined) {
    const { ends, options, signal } = this.#run;
    const { rate, atomic, onProgress: report } = options;
    const shared = {
      rate,
      signal,
      mode,
      onProgress: report && ((progress: Progress) => report({ ...progress, path })),
    };
    const [from, to] = [ends.source.locate(path), ends.target.locate(path)];
    if (ends.uploads) {
      await checkNameIsKept(this.#runner, to, signal);
      return this.#uploader.upload({ ...shared, source: from, path: to, size, modified, inPlace: atomic === false });
    }
    const onGrowing = () => options.onWarning?.(`${path} keeps growing, so its copy may lack the end.`);
    const known = { modified: modified ?? roughTime, listed: { size, modified } };
    return downloadFile(this.#runner, from, to, { ...shared, ...known, onGrowing });
  }
}
