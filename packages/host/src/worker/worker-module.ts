/** What each worker of the cluster runs. */
export const WORKER_MODULE = new URL("server-module.js", import.meta.url);
