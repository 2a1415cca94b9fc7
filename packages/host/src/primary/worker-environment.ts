import type { Plan } from "../plan/plan.js";

// What Hawser's other commands read their secrets from.
const OWN_SECRETS = ["HAWSER_ADMIN_TOKEN", "HAWSER_PASSWORD"];

// The system, Node and the AWS SDK read these themselves, whether or not the configuration names them too.
const NEEDED = [
  /^(AWS|LC|LD|UV|OPENSSL|SSL_CERT)_/,
  /^NODE_(OPTIONS|PATH|ENV|EXTRA_CA_CERTS|ICU_DATA|TLS_REJECT_UNAUTHORIZED|USE_\w+)$/,
  /^(TZ|TZDIR|LANG|PATH|HOME|TMPDIR|TERM|NO_COLOR|FORCE_COLOR|HAWSER_NATIVE)$/,
  /^(HTTPS?|NO)_PROXY$/i,
];

/** The variables to leave out. Under `runAs` a worker is trusted less than the primary, and any of them may be a secret. */
export function workerEnvironment({ runAs, host: { variables = [] } }: Plan): Record<string, undefined> {
  const withheld = (runAs ? [...variables, ...OWN_SECRETS] : []).filter(
    (name) => name in process.env && !NEEDED.some((pattern) => pattern.test(name)),
  );
  return Object.fromEntries(withheld.map((name) => [name, undefined]));
}
