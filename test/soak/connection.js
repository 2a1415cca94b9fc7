// A bare FTP connection that can be cut at any point, which a client library is built to prevent.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { connect as connectTls } from "node:tls";

const HOST = "127.0.0.1";
const REPLY = /^(?:\d{3}-[^]*?\r\n)?(\d{3}) .*\r\n/;
const PATIENCE = 30_000;

/** The server was silent for too long. Not even a killed worker excuses that. */
export class Stalled extends Error {}

export class Connection {
  #owned = new Set();
  #received = "";
  #wake = () => {};
  #control;
  #timer;
  #fail;
  /** Rejects when the control connection closes or stalls. Every wait races against it. */
  #over = new Promise((_, reject) => (this.#fail = reject));

  /** Options: `port`, `active`, and `ca` for TLS. */
  constructor(options) {
    this.options = options;
    this.#over.catch(() => {});
    this.#timer = setTimeout(() => this.#fail(new Stalled(`No reply for ${PATIENCE} ms.`)), PATIENCE);
  }

  async logIn(name, password) {
    this.#attach(await this.#dial(this.options.port));
    await this.expect(undefined, 220);
    if (this.options.ca) {
      await this.expect("AUTH TLS", 234);
      this.#attach(await this.#secure(this.#control.removeAllListeners("data")));
      await this.expect("PBSZ 0", 200);
      await this.expect("PROT P", 200);
    }
    await this.expect(`USER ${name}`, 331);
    await this.expect(`PASS ${password}`, 230);
    await this.expect("TYPE I", 200);
  }

  /** Sends a line, if there is one, and returns the next reply, which must have one of the codes. */
  async expect(line, ...codes) {
    if (line) this.#control.write(`${line}\r\n`);
    let match;
    while (!(match = REPLY.exec(this.#received))) await this.wait(new Promise((resolve) => (this.#wake = resolve)));
    this.#received = this.#received.slice(match[0].length);
    this.#timer.refresh();
    if (!codes.includes(Number(match[1]))) throw new Error(`${line ?? "A transfer"} got ${match[0].trim()}`);
    return match[0];
  }

  /** Runs a transfer command up to its 150. */
  async begin(command, offset) {
    const { connected } = await (this.options.active ? this.#listen() : this.#dialPassive());
    if (offset) await this.expect(`REST ${offset}`, 350);
    await this.expect(command, 150);
    const raw = await this.wait(connected);
    return { raw, data: this.options.ca ? await this.#secure(raw) : raw };
  }

  async upload(command, bytes, offset) {
    const { data } = await this.begin(command, offset);
    data.end(bytes).resume();
    await this.expect(undefined, 226);
  }

  async download(command, offset) {
    const { data } = await this.begin(command, offset);
    const chunks = await this.wait(data.toArray());
    await this.expect(undefined, 226);
    return Buffer.concat(chunks);
  }

  wait(work) {
    return Promise.race([work, this.#over]);
  }

  async reset() {
    const open = [...this.#owned].filter((socket) => socket.resetAndDestroy && !socket.encrypted && !socket.destroyed);
    await Promise.all(open.map((socket) => new Promise((resolve) => socket.once("close", resolve).resetAndDestroy())));
  }

  destroy() {
    clearTimeout(this.#timer);
    for (const resource of this.#owned) (resource.destroy ?? resource.close).call(resource);
  }

  async #dial(port) {
    const socket = this.#own(connect({ host: HOST, port, noDelay: true }));
    await this.wait(once(socket, "connect"));
    return socket;
  }

  async #dialPassive() {
    const [, port] = /\|(\d+)\|/.exec(await this.expect("EPSV", 229));
    return { connected: await this.#dial(Number(port)) };
  }

  async #listen() {
    const listener = this.#own(createServer());
    await once(listener.listen(0, HOST), "listening");
    const connected = new Promise((resolve) => listener.once("connection", (socket) => resolve(this.#own(socket))));
    await this.expect(`EPRT |1|${HOST}|${listener.address().port}|`, 200);
    return { connected: connected.finally(() => listener.close()) };
  }

  async #secure(socket) {
    const secured = this.#own(connectTls({ socket, ca: this.options.ca, servername: "localhost" }));
    await this.wait(once(secured, "secureConnect"));
    return secured;
  }

  #own(resource) {
    this.#owned.add(resource);
    return resource.on("error", () => {}).on("close", () => this.#owned.delete(resource));
  }

  #attach(socket) {
    this.#control = socket;
    socket.on("close", () => this.#fail(new Error("The control connection closed.")));
    socket.on("data", (chunk) => {
      this.#received += chunk.toString("latin1");
      this.#wake();
    });
  }
}
