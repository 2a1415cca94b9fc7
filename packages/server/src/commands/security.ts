import { reply } from "../replies.js";
import type { Session } from "../session/session.js";
import { defineBuiltIn } from "../command.js";

const withTls = (feature: string) => (session: Session) => session.services.tls && feature;

export const auth = defineBuiltIn({
  verb: "AUTH",
  argument: "text",
  login: false,
  beforeTls: true,
  feature: withTls("AUTH TLS"),
  help: "AUTH TLS: secure the control connection.",
  run({ session, argument }) {
    if (!session.services.tls) return reply(500, "TLS is not enabled on this server.");
    if (session.control.security) return reply(503, "TLS has been negotiated already.");
    if (!/^(TLS|TLS-C|TLS-P|SSL)$/i.test(argument.trim())) return reply(504, "Unknown mechanism: use AUTH TLS.");
    // The drafts before RFC 4217 had these two protect data without PROT, and their clients send none.
    if (/^(TLS-P|SSL)$/i.test(argument.trim())) session.protection = "private";
    return reply(234, "Begin the TLS handshake.");
  },
  afterReply(session, { code }) {
    if (code !== 234) return undefined;
    session.queue.discard();
    session.control.dropUnread();
    // RFC 4217, 4: the client logs in afresh, since anybody could have done so in clear text.
    session.login.logOut();
    session.login.expect();
    return session.control.startTls();
  },
});

export const pbsz = defineBuiltIn({
  verb: "PBSZ",
  argument: "text",
  login: false,
  feature: withTls("PBSZ"),
  help: "PBSZ 0: precedes PROT.",
  run({ session, argument }) {
    if (!session.control.encrypted) return reply(503, "PBSZ not allowed on insecure control connection.");
    if (!/^\d+$/.test(argument.trim()) || Number(argument) >= 2 ** 32) return reply(501, "PBSZ needs a 32-bit number.");
    session.protection ??= "clear";
    return reply(200, "PBSZ=0");
  },
});

export const prot = defineBuiltIn({
  verb: "PROT",
  argument: "text",
  login: false,
  feature: withTls("PROT"),
  help: "PROT <C | P>: send data in clear text or under TLS.",
  run({ session, argument }) {
    if (!session.control.encrypted) return reply(503, "PROT not allowed on insecure control connection.");
    // RFC 2228 wants PBSZ first, but under TLS that says nothing, and some devices leave it out.
    const level = argument.trim().toUpperCase();
    if (level === "S" || level === "E") return reply(536, `PROT ${level} unsupported (use C or P).`);
    if (level !== "C" && level !== "P") return reply(504, "Unrecognized PROT type (use C or P).");
    session.protection = level === "P" ? "private" : "clear";
    return reply(200, `Protection set to ${session.protection}.`);
  },
});

export const ccc = defineBuiltIn({
  verb: "CCC",
  argument: "none",
  feature: ({ services }) => (services.settings.tls?.allowClearControl ? "CCC" : undefined),
  help: "CCC: go on with the control connection in clear text.",
  run({ session }) {
    if (!session.control.encrypted) return reply(533, "The control connection is not protected.");
    if (!session.services.settings.tls?.allowClearControl) return reply(534, "CCC is not allowed on this server.");
    return reply(200, "Going on in clear text.");
  },
  afterReply: (session, { code }) => (code === 200 ? session.control.endTls() : undefined),
});
