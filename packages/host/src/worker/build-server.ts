import type { Authenticator, User } from "@hawser/auth";
import { createServer, type Hooks, type Logger, type Server, type SharedState } from "@hawser/server";
import type { Meter } from "../operator/meter.js";
import type { WorkerNews } from "../operator/questions.js";
import { loginSources, type LoginSources } from "./login-sources.js";
import type { Plan } from "./plan.js";
import type { storages } from "./storages.js";

const UPLOAD_VERBS = new Set(["STOR", "STOU", "APPE"]);
const OUTBOX_FULL = { code: 452, text: "Too many events are waiting to be delivered; try again later." };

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

export function buildServer(first: Plan, { logger, sharedState, storage, tell, meter }: Surroundings): BuiltServer {
  let [plan, sources] = [first, loginSources(first)];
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
  const recording: Hooks = {
    beforeCommand: ({ verb }) => (plan.outboxFull && UPLOAD_VERBS.has(verb) ? OUTBOX_FULL : undefined),
    async beforeAcknowledge(event) {
      if (plan.recorded.includes(event.type)) await tell({ event });
    },
  };
  // Filled in when a reload turns events on, so that the clients of this server yield them too.
  const hooks: Hooks = { confirmLogin: (user) => answeredBy.get(user) === sources };
  const watchIfRecording = () => void Object.assign(hooks, plan.recorded.length > 0 ? recording : {});
  watchIfRecording();
  const tls = plan.tls && { ...plan.tls, ticketKeys: Buffer.from(plan.tls.ticketKeys, "base64") };
  const server = createServer({ ...plan.server, authenticator, storage, hooks, tls, logger, sharedState });

  meter?.watch(server);

  function update(next: Plan): void {
    const before = sources;
    [plan, sources] = [next, loginSources(next)];
    watchIfRecording();
    for (const { id, user } of server.connections()) {
      if (user !== undefined && !sources.names.has(user) && (before.names.has(user) || !sources.open))
        server.disconnect(id);
    }
  }
  return { server, update };
}
