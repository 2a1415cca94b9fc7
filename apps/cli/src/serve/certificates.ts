import { createPrivateKey, randomBytes, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { reasonOf } from "../system-errors.js";
import type { TlsMaterial } from "./plan.js";

const DNS_NAME = 2;
const IP_ADDRESS = 7;
const DAY = 24 * 3600_000;

const newTicketKeys = () => randomBytes(48).toString("base64");

function readPem<T>(path: string, what: string, parse: (pem: string) => T): { pem: string; parsed: T } {
  let pem: string;
  try {
    pem = readFileSync(path, "utf8").replace(/^\ufeff/, "");
  } catch (error) {
    throw new Error(`Cannot read the ${what} ${path}: ${reasonOf(error)}.`, { cause: error });
  }
  try {
    return { pem, parsed: parse(pem) };
  } catch (error) {
    throw new Error(`${path} holds no ${what} in PEM format.`, { cause: error });
  }
}

function parseKey(pem: string) {
  // With none given, OpenSSL would ask for a passphrase on the terminal.
  return createPrivateKey({ key: pem, passphrase: "" });
}

/** One file may hold both. */
export function loadCertificate(certFile: string, keyFile = certFile): TlsMaterial {
  const cert = readPem(certFile, "certificate", (pem) => new X509Certificate(pem));
  const key = readPem(keyFile, "unencrypted private key", parseKey);
  if (!cert.parsed.checkPrivateKey(key.parsed)) {
    throw new Error(`The key in ${keyFile} does not belong to the certificate in ${certFile}.`);
  }
  return { cert: cert.pem, key: key.pem, ticketKeys: newTicketKeys() };
}

export async function selfSignedCertificate(): Promise<TlsMaterial> {
  const { generate } = await import("selfsigned");
  const altNames = [
    ...["localhost", hostname()].map((value) => ({ type: DNS_NAME, value }) as const),
    ...["127.0.0.1", "::1"].map((ip) => ({ type: IP_ADDRESS, ip }) as const),
  ];
  const { cert, private: key } = await generate([{ name: "commonName", value: "localhost" }], {
    keyType: "ec",
    algorithm: "sha256",
    // A day back, for clients whose clocks are behind.
    notBeforeDate: new Date(Date.now() - DAY),
    notAfterDate: new Date(Date.now() + 365 * DAY),
    extensions: [{ name: "subjectAltName", altNames }],
  });
  return { cert, key, ticketKeys: newTicketKeys(), fingerprint: new X509Certificate(cert).fingerprint256 };
}
