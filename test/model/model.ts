// What docs/protocol.md and docs/uploads.md promise, with strings for files. It shares no code with the server.
import { posix } from "node:path";

const directory = () => ({ entries: new Map(), parts: new Map() });
const isFile = (node) => typeof node === "string";
const isDirectory = (node) => typeof node === "object";

/** Each command's method takes a user and absolute paths, changes the model, and returns the reply's code. */
export class Model {
  root = directory();
  #directories = new Map();

  resolve(user, spelling) {
    return posix.resolve(this.#directories.get(user) ?? "/", spelling);
  }

  at(path) {
    const names = path.split("/").filter(Boolean);
    return names.reduce((node, name) => node?.entries?.get(name), this.root);
  }

  /** The sorted lines `name size`, or `name dir`. */
  listing(path) {
    return [...this.at(path).entries].map(([name, node]) => `${name} ${isFile(node) ? node.length : "dir"}`).sort();
  }

  size(user, path) {
    const { node, part } = this.#place(user, path);
    return isDirectory(node) ? undefined : (node ?? part)?.length;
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
    return 250;
  }

  RETR(_user, path, offset) {
    const node = this.at(path);
    if (!isFile(node)) return 550;
    return offset > node.length ? 554 : 150;
  }

  /** `offset` is `"end"` for APPE. */
  STOR(user, path, offset, bytes, whole) {
    const { parent, name, node, part, key } = this.#place(user, path);
    if (!parent || isDirectory(node)) return 550;
    if (offset === 0 || part !== undefined) {
      if (offset === "end" ? node !== undefined : offset > (part?.length ?? 0)) return 554;
      const content = (offset === "end" ? part : (part ?? "").slice(0, offset)) + bytes;
      parent.parts.delete(key);
      if (whole) parent.entries.set(name, content);
      else if (content !== "") parent.parts.set(key, content);
      return 150;
    }
    if (offset !== "end" && node === undefined) return 550;
    const old = node ?? "";
    const start = offset === "end" ? old.length : offset;
    if (start > old.length) return 554;
    parent.entries.set(name, old.slice(0, start) + bytes + old.slice(start + bytes.length));
    return 150;
  }

  #place(user, path) {
    const [above, name] = [this.at(posix.dirname(path)), posix.basename(path)];
    const [parent, key] = [isDirectory(above) ? above : undefined, `${user}/${name}`];
    return { parent, name, key, node: this.at(path), part: parent?.parts.get(key) };
  }
}
