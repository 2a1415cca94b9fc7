// What docs/protocol.md and docs/uploads.md promise of commands that run one at a time, with strings for contents.
// It shares no code with the server.
import { posix } from "node:path";

const directory = () => ({ entries: new Map(), parts: new Map() });
const isFile = (node) => node?.content !== undefined;
const isDirectory = (node) => node?.entries !== undefined;
const overwrite = (old, start, bytes) => old.slice(0, start) + bytes + old.slice(start + bytes.length);
// A client that finds nothing left to send would leave the part hidden. Each user here sends its own ABOR.
const resumeOffset = ({ content, aborted }) => (aborted ? content.length : Math.max(0, content.length - 1));

/** Each command's method takes a user and absolute paths, changes the model, and returns the reply's code. */
export class Model {
  root = directory();
  #directories = new Map();
  /** What each user's latest SIZE described, until a transfer command uses it up. */
  #sized = new Map();

  resolve(user, spelling) {
    return posix.resolve(this.#directories.get(user) ?? "/", spelling);
  }

  at(path) {
    const names = path.split("/").filter(Boolean);
    return names.reduce((node, name) => node?.entries?.get(name), this.root);
  }

  /** The sorted lines `name size`, or `name dir`. */
  listing(path) {
    return [...this.at(path).entries]
      .map(([name, node]) => `${name} ${isFile(node) ? node.content.length : "dir"}`)
      .sort();
  }

  /** The answer to SIZE, which is undefined for a 550. */
  size(user, path) {
    const { node, part } = this.#place(user, path);
    const subject = isDirectory(node) ? undefined : (part ?? node);
    const size = subject && (part ? resumeOffset(part) : node.content.length);
    this.#sized.set(user, subject && { path, subject, size });
    return size;
  }

  MLSD(user, path) {
    const node = this.at(path);
    this.#sized.delete(user);
    return isDirectory(node) ? 150 : node ? 501 : 550;
  }

  CWD(user, path) {
    if (!isDirectory(this.at(path))) return 550;
    this.#directories.set(user, path);
    return 250;
  }

  MKD(user, path) {
    const { parent, name, node } = this.#place(user, path);
    if (!parent || node !== undefined) return 550;
    parent.entries.set(name, directory());
    return 257;
  }

  RMD(user, path) {
    const { parent, name, node } = this.#place(user, path);
    if (path === "/" || !isDirectory(node) || node.entries.size > 0) return 550;
    parent.entries.delete(name);
    return 250;
  }

  DELE(user, path) {
    const { parent, name, node, part, key } = this.#place(user, path);
    if (isDirectory(node) || (node ?? part) === undefined) return 550;
    parent.entries.delete(name);
    parent.parts.delete(key);
    return 250;
  }

  RNFR(_user, path) {
    return path === "/" || this.at(path) === undefined ? 550 : 350;
  }

  RNTO(user, from, to) {
    if (from === to) return 250;
    const [source, target] = [this.#place(user, from), this.#place(user, to)];
    if (!target.parent || to.startsWith(`${from}/`)) return 550;
    if (target.node !== undefined && isFile(source.node) !== isFile(target.node)) return 550;
    if (target.node?.entries?.size > 0) return 550;
    source.parent.entries.delete(source.name);
    target.parent.entries.set(target.name, source.node);
    target.parent.parts.delete(target.key);
    return 250;
  }

  RETR(user, path, offset) {
    const node = this.at(path);
    this.#sized.delete(user);
    if (!isFile(node)) return 550;
    return offset > node.content.length ? 554 : 150;
  }

  /** `offset` is `"end"` for APPE with no REST. `ending` is `"whole"`, `"ABOR"` or `"reset"`. */
  STOR(user, path, offset, bytes, ending) {
    const place = this.#place(user, path);
    const { parent, name, node, part } = place;
    const sized = this.#sized.get(user)?.path === path ? this.#sized.get(user) : undefined;
    this.#sized.delete(user);
    if (!parent || isDirectory(node)) return 550;
    if (offset === 0) return this.#stage(place, "", 0, bytes, ending);
    if (sized && (sized.subject !== (part ?? node) || (!part && sized.size !== node.content.length))) return 554;
    if (offset === "end" ? part && node && !sized : offset > ((part ?? node)?.content.length ?? 0)) return 554;
    if (part) return this.#stage(place, part.content, offset === "end" ? resumeOffset(part) : offset, bytes, ending);
    const file = node ?? { content: "" };
    file.content = overwrite(file.content, offset === "end" ? file.content.length : offset, bytes);
    parent.entries.set(name, file);
    return 150;
  }

  #stage({ parent, name, node, key }, old, start, bytes, ending) {
    const content = overwrite(old, start, bytes);
    parent.parts.delete(key);
    if (ending === "whole") parent.entries.set(name, { content: content.slice(0, start + bytes.length) });
    else if (content !== "" || node) parent.parts.set(key, { content, aborted: ending === "ABOR" });
    return 150;
  }

  #place(user, path) {
    const [above, name] = [this.at(posix.dirname(path)), posix.basename(path)];
    const [parent, key] = [isDirectory(above) ? above : undefined, `${user}/${name}`];
    return { parent, name, key, node: this.at(path), part: parent?.parts.get(key) };
  }
}
