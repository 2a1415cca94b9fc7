// A bare FTP client that shares no code with the product, so that the two cannot share a mistake.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { connect as connectTls } from "node:tls";
import { expect, onTestFinished } from "vitest";
import { certificate } from "./certificate.js";
import { closed } from "./waiting.js";

const REPLY = /^(\d{3})(?: .*\r\n|-[^]*?\r\n\1 .*\r\n)/;

export async function readAll(socket) {
  const chunks = [];
  socket.on("data", (chunk) => chunks.push(chunk)).resume();
  await once(socket, "end");
  return Buffer.concat(chunks);
}

export class RawClient {
  #received = "";
  #wake = () => {};
  #owned = [];
  protect = false;

  /** Options: `host`, `localAddress`, `active`, `implicit`, `preamble`, and `tlsOptions` for every handshake. */
  static async connect(port, options = {}) {
    const client = new RawClient();
    client.options = { host: "127.0.0.1", ...options };
    onTestFinished(() => client.destroy());
    client.#attach(await client.dial(port));
    if (options.preamble) client.socket.write(options.preamble);
    if (options.implicit) await client.startTls();
    client.protect = Boolean(options.implicit);
    client.greeting = await client.reply();
    return client;
  }

  async dial(port, extra = {}) {
    const { host, localAddress } = this.options;
    const socket = this.#own(connect({ port, host, localAddress, noDelay: true, ...extra }));
    await once(socket, "connect");
    return socket;
  }

  /** The next reply, with its bytes as Latin-1 in `raw`. The code is 0 once the server has closed the connection. */
  async reply() {
    for (;;) {
      const match = REPLY.exec(this.#received);
      if (match) {
        this.#received = this.#received.slice(match[0].length);
        return { code: Number(match[1]), text: Buffer.from(match[0], "latin1").toString().trimEnd(), raw: match[0] };
      }
      if (this.socket.closed) return { code: 0, text: this.#received };
      await new Promise((resolve) => (this.#wake = resolve));
    }
  }

  async codes(count) {
    const codes = [];
    while (codes.length < count) codes.push((await this.reply()).code);
    return codes;
  }

  send(line) {
    this.socket.write(Buffer.concat([Buffer.from(line), Buffer.from("\r\n")]));
  }

  ask(line) {
    this.send(line);
    return this.reply();
  }

  async expect(line, code) {
    const reply = await (line === undefined ? this.reply() : this.ask(line));
    expect(reply.code, `${line ?? "the next reply"} got ${reply.text}`).toBe(code);
    return reply.text;
  }

  expectNext(code) {
    return this.expect(undefined, code);
  }

  async startTls() {
    const socket = this.#handshake(this.socket.removeAllListeners("data"));
    socket.on("session", (session) => (this.session = session));
    this.#attach(socket);
    await once(socket, "secureConnect");
  }

  async secure() {
    await this.expect("AUTH TLS", 234);
    await this.startTls();
    await this.expect("PBSZ 0", 200);
    await this.expect("PROT P", 200);
    this.protect = true;
  }

  async logIn(name = "ada", password = "secret") {
    await this.expect(`USER ${name}`, 331);
    await this.expect(`PASS ${password}`, 230);
    await this.expect("TYPE I", 200);
  }

  async passivePort() {
    return Number(/\(\|\|\|(\d+)\|\)/.exec(await this.expect("EPSV", 229))[1]);
  }

  /** Listens for an active connection. */
  async listen(host = this.options.host, port = 0) {
    const listener = this.#own(createServer());
    await once(listener.listen(port, host), "listening");
    const accepted = new Promise((resolve) => listener.once("connection", (socket) => resolve(this.#own(socket))));
    return { port: listener.address().port, accepted, listener };
  }

  /** Sends EPSV or EPRT. The result's `connected` is the data socket, once there is one. */
  async prepare() {
    if (!this.options.active) return { connected: await this.dial(await this.passivePort()) };
    const { host } = this.options;
    const { port, accepted, listener } = await this.listen();
    await this.expect(`EPRT |${host.includes(":") ? 2 : 1}|${host}|${port}|`, 200);
    return { connected: accepted.finally(() => listener.close()) };
  }

  async protectData(raw, tlsOptions = {}) {
    if (!this.protect) return raw;
    const socket = this.#handshake(raw, { session: this.session, ...tlsOptions });
    await once(socket, "secureConnect");
    return socket;
  }

  /** Runs a transfer command up to its 150, and returns the data socket. Its `raw` is the TCP socket. */
  async begin(command) {
    const { connected } = await this.prepare();
    this.opening = await this.expect(command, 150);
    const raw = await connected;
    return Object.assign(await this.protectData(raw), { raw });
  }

  async expectRefusal(command, code) {
    await this.prepare();
    return this.expect(command, code);
  }

  async download(command) {
    const bytes = await readAll(await this.begin(command));
    await this.expectNext(226);
    return bytes;
  }

  async text(command) {
    return (await this.download(command)).toString();
  }

  async lines(command) {
    return (await this.text(command)).split("\r\n").slice(0, -1);
  }

  async upload(command, bytes, code = 226) {
    const socket = await this.begin(command);
    await closed(socket.end(bytes).resume());
    return this.expectNext(code);
  }

  destroy() {
    // TLS before its TCP socket. The other way round, Node frees a session that it may be reading from.
    for (const resource of this.#owned.toReversed()) {
      if (resource.destroy) resource.destroy();
      else resource.close();
    }
  }

  #handshake(socket, extra = {}) {
    const options = { socket, ca: certificate.cert, servername: "localhost", ...this.options.tlsOptions, ...extra };
    return this.#own(connectTls(options));
  }

  #own(resource) {
    this.#owned.push(resource);
    return resource.on("error", () => {});
  }

  #attach(socket) {
    this.socket = socket;
    socket.on("close", () => this.#wake());
    socket.on("data", (chunk) => {
      this.#received += chunk.toString("latin1");
      this.#wake();
    });
  }
}
