import type { Authenticator, User } from "@hawser/auth";
import { mountsOf } from "@hawser/config";
import { recordingHooks } from "@hawser/events";
import { createServer, type Hooks, type Logger, type Server, type SharedState } from "@hawser/server";
import type { Plan } from "../plan/plan.js";
import { combineHooks } from "../plugins/combine-hooks.js";
import type { LoadedPlugin } from "../plugins/load-plugins.js";
import { batchEvents } from "./event-batches.js";
import { loginSources, type LoginSources } from "./login-sources.js";
import type { Meter } from "./meter.js";
import type { WorkerNews } from "./questions.js";
import type { storages } from "./storages.js";

export interface Surroundings {
  readonly logger: Logger;
  readonly sharedState: SharedState;
  readonly storage: ReturnType<typeof storages>;
  /** For an event, it resolves once that is in the outbox. */
  readonly tell: (news: WorkerNews) => Promise<unknown>;
  readonly meter?: Meter;
}

export interface BuiltServer {
  readonly server: Server;
  /** Takes from a newer plan who may log in, and what is recorded. Users who are gone from it are disconnected. */
  readonly update: (plan: Plan) => void;
}

function storageOf(plugins: readonly LoadedPlugin[], configured: Surroundings["storage"]) {
  const offers = plugins.flatMap(({ storage }) => storage ?? []);
  if (offers.length === 0) return configured;
  return async (user: User) => {
    for (const offer of offers) {
      const storage = await offer(user);
      if (storage) return storage;
    }
    return configured(user);
  };
}

function assemble(first: Plan, surroundings: Surroundings, plugins: readonly LoadedPlugin[]): BuiltServer {
  const { logger, sharedState, tell, meter } = surroundings;
  const authenticators = plugins.flatMap(({ authenticator }) => authenticator ?? []);
  let [plan, sources] = [first, loginSources(first, authenticators)];
  // The user may be removed or changed while the password is being checked, or the home opened.
  const answeredBy = new WeakMap<User, LoginSources>();
  const authenticator: Authenticator = {
    authenticate(credentials) {
      const asked = sources;
      const note = (user: User | undefined) => (user && answeredBy.set(user, asked), user);
      const answer = asked.authenticate(credentials);
      return answer instanceof Promise ? answer.then(note) : note(answer);
    },
  };
  const confirming: Hooks = { confirmLogin: (user) => answeredBy.get(user) === sources };
  const record = batchEvents((events) => tell({ events }));
  const recording = recordingHooks({
    isFull: () => plan.outboxFull === true,
    record: async (event) => void (plan.recorded.includes(event.type) && (await record(event))),
  });
  // Filled in again when a reload turns events on, so that the clients of this server yield them too.
  const hooks: Hooks = {};
  // An event is recorded first, so that a plug-in that throws does not lose it.
  const setHooks = () => {
    const own = plan.recorded.length > 0 ? [confirming, recording] : [confirming];
    Object.assign(hooks, combineHooks([...own, ...plugins.flatMap((plugin) => plugin.hooks ?? [])]));
  };
  setHooks();
  const server = createServer({
    ...plan.server,
    authenticator,
    storage: storageOf(plugins, surroundings.storage),
    commands: plugins.flatMap(({ commands = [] }) => commands),
    hooks,
    tls: plan.tls && tlsOptionsOf(plan.tls),
    logger,
    sharedState,
  });
  for (const { listeners = {} } of plugins) {
    for (const [name, listener] of Object.entries(listeners)) {
      if (listener) server.on(name as "connect", (listener as () => unknown).bind(listeners));
    }
  }
  meter?.watch(server);

  function update(next: Plan): void {
    const before = sources;
    [plan, sources] = [next, loginSources(next, authenticators)];
    setHooks();
    for (const { id, user } of server.connections()) {
      if (user !== undefined && !sources.names.has(user) && (before.names.has(user) || !sources.open))
        server.disconnect(id);
    }
  }
  return { server, update };
}

function tlsOptionsOf({ fingerprint: _fingerprint, ticketKeys, ...options }: NonNullable<Plan["tls"]>) {
  return { ...options, ticketKeys: Buffer.from(ticketKeys, "base64") };
}

/** The configuration lets these pass when there are plug-ins, since it cannot know what they have. */
function checkHomes({ users, anonymous, memory }: Plan, plugins: readonly LoadedPlugin[]): void {
  if (memory !== undefined || plugins.some(({ storage }) => storage)) return;
  const homeless = [...users, ...(anonymous ? [{ ...anonymous, name: "anonymous" }] : [])].find(
    (user) => mountsOf(user).length === 0,
  );
  if (homeless) throw new Error(`User "${homeless.name}" needs a home, since no plug-in has a storage.`);
}

/** A server keeps the plug-ins that it was built with, and closes them when it closes. */
export async function buildServer(plan: Plan, surroundings: Surroundings): Promise<BuiltServer> {
  if (plan.plugins.length === 0) return assemble(plan, surroundings, []);
  const { loadPlugins, closePlugins } = await import("../plugins/load-plugins.js");
  const plugins = await loadPlugins(plan.plugins, surroundings.logger);
  const release = () => closePlugins(plugins.splice(0), surroundings.logger);
  try {
    checkHomes(plan, plugins);
    const built = assemble(plan, surroundings, [...plugins]);
    const close = built.server.close.bind(built.server);
    built.server.close = (options) => close(options).then(release);
    return built;
  } catch (error) {
    await release();
    throw error;
  }
}
