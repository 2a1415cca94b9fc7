import type { Authenticator, User } from "@hawser/auth";
import type { ReadableStorage } from "@hawser/fs";
import type { Command, Hooks, Logger, ServerEvents } from "@hawser/server";

type Optional<Value> = Value | undefined | Promise<Value | undefined>;

export interface PluginContext<Options = unknown> {
  /** The `options` in the configuration, or an empty object. */
  readonly options: Options;
  /** The server's log. Its lines name the plug-in. */
  readonly logger: Logger;
}

export interface PluginParts {
  readonly commands?: readonly Command[];
  readonly hooks?: Hooks;
  /** Asked after the listed users, and before system accounts and `httpAuth`. */
  readonly authenticator?: Authenticator;
  /** A user's files. With `undefined`, the next plug-in or the configuration gives them. */
  readonly storage?: (user: User) => Optional<ReadableStorage>;
  readonly listeners?: { readonly [Name in keyof ServerEvents]?: (event: ServerEvents[Name]) => unknown };
  /** Called once the server that it belongs to has closed, as after a reload. */
  readonly close?: () => unknown;
}

/** The default export of a plug-in. It is called once in each worker. */
export type Plugin<Options = unknown> = (context: PluginContext<Options>) => PluginParts | Promise<PluginParts>;
