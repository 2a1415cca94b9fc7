import { pathToFileURL } from "node:url";
import type { Logger } from "@hawser/server";
import type { Plan } from "../plan/plan.js";

const OWN_CODE = /[\\/](@hawser[\\/][\w-]+|packages[\\/](server|fs|auth|pool|native|cluster|host))[\\/]dist[\\/]/;

/**
 * A plug-in's forgotten `await`, its timer that throws or its stream that fails would end the process with all its clients.
 * An exception from the server's own code still does, since its state may be broken.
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
    const isForeign = plugins().length > 0 && !(err instanceof Error && OWN_CODE.test(err.stack ?? ""));
    if (plugin ?? isForeign) return logger.error({ plugin, err }, "An error was thrown outside any command");
    process.off("uncaughtException", survive);
    process.nextTick(() => {
      throw err;
    });
  });
}
