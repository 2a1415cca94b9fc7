import { constants } from "node:crypto";
import { createSecureContext, DEFAULT_CIPHERS, type SecureContext, type SecureContextOptions } from "node:tls";
import type { TlsOptions } from "../options.js";

// The longest that TLS 1.3 allows. A control connection must be able to resume its session for as long as it lives.
const SESSION_LIFETIME_SECONDS = 7 * 24 * 3600;
// AES-128 first: it is the fastest where the CPU has AES instructions.
const FASTEST_CIPHERS = ["TLS_AES_128_GCM_SHA256", "ECDHE-ECDSA-AES128-GCM-SHA256", "ECDHE-RSA-AES128-GCM-SHA256"];

export class TlsContexts {
  readonly #options: SecureContextOptions;
  readonly #perConnection: boolean;
  readonly #shared: SecureContext;

  constructor(options: TlsOptions) {
    if (!options.pfx && !options.cert) throw new Error("TLS needs a certificate and its key.");
    if (options.clientCertificates && !options.ca)
      throw new Error("Client certificates need tls.ca, to say whose are trusted.");
    this.#perConnection = options.requireSessionReuse ?? false;
    this.#options = {
      minVersion: "TLSv1.2",
      ciphers: [...new Set([...FASTEST_CIPHERS, ...DEFAULT_CIPHERS.split(":")])].join(":"),
      honorCipherOrder: true,
      secureOptions: constants.SSL_OP_NO_RENEGOTIATION | constants.SSL_OP_PRIORITIZE_CHACHA,
      sessionIdContext: "hawser",
      sessionTimeout: SESSION_LIFETIME_SECONDS,
      ...options,
      // One PEM text may hold both.
      key: options.key ?? options.cert,
    };
    try {
      this.#shared = createSecureContext(this.#options);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`The TLS key and certificate cannot be used: ${reason}.`, { cause });
    }
  }

  /** Where reuse is required, each connection gets ticket keys of its own, so no other's session can pass. */
  forConnection(): SecureContext {
    return this.#perConnection ? createSecureContext({ ...this.#options, ticketKeys: undefined }) : this.#shared;
  }
}
