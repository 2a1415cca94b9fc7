export { defineCommand, type Command, type CommandContext } from "./commands/command.js";
export type { ServerEvents } from "./events.js";
export type { Logger } from "./logger.js";
export type {
  BanOptions,
  Limits,
  ListenOptions,
  PassiveOptions,
  ServerOptions,
  TlsOptions,
  UploadOptions,
} from "./options.js";
export { createServer, type Server } from "./server.js";
export { localState } from "./state/local-state.js";
export type { Admission, Ban, Claim, Reservation, SharedState } from "./state/shared-state.js";
