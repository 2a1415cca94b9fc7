import { addressFilter, type User } from "@hawser/auth";
import { diskStorage, resolvePath, type Storage } from "@hawser/fs";
import { networkOf, type Reply } from "@hawser/protocol";
import type { Deadline } from "../deadlines.js";
import { reply, ReplyError } from "../replies.js";
import { BANNED, takePlaces } from "./admission.js";
import { withRealOverrides } from "./permissions.js";
import { ResumePoints } from "./resume-points.js";
import type { Session } from "./session.js";

export interface Account {
  readonly user: User;
  readonly storage: Storage;
  /** Whose interrupted uploads this session may continue. */
  readonly owner: string;
  readonly resumePoints: ResumePoints;
}

const TIMED_OUT = reply(421, "Login timed out.");

// Users' code may return a promise of any make.
const isPending = <T>(value: T | Promise<T>): value is Promise<T> =>
  typeof (value as Partial<Promise<T>> | undefined)?.then === "function";

function defaultStorage({ name, home, identity }: User): Storage {
  if (home === undefined) throw new Error(`User "${name}" has no home, and the server has no storage option.`);
  return diskStorage(home, { identity });
}

/** Who a session is, and its way there. */
export class Login {
  readonly #session: Session;
  #failures = 0;
  #place: { release(): void } | undefined;
  #deadline: Deadline | undefined;
  #endDelay: (() => void) | undefined;
  /** From USER, until PASS. */
  name: string | undefined;
  account: Account | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  require(): Account {
    if (!this.account) throw new ReplyError(530, "Log in with USER and PASS first.");
    return this.account;
  }

  /** Starts the time within which the client must log in, unless it is running. */
  expect(): void {
    const session = this.#session;
    const { settings, deadlines } = session.services;
    this.#deadline ??= deadlines.after(settings.limits.loginTimeout, () => session.close(TIMED_OUT));
  }

  async attempt(name: string, password: string): Promise<Reply> {
    const session = this.#session;
    const { services, address } = session;
    const { settings, events, sweeper } = services;
    let account: Account | undefined;
    try {
      if (settings.bans && (await services.state.isBanned(networkOf(address)))) return reply(421, BANNED);
      const certificate = session.control.security?.certificate;
      const asking = settings.authenticator.authenticate({ name, password, address, certificate });
      const user = isPending(asking) ? await asking : asking;
      if (user && (!(user.allow || user.deny) || addressFilter(user)(address))) {
        const opening = (settings.storage ?? defaultStorage)(user);
        const storage = services.timed(isPending(opening) ? await opening : opening);
        // Strangers share the anonymous name, and must not continue each other's files.
        const owner = user.anonymous ? `${user.name}@${address}` : user.name;
        account = {
          user: user.overrides ? await withRealOverrides(user, storage) : user,
          storage,
          owner,
          resumePoints: new ResumePoints(),
        };
      }
    } catch (error) {
      session.log("error", { user: name, err: error }, "Login could not be checked");
      return reply(421, "Login is not possible just now; try again later.");
    }
    if (!account) return this.#refuse(name);
    const { maxConnections: limit = 0 } = account.user;
    if (limit > 0) {
      const place = await takePlaces(services, [{ key: `user:${account.user.name}`, limit }]);
      if (!place.granted) return reply(421, "Too many connections for this user; try again later.");
      this.#place = place;
    }
    if (session.closed) return reply(421, "Connection closed.");

    this.#clearDeadline();
    this.account = account;
    const { startDirectory } = account.user;
    session.state.directory = startDirectory ? resolvePath("/", startDirectory) : "/";
    session.log("info", {}, "Logged in");
    events.emit("login", { connection: session.id, address: session.address, user: account.user.name });
    sweeper.watch(account.user, account.storage);
    return reply(230, account.user.loginMessage ?? "Login successful.");
  }

  logOut(): void {
    const { id, address, services, data } = this.#session;
    const user = this.account?.user.name;
    this.name = this.account = undefined;
    this.#place?.release();
    data.discard();
    if (user === undefined) return;
    services.events.emit("logout", { connection: id, address, user });
    this.#session.forgetUserState();
  }

  /** The connection is closing. A command may still be running, and keeps its account. */
  stop(): void {
    this.#place?.release();
    this.#clearDeadline();
    this.#endDelay?.();
  }

  async #refuse(name: string): Promise<Reply> {
    const session = this.#session;
    const { failedLoginDelay, loginAttempts } = session.services.settings.limits;
    session.log("warn", { user: name }, "Login failed");
    session.services.events.emit("loginFailed", { connection: session.id, address: session.address, user: name });
    const banned = await this.#strike();
    if (failedLoginDelay > 0 && !session.closed) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.#endDelay = resolve), failedLoginDelay)));
      clearTimeout(timer);
    }
    if (++this.#failures !== loginAttempts && !banned) return reply(530, "Authentication failed.");
    const last = reply(530, "Authentication failed too often. Disconnecting.");
    session.close(last);
    return last;
  }

  async #strike(): Promise<boolean> {
    const { settings, state } = this.#session.services;
    const banned = !!settings.bans?.failures && (await state.strike(networkOf(this.#session.address), settings.bans));
    if (banned) this.#session.log("warn", { duration: settings.bans?.duration }, "Banned after repeated failures");
    return banned;
  }

  #clearDeadline(): void {
    this.#deadline?.cancel();
    this.#deadline = undefined;
  }
}
