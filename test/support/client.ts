import { connect } from "@hawser/client";
import { onTestFinished } from "vitest";
import { certificate } from "./certificate.js";

/** Our own client, for one test. It trusts the tests' certificate. */
export async function openClient(url, options = {}) {
  const all = { timeout: 10_000, ...options, tls: { ca: certificate.cert, ...options.tls } };
  const ftp = await (typeof url === "string" ? connect(url, all) : connect({ ...all, ...url }));
  onTestFinished(() => ftp.destroy());
  return ftp;
}

export async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

export const failureOf = (work) =>
  work.then(
    () => Promise.reject(new Error("It was meant to fail.")),
    (error) => error,
  );
