import { reply } from "../replies.js";
import { initialState } from "../session/session-state.js";
import { defineBuiltIn } from "../command.js";

export const user = defineBuiltIn({
  verb: "USER",
  argument: "text",
  login: false,
  help: "USER <name>: begin to log in.",
  run({ session: { login }, argument }) {
    login.logOut();
    login.expect();
    login.name = argument;
    return reply(331, "Username ok, send password.");
  },
});

export const pass = defineBuiltIn({
  verb: "PASS",
  login: false,
  secret: true,
  help: "PASS [<password>]: log in.",
  run({ session: { login }, argument }) {
    const { name, account } = login;
    if (account) return reply(503, "User already authenticated.");
    if (name === undefined) return reply(503, "Login with USER first.");
    login.name = undefined;
    return login.attempt(name, argument);
  },
});

export const acct = defineBuiltIn({
  verb: "ACCT",
  argument: "text",
  login: false,
  secret: true,
  help: "ACCT <account>: accepted, and not needed.",
  run: () => reply(202, "No account is needed."),
});

export const rein = defineBuiltIn({
  verb: "REIN",
  argument: "none",
  login: false,
  help: "REIN: log out and reset the parameters. TLS stays on.",
  run({ session }) {
    session.login.logOut();
    session.login.expect();
    session.state = initialState(session.services.settings.codec);
    return reply(220, "Ready for new user.");
  },
});

export const quit = defineBuiltIn({
  verb: "QUIT",
  login: false,
  beforeTls: true,
  help: "QUIT: close the connection, after any transfer has ended.",
  run: ({ session }) => reply(221, session.login.account?.user.quitMessage ?? "Goodbye."),
});
