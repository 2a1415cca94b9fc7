// The last stage of a mirror. All that is to go is found and checked before any of it is touched.
import { posix } from "node:path";
import { ignore } from "../connection/waiting.js";
import { FtpError, isRefusal, ListingError } from "../errors.js";
import { checkDepth } from "../listing/list.js";
import { joinRemote } from "../remote/paths.js";
import { isAbandoned, isTemporaryName, replacedName } from "../temporary-names.js";
import type { Copying, Surplus } from "./copying.js";
import type { Run } from "./run.js";
import { parentOf, type Item } from "./tree.js";

/** One surplus name, and what is to be deleted at and below it. */
interface Removal extends Surplus {
  readonly doomed: Map<string, Item["type"]>;
  /** Where it has been moved, to make way for its replacement. */
  movedTo?: string;
}

const depthOf = (path: string) => path.split("/").length;

export class Deleting {
  readonly #run: Run;
  readonly #removals: Removal[] = [];
  readonly #respellings: { from: string; to: string }[] = [];
  readonly #names = new Map<string, Promise<Set<string>>>();

  constructor(run: Run) {
    this.#run = run;
  }

  async run(copying: Pick<Copying, "surplus" | "sourceFiles">): Promise<void> {
    const run = this.#run;
    for (const one of copying.surplus) run.schedule("file", one.path, () => this.#plan(one));
    if (!(await run.settled())) return;
    const inTheWay = this.#removals.filter(({ replace }) => replace);
    // What a replacement holds is known only once it has been copied.
    if (!this.#isAllowed(copying.sourceFiles + inTheWay.length)) return;
    for (const removal of inTheWay) run.schedule("file", removal.path, () => this.#makeWay(removal));
    const isOnlyReplacing = inTheWay.length === this.#removals.length;
    if (!(await run.settled()) || !(isOnlyReplacing || this.#isAllowed(copying.sourceFiles))) return this.#moveBack();
    if (!run.options.dryRun) for (const { from, to } of this.#respellings) await run.ends.target.rename(from, to);
    await this.#delete();
  }

  async #plan(surplus: Surplus): Promise<void> {
    const { path, item, otherSpelling, replace } = surplus;
    if (await this.#liesBehindLink(path)) {
      if (replace) throw new FtpError(`A ${item.type} is in the way, and is not deleted since a link leads to it.`);
      return;
    }
    if (otherSpelling !== undefined) {
      // Where "a" and "A" are one file, deleting the old spelling would delete the copy.
      const names = this.#run.options.dryRun ? undefined : await this.#namesIn(parentOf(path));
      if (names && !names.has(item.name)) return;
      const to = joinRemote(parentOf(path), otherSpelling);
      if (names && !names.has(otherSpelling)) return void this.#respellings.push({ from: path, to });
    } else if (!replace && (await this.#run.ends.source.hides(path, item.type))) {
      const message = "The source has it, although its listing does not show it. Exclude it, or let it be listed.";
      throw new FtpError(message, { code: "ERR_LISTING_INCOMPLETE" });
    }
    const removal = { ...surplus, doomed: new Map() };
    this.#removals.push(removal);
    await this.#collect(removal, path, item);
  }

  async #liesBehindLink(path: string): Promise<boolean> {
    for (let folder = parentOf(path); folder !== ""; folder = parentOf(folder)) {
      if ((await this.#run.ends.target.linksIn(parentOf(folder))).has(posix.basename(folder))) return true;
    }
    return false;
  }

  #namesIn(folder: string): Promise<Set<string>> {
    const list = async () => new Set((await this.#run.ends.target.list(folder)).items.map(({ name }) => name));
    const names = this.#names.get(folder) ?? list();
    this.#names.set(folder, names);
    return names;
  }

  async #collect(removal: Removal, path: string, { name, type }: Item): Promise<void> {
    const run = this.#run;
    const { target } = run.ends;
    if (type !== "directory") return void removal.doomed.set(path, type);
    if ((await target.linksIn(parentOf(path))).has(name)) {
      if (run.excludes(path, { name, type: "link" })) return this.#spare(removal, parentOf(path));
      return void removal.doomed.set(path, "link");
    }
    checkDepth(depthOf(path), "It");
    removal.doomed.set(path, type);
    if (!run.filter.mayDelete(path)) this.#spare(removal, path);
    const { items, unreadable } = await target.list(path);
    if (unreadable.length > 0) throw new ListingError(unreadable, {});
    for (const item of items) {
      const child = joinRemote(path, item.name);
      const isInUse = isTemporaryName(item.name) && !isAbandoned(item.name, item.modified ?? item.roughTime);
      if (isInUse || run.excludes(child, item)) this.#spare(removal, path);
      else if (item.type === "directory") run.schedule("directory", child, () => this.#collect(removal, child, item));
      else removal.doomed.set(child, item.type);
    }
  }

  /** A directory that keeps something stays, and so do those above it. */
  #spare({ doomed, replace }: Removal, directory: string): void {
    if (replace) throw new FtpError("A directory is in the way, and holds what must not be deleted.");
    for (let path = directory; path !== ""; path = parentOf(path)) doomed.delete(path);
  }

  #isAllowed(sourceFiles: number): boolean {
    const { maxDelete = Infinity, allowEmpty } = this.#run.options;
    const types = this.#removals.flatMap(({ doomed }) => [...doomed.values()]);
    const refuse = (code: string, message: string) => {
      this.#run.failures.push({ path: "", error: new FtpError(message, { code }) });
      return false;
    };
    if (sourceFiles === 0 && !allowEmpty && types.some((type) => type !== "directory")) {
      const message = `The source has no files, so all ${types.length} would be deleted. If that is meant, use allowEmpty (--allow-empty).`;
      return refuse("ERR_EMPTY_SOURCE", message);
    }
    if (types.length <= maxDelete) return true;
    const message = `${types.length} would be deleted, and maxDelete (--max-delete) allows ${maxDelete}.`;
    return refuse("ERR_MAX_DELETE", message);
  }

  /** What is in the way is moved aside, so that it is not lost if its replacement fails. */
  async #makeWay(removal: Removal): Promise<void> {
    const { ends, options } = this.#run;
    const aside = joinRemote(parentOf(removal.path), replacedName());
    if (!options.dryRun) {
      await ends.target.rename(removal.path, aside).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        throw new FtpError(`A ${removal.item.type} is in the way, and cannot be moved aside: ${error.message}`);
      });
      removal.movedTo = aside;
    }
    removal.replace?.();
  }

  async #moveBack(): Promise<void> {
    const { ends, failures } = this.#run;
    for (const { path, item, movedTo } of this.#removals) {
      if (movedTo === undefined) continue;
      // A replacement that got no further than its empty directory.
      if (item.type !== "directory") await ends.target.remove(path, "directory").catch(ignore);
      const isFree = !(await this.#listedNow(path).catch(() => true));
      const restored =
        isFree &&
        (await ends.target.rename(movedTo, path).then(
          () => true,
          () => false,
        ));
      if (!restored) failures.push({ path, error: new FtpError(`What was there before is kept as ${movedTo}.`) });
    }
  }

  async #listedNow(path: string): Promise<boolean> {
    const { items } = await this.#run.ends.target.list(parentOf(path));
    return items.some(({ name }) => name === posix.basename(path));
  }

  /** Files first, and then directories from the deepest up. */
  async #delete(): Promise<void> {
    const run = this.#run;
    const rounds = new Map<number, { path: string; now: string; type: Item["type"] }[]>();
    for (const { path: top, movedTo = top, doomed } of this.#removals) {
      for (const [path, type] of doomed) {
        const order = type === "directory" ? depthOf(path) : Number.MAX_SAFE_INTEGER;
        const round = rounds.get(order) ?? [];
        round.push({ path, now: movedTo + path.slice(top.length), type });
        rounds.set(order, round);
      }
    }
    const blocked = new Set<string>();
    for (const [, round] of [...rounds].sort(([a], [b]) => b - a)) {
      for (const { path, now, type } of round) {
        run.schedule("file", path, async () => {
          let done = false;
          try {
            if (blocked.has(path)) return;
            await run.act({ action: "delete", path }, () => run.ends.target.remove(now, type));
            run.result.deleted++;
            done = true;
          } finally {
            if (!done) blocked.add(parentOf(path));
          }
        });
      }
      await run.settled();
    }
  }
}
