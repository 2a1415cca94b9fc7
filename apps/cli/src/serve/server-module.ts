import type { ServerModule } from "@hawser/cluster";
import { createLogger } from "../log/logger.js";
import { buildServer } from "./build-server.js";
import type { Plan } from "./plan.js";
import { dropPrivileges } from "./privileges.js";

const makeServer: ServerModule<Plan> = async ({ data: plan, sharedState, onUpdate }) => {
  const { server, update } = buildServer(plan, await createLogger(plan.log), sharedState);
  onUpdate(update);
  // The primary binds the ports, so a worker needs no root to listen.
  if (plan.runAs) dropPrivileges(plan.runAs);
  return server;
};

export default makeServer;
