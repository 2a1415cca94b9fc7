import type { TLSSocket } from "node:tls";
import type { Credentials } from "@hawser/auth";

/** The peer's certificate, if the trusted authorities vouch for it. */
export function verifiedCertificate(socket: TLSSocket): Credentials["certificate"] {
  // Outside a tls.Server, Node does not set `authorized`. Should this handle ever change, nobody is verified.
  const { ssl } = socket as TLSSocket & { ssl?: { verifyError?(): Error | null } | null };
  if (ssl?.verifyError?.() !== null) return undefined;
  const { subject, fingerprint256: fingerprint } = socket.getPeerCertificate();
  const name: unknown = subject?.CN;
  return fingerprint ? { commonName: typeof name === "string" ? name : undefined, fingerprint } : undefined;
}
