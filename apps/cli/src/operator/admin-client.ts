import { isIPv6 } from "node:net";
import { loadConfigKeys } from "@hawser/config";
import { reasonOf } from "@hawser/protocol";
import type { AdminFlags } from "./flags.js";

const TIMEOUT = 15_000;

async function locate({ config, url }: AdminFlags): Promise<{ base: string; token: string }> {
  if (config === undefined) {
    const token = process.env.HAWSER_ADMIN_TOKEN;
    if (!token) throw new Error("Give the configuration with -c, or the token in HAWSER_ADMIN_TOKEN.");
    return { base: (url ?? "http://127.0.0.1:8021").replace(/\/$/, ""), token };
  }
  const { admin } = await loadConfigKeys(config, ["admin"]);
  if (!admin) throw new Error(`${config} has no admin key.`);
  const { host = "127.0.0.1", port = 8021, token } = admin;
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : isIPv6(host) ? `[${host}]` : host;
  return { base: `http://${reachable}:${port}`, token };
}

/** Gives a function that calls the admin API, and throws its messages. */
export async function adminClient(flags: AdminFlags) {
  const { base, token } = await locate(flags);
  return async <T>(method: string, path: string, body?: object): Promise<T> => {
    const response = await fetch(`${base}/api/${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, ...(body && { "content-type": "application/json" }) },
      ...(body && { body: JSON.stringify(body) }),
      redirect: "error",
      signal: AbortSignal.timeout(TIMEOUT),
    }).catch((error: Error) => {
      throw new Error(`Cannot reach the admin server at ${base}: ${reasonOf(error.cause ?? error)}.`, { cause: error });
    });
    const answer: unknown = await response.json().catch(() => undefined);
    if (response.ok) return answer as T;
    throw new Error(
      (answer as { message?: string } | undefined)?.message ?? `${base} answered with status ${response.status}.`,
    );
  };
}
