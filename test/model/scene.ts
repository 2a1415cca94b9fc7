// What the steps of one sequence share: the clients and their connections, the rules, and a record of what happened.
import { setTimeout as delay } from "node:timers/promises";
import { Connection } from "./connection.js";
import { Rules } from "./rules.js";
import { extend } from "./versions.js";

export const USERS_OF_CLIENTS = ["ada", "ada", "ada", "bob", "bob"];
const STORING_TIME = 5000;

let scenes = 0;

export class Scene {
  /** Each gains a `connection`, a `resume` between its SIZE and its transfer, and an `upload` while that is open. */
  clients = USERS_OF_CLIENTS.map((user, index) => ({ user, label: `${user}${index}` }));
  connections = [];
  rules = new Rules();
  trace = [];
  /** The clients' files that a reader may only see whole. */
  stagedSources = [];
  versions = 0;
  folderRenames = 0;
  #root = `run${++scenes}`;
  #observers = { ada: { user: "ada" }, bob: { user: "bob" } };

  constructor(server) {
    this.server = server;
  }

  /** The last is in the folder that was renamed most recently. */
  get paths() {
    return ["box/a", "box/b", `old${this.folderRenames}/a`];
  }

  async open() {
    const { ftp } = await Connection.open(this.server, 0, "ada");
    for (const path of ["", "/box", "/old0"]) await ftp.expect(`MKD /${this.#root}${path}`, 257);
    ftp.destroy();
  }

  async close() {
    for (const { ftp } of this.connections) ftp.destroy();
    await this.server.clear(this.#root);
    this.server.log.entries = [];
  }

  /** Every visible file, from the storage itself, so that the server does not vouch for its own work. */
  read() {
    return this.server.read(this.#root);
  }

  /** An earlier sequence that failed has left uploads open in a folder that is gone, so its errors do not count. */
  loggedErrors() {
    return this.server.log.entries.filter(
      ({ isError, path }) => isError && (!path || path.startsWith(`/${this.#root}/`)),
    );
  }

  note({ label }, text) {
    this.trace.push(`  ${label} ${text}`);
  }

  newSource(start, length) {
    return extend(start, ++this.versions, length);
  }

  async connect(client, { host, reconnects }) {
    if (client.connection?.isOpen && !reconnects) return client.connection;
    client.connection?.ftp.destroy();
    client.connection = await Connection.open(this.server, host, client.user);
    this.connections.push(client.connection);
    if (client.label) this.note(client, `logs in to host ${host}`);
    await client.connection.ftp.expect(`CWD /${this.#root}`, 250);
    return client.connection;
  }

  async size(connection, path) {
    const { answer, refused } = await connection.size(path);
    return { answer, refused, seen: this.rules.sized(connection, path, answer, refused) };
  }

  /** SIZE on a connection that never uploads, since an answer binds the next transfer of its connection. */
  async observeSize(user, path) {
    return this.size(await this.connect(this.#observers[user], { host: 1 }), path);
  }

  /** Resolves once SIZE shows all that a running upload has sent. */
  async untilInPart(upload) {
    const { user, path, part, position, moved } = upload;
    if (!part || moved || !this.rules.isCurrent(upload)) return;
    const isStored = async () => (await this.observeSize(user, path)).answer >= position - 1;
    await this.#until(isStored, `SIZE ${path} did not follow the upload.`);
  }

  untilInFile({ path, content }) {
    return this.#until(async () => (await this.read()).get(path)?.length >= content.length, `${path} did not grow.`);
  }

  /** Polls, since bytes that reach the disk raise no event. A server that has left the rules gets little time. */
  async #until(isDone, departure) {
    const { departures } = this.rules;
    const [known, deadline] = [departures.length, Date.now() + (departures.length > 0 ? 100 : STORING_TIME)];
    while (!(await isDone()) && departures.length === known) {
      if (Date.now() > deadline) departures.push(departure);
      await delay(2);
    }
  }
}
