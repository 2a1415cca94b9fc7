import type { ServerModule } from "@hawser/cluster";
import { createLogger } from "../log/logger.js";
import { buildServer } from "./build-server.js";
import type { Plan } from "./plan.js";

const makeServer: ServerModule<Plan> = async ({ data: plan, sharedState }) =>
  buildServer(plan, await createLogger(plan.log), sharedState);

export default makeServer;
