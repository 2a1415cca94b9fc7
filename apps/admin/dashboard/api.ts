import { toast } from "./page.js";

// For this tab only, and never in a cookie, which the browser would add to other sites' requests.
const TOKEN_KEY = "hawser-token";
const TIMEOUT = 15_000;

export class Unauthorised extends Error {}

export const token = {
  get: () => sessionStorage.getItem(TOKEN_KEY),
  set: (value: string) => sessionStorage.setItem(TOKEN_KEY, value),
  forget: () => sessionStorage.removeItem(TOKEN_KEY),
};

export async function call(method: string, path: string, body?: object): Promise<Response> {
  const offered = token.get() ?? "";
  if (!/^[ -~]+$/.test(offered)) throw new Unauthorised();
  const response = await fetch(`api/${path}`, {
    method,
    headers: { authorization: `Bearer ${offered}`, ...(body && { "content-type": "application/json" }) },
    ...(body && { body: JSON.stringify(body) }),
    signal: AbortSignal.timeout(TIMEOUT),
  });
  if (response.status === 401) throw new Unauthorised();
  if (!response.ok) throw new Error(((await response.json()) as { message: string }).message);
  return response;
}

export const get = async <T>(path: string) => (await (await call("GET", path)).json()) as T;

/** Carries an action out and says how it went. Resolves to whether it worked. */
export async function act(done: string, method: string, path: string, body?: object): Promise<boolean> {
  try {
    await call(method, path, body);
    toast(done);
    return true;
  } catch (error) {
    toast((error as Error).message || "The token is no longer valid.", true);
    return false;
  } finally {
    window.dispatchEvent(new Event("changed"));
  }
}
