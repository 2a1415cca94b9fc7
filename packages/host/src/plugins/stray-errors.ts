import { pathToFileURL } from "node:url";
import type { Logger } from "@hawser/server";
import type { Plan } from "../plan/plan.js";

/**
 * A plug-in's forgotten `await`, or its timer that throws, would end the process with all its clients. Any other uncaught
 * exception still does, since the server's own state may be broken.
 */
export function surviveStrayErrors(plugins: () => Plan["plugins"], logger: Logger): void {
  function pluginIn(error: unknown): string | undefined {
    const stack = (error instanceof Error && error.stack) || "";
    return plugins().find(({ module }) => stack.includes(module) || stack.includes(pathToFileURL(module).href))?.module;
  }
  process.on("unhandledRejection", (err) => {
    if (plugins().length === 0) throw err;
    logger.error({ plugin: pluginIn(err), err }, "A promise was rejected, and nothing was waiting for it");
  });
  process.on("uncaughtException", function survive(err) {
    const plugin = pluginIn(err);
    if (plugin) return logger.error({ plugin, err }, "A plug-in threw outside any command");
    process.off("uncaughtException", survive);
    process.nextTick(() => {
      throw err;
    });
  });
}
