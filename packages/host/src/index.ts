export type { Host, HostOptions } from "./contract.js";
export type { Plugin, PluginContext, PluginParts } from "./plugins/plugin.js";
export { checkHost, startHost } from "./start-host.js";
