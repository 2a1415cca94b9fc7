// What docs/protocol.md and docs/uploads.md promise of commands that run one at a time, with strings for contents.
// It shares no code with the server.
import { posix } from "node:path";

const directory = () => ({ entries: new Map(), parts: new Map() });
const isFile = (node) => node?.content !== undefined;
const isDirectory = (node) => node?.entries !== undefined;
const overwrite = (old, start, bytes) => old.slice(0, start) + bytes + old.slice(start + bytes.length);
// A byte is held back, since a client that found nothing left to send would leave the part hidden.
const resumeOffset = ({ content, exact }) => (exact ? content.length : Math.max(0, content.length - 1));

/** Each command's method takes a user and absolute paths, changes the model, and returns the reply's code. */
export class Model {
  root = directory();
  #directories = new Map();
  /** What SIZE last described, by user and path, until that user transfers, deletes or renames it. */
  #sized = new Map();
  /** The part that each user's latest ABOR has left. */
  #aborted = new Map();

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

  part(user, path) {
    return this.#place(user, path).part;
  }

  /** The reply to SIZE: its text, or the code of a refusal. `given` is the server's number, for where it has a choice. */
  size(user, path, given) {
    const { node, part } = this.#place(user, path);
    const subject = isDirectory(node) ? undefined : (part ?? node);
    const mayBeExact = part?.aborted && given === part.content.length;
    const size = subject && (mayBeExact ? given : part ? resumeOffset(part) : node.content.length);
    // A downloader would take an answer of 0 for an empty file.
    const refused = size === 0 && Boolean(part && node?.content);
    this.#sized.set(`${user} ${path}`, subject && { subject, size, refused, isPart: subject === part });
    return refused ? 554 : subject ? `213 ${size}` : 550;
  }

  /** Whether the file that SIZE described has been overwritten in place since, at the same length. */
  isOutdated(user, path) {
    const sized = this.#sized.get(`${user} ${path}`);
    return sized?.outdated && sized.size === sized.subject.content.length;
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
    this.#forget(user, path);
    return 250;
  }

  RNFR(_user, path) {
    return path === "/" || this.at(path) === undefined ? 550 : 350;
  }

  RNTO(user, from, to) {
    if (from === to) {
      this.#forget(user, from);
      return 250;
    }
    const [source, target] = [this.#place(user, from), this.#place(user, to)];
    if (!target.parent || to.startsWith(`${from}/`)) return 550;
    if (target.node !== undefined && isFile(source.node) !== isFile(target.node)) return 550;
    if (target.node?.entries?.size > 0) return 550;
    source.parent.entries.delete(source.name);
    target.parent.entries.set(target.name, source.node);
    target.parent.parts.delete(target.key);
    for (const path of [from, to]) this.#forget(user, path);
    // A part whose directory has moved is no longer the one that its ABOR named.
    for (const [who, aborted] of this.#aborted) if (this.part(who, aborted.path) !== aborted) aborted.exact = false;
    return 250;
  }

  /** Whether RETR may get 550, since its client might stop reading at the size of the part that it was told. */
  mayRefuseDownload(user, path) {
    const sized = this.#sized.get(`${user} ${path}`);
    return sized?.isPart && sized.size > 0;
  }

  RETR(user, path, offset) {
    const node = this.at(path);
    this.#sized.delete(`${user} ${path}`);
    if (!isFile(node)) return 550;
    return offset > node.content.length ? 554 : 150;
  }

  /** `offset` is `"end"` for APPE with no REST. `ending` is `"whole"`, `"ABOR"` or `"reset"`. */
  STOR(user, path, offset, bytes, ending) {
    const { parent, name, node, part, key } = this.#place(user, path);
    const code = this.#uploadCode(user, path, offset);
    const sized = this.#sized.get(`${user} ${path}`);
    // The answer about a part outlasts a refusal, for a client that tries again.
    if (code === 150 || (offset !== 0 && !sized?.isPart)) this.#sized.delete(`${user} ${path}`);
    if (code !== 150) return code;
    if (ending === "ABOR" && this.#aborted.has(user)) this.#aborted.get(user).exact = false;
    // An append passes over a replacement that has stored nothing.
    const passesOver = offset === "end" && !sized && node && part;
    if (passesOver) parent.parts.delete(key);
    if (offset === 0 || (part && !passesOver)) {
      const start = offset === "end" ? (sized?.size ?? resumeOffset(part)) : offset;
      this.#stage(user, path, start === 0 ? "" : part.content, start, bytes, ending);
    } else {
      const file = node ?? { content: "" };
      // Whether the server notices depends on its clock, so those who asked before ask again.
      for (const asked of this.#sized.values()) if (asked?.subject === file && bytes !== "") asked.outdated = true;
      file.content = overwrite(file.content, offset === "end" ? file.content.length : offset, bytes);
      parent.entries.set(name, file);
    }
    return 150;
  }

  #uploadCode(user, path, offset) {
    const { parent, node, part } = this.#place(user, path);
    const sized = offset === 0 ? undefined : this.#sized.get(`${user} ${path}`);
    if (sized && sized.isPart !== Boolean(part)) return 554;
    if (sized?.refused && offset === "end") return 554;
    if (!parent || isDirectory(node)) return 550;
    if (sized && (sized.subject !== (part ?? node) || (!part && sized.size !== node.content.length))) return 554;
    if (offset === "end") return part?.content && node && !sized ? 554 : 150;
    return offset > ((part ?? node)?.content.length ?? 0) ? 554 : 150;
  }

  #stage(user, path, old, start, bytes, ending) {
    const { parent, name, node, key } = this.#place(user, path);
    const [content, end, aborted] = [overwrite(old, start, bytes), start + bytes.length, ending === "ABOR"];
    const part = { path, content, aborted, exact: aborted && end === content.length };
    parent.parts.delete(key);
    if (ending === "whole") parent.entries.set(name, { content: content.slice(0, end) });
    else if (content !== "" || node) parent.parts.set(key, part);
    if (aborted) this.#aborted.set(user, part);
  }

  #forget(user, path) {
    const aborted = this.#aborted.get(user);
    if (`${aborted?.path}/`.startsWith(`${path}/`)) aborted.exact = false;
    for (const key of this.#sized.keys()) if (`${key}/`.startsWith(`${user} ${path}/`)) this.#sized.delete(key);
  }

  #place(user, path) {
    const [above, name] = [this.at(posix.dirname(path)), posix.basename(path)];
    const [parent, key] = [isDirectory(above) ? above : undefined, `${user}/${name}`];
    return { parent, name, key, node: this.at(path), part: parent?.parts.get(key) };
  }
}
