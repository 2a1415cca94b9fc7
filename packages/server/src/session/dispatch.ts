import type { CommandLine, Reply } from "@hawser/protocol";
import type { BuiltInCommand } from "../commands/command.js";
import { enforce, isReply, type CommandAttempt } from "../hooks.js";
import { isServerFault, reply, replyFor } from "../replies.js";
import type { Context } from "./context.js";
import { passGate } from "./gate.js";
import type { Session } from "./session.js";

function unknown(session: Session, verb: string): Reply {
  // A long verb may be a password that has lost its way.
  const shown = /^[A-Z]{1,4}$/.test(verb) ? verb : "";
  session.log("debug", { line: `${shown} (unknown)` }, "Command");
  return reply(500, shown ? `Command "${shown}" not understood.` : "Command not understood.");
}

function attemptOf({ session, connection, argument, path }: Context, { verb, secret }: BuiltInCommand): CommandAttempt {
  const from = verb === "RNTO" ? session.state.renameFrom : undefined;
  return { connection, user: session.login.account?.user, verb, argument: secret ? "" : argument, path, from };
}

async function answer(session: Session, command: BuiltInCommand, argument: string): Promise<Reply> {
  try {
    const passing = passGate(session, command, argument);
    const context = passing instanceof Promise ? await passing : passing;
    const hook = session.services.settings.hooks?.beforeCommand;
    if (hook) enforce(await hook(attemptOf(context, command)), "beforeCommand");
    if (session.closed) return reply(421, "Connection closed.");
    const result = await command.run(context);
    if (!isReply(result)) throw new TypeError(`The handler of ${command.verb} did not return { code, text }.`);
    return result;
  } catch (error) {
    const level = isServerFault(error) ? "error" : "debug";
    session.log(level, { err: error, command: command.verb }, "Command failed");
    return replyFor(error);
  }
}

/** Takes one command line to its final reply. It never throws. */
export async function dispatch(session: Session, line: CommandLine): Promise<void> {
  const { state, control, services } = session;
  const text = state.codec.decode(line.argument);
  const found = services.commands.find(line.verb, text);
  if (!found) return control.send(unknown(session, line.verb));
  const { command, argument } = found;
  if (session.logs("debug"))
    session.log("debug", { line: `${line.verb} ${command.secret ? "******" : text}`.trimEnd() }, "Command");

  // RFC 959: RNTO must follow RNFR immediately.
  if (command.verb !== "RNTO") state.renameFrom = undefined;
  const result = await answer(session, command, argument);
  if (command.data === "transfer") {
    state.restartAt = state.announcedSize = 0;
    session.data.releasePort();
  }
  if (result.code === 221 || result.code === 421) return session.close(result);
  control.send(result);
  if (command.afterReply) await command.afterReply(session, result);
}
