import type { Logger } from "@hawser/server";

/** Gives a handler for failures to subscribe, which warns once if the cause is the Redis user's rights. */
export function warnOfChannelRights(logger: Logger | undefined, prefix: string, cost: string): (error: Error) => void {
  let warned = false;
  return ({ message }) => {
    if (warned || !message.includes("NOPERM")) return;
    warned = true;
    logger?.warn(
      { reason: message },
      `The Redis user may not use channels, so ${cost}. Give it the rights &${prefix}:* and +@pubsub with ACL SETUSER.`,
    );
  };
}
