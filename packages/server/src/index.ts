export {
  defineCommand,
  type Command,
  type CommandContext,
  type Connection,
  type Consumer,
  type Payload,
} from "./command.js";
export type { ChangeEvent, ServerEvents } from "./events.js";
export type { CommandAttempt, FinishedUpload, Hooks, Verdict } from "./hooks.js";
export type { Logger } from "./logger.js";
export type {
  ActiveOptions,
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
export type { ConnectionInfo, ServerStatistics } from "./session/snapshot.js";
export type { Reply } from "@hawser/protocol";
