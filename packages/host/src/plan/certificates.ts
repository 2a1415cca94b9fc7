import { createPrivateKey, randomBytes, X509Certificate } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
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

export const readCertificate = (file: string) => readPem(file, "certificate", (pem) => new X509Certificate(pem));

/** One file may hold both. */
export function loadCertificate(certFile: string, keyFile = certFile, passphrase = ""): TlsMaterial {
  const cert = readCertificate(certFile);
  const what = passphrase ? "private key with this passphrase" : "unencrypted private key";
  // With no passphrase at all, OpenSSL would ask for one on the terminal.
  const key = readPem(keyFile, what, (pem) => createPrivateKey({ key: pem, passphrase }));
  if (!cert.parsed.checkPrivateKey(key.parsed)) {
    throw new Error(`The key in ${keyFile} does not belong to the certificate in ${certFile}.`);
  }
  return { cert: cert.pem, key: key.pem, ticketKeys: newTicketKeys() };
}

async function generateCertificate(): Promise<TlsMaterial> {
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
  return { cert, key, ticketKeys: newTicketKeys() };
}

async function keptCertificate(stateDir: string): Promise<TlsMaterial> {
  const file = join(stateDir, "self-signed.pem");
  if (existsSync(file) && Date.parse(readCertificate(file).parsed.validTo) > Date.now() + 30 * DAY)
    return loadCertificate(file);
  const made = await generateCertificate();
  const { default: writeFileAtomic } = await import("write-file-atomic");
  try {
    mkdirSync(stateDir, { recursive: true, mode: 0o700 });
    await writeFileAtomic(file, `${made.cert}\n${made.key}`, { mode: 0o600 });
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${reasonOf(error)}.`, { cause: error });
  }
  return made;
}

/** With a folder to keep it in, clients that trust its fingerprint still do after a restart. */
export async function selfSignedCertificate(stateDir?: string): Promise<TlsMaterial> {
  const material = await (stateDir === undefined ? generateCertificate() : keptCertificate(stateDir));
  return { ...material, fingerprint: new X509Certificate(material.cert).fingerprint256 };
}
