// Every command passes here, and nothing else hands a handler a path.
import { resolvePath } from "@hawser/fs";
import { BOUNDS, unescapeName } from "@hawser/protocol";
import type { BuiltInCommand, Located } from "../commands/command.js";
import { ReplyError } from "../replies.js";
import { Context } from "./context.js";
import { checkPermission } from "./permissions.js";
import type { Session } from "./session.js";
import { checkTlsPolicy } from "./tls-policy.js";

function checkArgument({ verb, argument: kind }: BuiltInCommand, argument: string): void {
  if (kind === "none" && argument.trim() !== "") throw new ReplyError(501, `Syntax error: ${verb} takes no argument.`);
  if ((kind === "text" || kind === "path") && argument === "") {
    throw new ReplyError(501, `Syntax error: ${verb} needs an argument.`);
  }
}

/** The virtual path that a client's spelling means. It is not authorised yet. */
export function pathFor(session: Session, spelling: string): string {
  if (/[\0\r]/.test(spelling)) throw new ReplyError(501, "A path cannot hold a NUL or CR character.");
  const path = resolvePath(session.state.directory, unescapeName(spelling, session.state.codec));
  if (path.length > BOUNDS.pathLength) throw new ReplyError(550, `Path longer than ${BOUNDS.pathLength} characters.`);
  if (path.length > BOUNDS.pathDepth && path.split("/").length - 1 > BOUNDS.pathDepth) {
    throw new ReplyError(550, `Path deeper than ${BOUNDS.pathDepth} directories.`);
  }
  return path;
}

/** Checks TLS policy, login, argument, path and permission, in that order. */
export function passGate(session: Session, command: BuiltInCommand, text: string): Context | Promise<Context> {
  checkTlsPolicy(session, command);
  if (command.login !== false) session.login.require();
  checkArgument(command, text);
  const isPath = command.argument === "path" || command.argument === "optional-path";
  const located = command.locate?.(text, session) ?? { spelling: isPath ? text : "", argument: text };
  if (located instanceof Promise) return located.then((found) => authorise(session, command, found));
  return authorise(session, command, located);
}

function authorise(session: Session, { permission }: BuiltInCommand, { spelling, argument }: Located) {
  const path = spelling === "" ? session.state.directory : pathFor(session, spelling);
  const context = new Context(session, argument, path);
  return (permission && checkPermission(session.login.require(), path, permission)?.then(() => context)) ?? context;
}
