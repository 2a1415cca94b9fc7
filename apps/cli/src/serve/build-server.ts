import { createServer, type Logger, type Server, type SharedState } from "@hawser/server";
import { loginSources } from "./login-sources.js";
import type { Plan } from "./plan.js";
import { storages } from "./storages.js";

interface BuiltServer {
  readonly server: Server;
  /** Takes the users from a newer plan. */
  readonly update: (plan: Plan) => void;
}

export function buildServer(plan: Plan, logger: Logger, sharedState?: SharedState): BuiltServer {
  const { tls } = plan;
  const authenticator = loginSources(plan);
  const server = createServer({
    ...plan.server,
    authenticator,
    storage: storages(plan.memory),
    tls: tls && { ...tls, ticketKeys: Buffer.from(tls.ticketKeys, "base64") },
    logger,
    sharedState,
  });
  return { server, update: (next) => authenticator.replaceUsers(next) };
}
