import type { ServerModule } from "@hawser/cluster";
import { createLogger } from "../log/logger.js";
import { buildServer } from "./build-server.js";
import type { Plan } from "./plan.js";
import { dropPrivileges } from "./privileges.js";
import { storages } from "./storages.js";

const makeServer: ServerModule<Plan> = async ({ data: plan, sharedState, onUpdate, askPrimary }) => {
  const logger = await createLogger(plan.log);
  const { server, update } = buildServer(plan, {
    logger,
    sharedState,
    storage: storages(plan.memory),
    record: askPrimary,
  });
  onUpdate((next) => {
    // After a reload this worker may have clients for long, and their lines belong in the new file.
    if (!plan.runAs) logger.reopen();
    update(next);
  });
  // The primary binds the ports, so a worker needs no root to listen.
  if (plan.runAs) dropPrivileges(plan.runAs);
  return server;
};

export default makeServer;
