import { anonymousUser, firstOf, userTable } from "@hawser/auth";
import { memoryStorage } from "@hawser/fs";
import { createServer, type Logger, type Server, type SharedState } from "@hawser/server";
import type { Plan } from "./plan.js";

export function buildServer(plan: Plan, logger: Logger, sharedState?: SharedState): Server {
  const { users, anonymous, tls } = plan;
  const files = plan.memory ? memoryStorage() : undefined;
  return createServer({
    ...plan.server,
    authenticator: firstOf(userTable(users), ...(anonymous ? [anonymousUser(anonymous)] : [])),
    storage: files && (() => files),
    tls: tls && { ...tls, ticketKeys: Buffer.from(tls.ticketKeys, "base64") },
    logger,
    sharedState,
  });
}
