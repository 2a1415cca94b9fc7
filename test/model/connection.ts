// A client's connection, whose upload stays open while others act and can end in every way that a real one does.
import { RawClient, readAll } from "../support/raw-client.js";
import { closed } from "../support/waiting.js";

const reset = (socket) => closed(socket.destroyed ? socket : socket.resetAndDestroy());

export class Connection {
  /** Whether it has been sent the 226 of a transfer. */
  hasWaited = false;
  #transfer;
  #log;
  #id;

  /** Only one may be opened at a time, since the next login in the log is taken for this one. */
  static async open(server, host, user) {
    const [connection, since] = [new Connection(), server.log.entries.length];
    const ftp = await RawClient.connect(server.port(host));
    await ftp.logIn(user);
    const { connection: id, pid } = await server.log.find(({ msg }) => msg === "Logged in", since);
    [connection.#log, connection.#id] = [server.log, id];
    return Object.assign(connection, { ftp, host, user, pid });
  }

  get isOpen() {
    return !this.ftp.socket.destroyed;
  }

  /** A 554 stands for a part of which nothing can be resumed. */
  async size(path) {
    const { code, text } = await this.ftp.ask(`SIZE ${path}`);
    if (code === 213) return { answer: Number(text.slice(4)), refused: false };
    if (code !== 550 && code !== 554) throw new Error(`SIZE got ${text}`);
    return code === 554 ? { answer: 0, refused: true } : { answer: undefined, refused: false };
  }

  async download(path) {
    const { connected } = await this.ftp.prepare();
    const { code } = await this.ftp.ask(`RETR ${path}`);
    if (code !== 150) return void connected.destroy();
    const bytes = await readAll(connected);
    await this.ftp.expectNext(226);
    this.hasWaited = true;
    return bytes.toString("latin1");
  }

  /** Returns the code of the reply to STOR or APPE. */
  async begin(line, { offset, announce } = {}) {
    const { connected } = await this.ftp.prepare();
    if (announce) await this.ftp.expect(`ALLO ${announce}`, 200);
    if (offset) await this.ftp.expect(`REST ${offset}`, 350);
    const since = this.#log.entries.length;
    const { code } = await this.ftp.ask(line);
    if (code === 150) this.#transfer = { data: connected.resume(), since, sent: 0 };
    else connected.destroy();
    return code;
  }

  write(bytes) {
    this.#transfer.sent += bytes.length;
    return new Promise((resolve) => this.#transfer.data.write(bytes, "latin1", resolve));
  }

  /** Asks whether the server has counted all that was written, or has ended the transfer. */
  async isReceived() {
    const transfer = this.#transfer;
    let reply = await this.ftp.ask("STAT");
    if (reply.code === 0) throw new Error("The server closed the control connection.");
    if (reply.code !== 211) [transfer.code, reply] = [reply.code, await this.ftp.reply()];
    return transfer.code !== undefined || reply.text.includes(`: ${transfer.sent} bytes so far`);
  }

  // The ways to end resolve once the outcome is stored, and to the transfer's final code if there can be one.

  async finish() {
    this.#transfer.data.end();
    return this.#outcome(await this.#finalCode());
  }

  async resetData() {
    await reset(this.#transfer.data);
    return this.#outcome(await this.#finalCode());
  }

  async resetBoth() {
    await reset(this.ftp.socket);
    await reset(this.#transfer.data);
    return this.#outcome();
  }

  async hangUp() {
    await closed(this.ftp.socket.destroy());
    this.#transfer.data.end();
    return this.#outcome();
  }

  async abort(dataOpen) {
    await new Promise((resolve) => this.ftp.socket.write("ABOR\r\n", resolve));
    if (!dataOpen) this.#transfer.data.end();
    const code = await this.#finalCode();
    const answer = await this.ftp.reply();
    if (answer.code !== 225 && answer.code !== 226) throw new Error(`ABOR got ${answer.text}`);
    return this.#outcome(code);
  }

  async #finalCode() {
    return this.#transfer.code ?? (await this.ftp.reply()).code;
  }

  async #outcome(code) {
    const { data, since } = this.#transfer;
    await this.#log.find(({ msg, connection }) => msg === "Upload" && connection === this.#id, since);
    data.destroy();
    this.hasWaited ||= code === 226;
    return code;
  }
}
