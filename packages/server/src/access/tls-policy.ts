import type { BuiltInCommand } from "../command.js";
import { ReplyError } from "../replies.js";
import type { Session } from "../session/session.js";

export function checkDataPolicy(session: Session): void {
  if (session.services.settings.tls?.requireData && !session.protectsData) {
    throw new ReplyError(550, "SSL/TLS required on the data channel: use PROT P.");
  }
}

export function checkTlsPolicy(session: Session, command: BuiltInCommand): void {
  const { requireControl, clientCertificates } = session.services.settings.tls ?? {};
  const { encrypted, cleared } = session.control;
  // After CCC the user's work goes on, but no new login travels in clear text.
  const passes = encrypted || command.beforeTls || (cleared && command.login !== false);
  if ((requireControl || clientCertificates === "required") && !passes) {
    throw new ReplyError(550, "SSL/TLS required on the control channel: use AUTH TLS.");
  }
  if (command.data && session.login.account) checkDataPolicy(session);
}
