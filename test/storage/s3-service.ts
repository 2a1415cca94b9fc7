// S3 on loopback: s3rver, behind a proxy that records requests and adds what s3rver lacks.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, request as httpRequest } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { s3Storage } from "@hawser/fs-s3";
import { afterAll, beforeAll, onTestFinished } from "vitest";

// Every client here has credentials. Should one lose them, it still must not ask the machine for some.
process.env.AWS_EC2_METADATA_DISABLED = "true";
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";

export const CREDENTIALS = { accessKeyId: "S3RVER", secretAccessKey: "S3RVER" };

const S3RVER = `
  const S3rver = require("s3rver");
  const options = { address: "127.0.0.1", port: 0, silent: true, vhostBuckets: false, directory: process.argv[1] };
  new S3rver(options).run().then(({ port }) => process.send(port));
  process.on("disconnect", () => process.exit());`;

export const s3Error = (status, code) => [status, `<Error><Code>${code}</Code><Message>${code}</Message></Error>`];

function operationOf(method, query, headers) {
  const copy = "x-amz-copy-source" in headers;
  if (query.has("uploads")) return "begin";
  if (query.has("uploadId")) return { PUT: copy ? "copyPart" : "part", POST: "complete", DELETE: "abort" }[method];
  return query.has("list-type") ? "list" : copy ? "copy" : method.toLowerCase();
}

async function startProxy(port, bucket) {
  const direct = (key, init) => fetch(`http://127.0.0.1:${port}/${bucket}/${key}`, init);
  const service = { requests: [], intercept: async () => undefined, direct };

  async function standIn({ operation, key, headers }) {
    if (operation === "abort") return [204];
    const taken = headers["if-none-match"] && (await direct(key, { method: "HEAD" })).ok;
    return taken ? s3Error(412, "PreconditionFailed") : undefined;
  }

  async function serve(request, response) {
    const { method, url: path, headers } = request;
    const { pathname, searchParams: query } = new URL(path, "http://127.0.0.1");
    const key = pathname.slice(bucket.length + 2);
    const body = await buffer(request);
    const seen = { operation: operationOf(method, query, headers), key, query, headers, body, response };
    service.requests.push(seen);
    const answer = (await service.intercept(seen)) ?? (await standIn(seen));
    if (answer) return void response.writeHead(answer[0], answer[2]).end(answer[1]);
    // s3rver decodes this header as a whole URL, which leaves the likes of %2B encoded.
    const source = headers["x-amz-copy-source"];
    const sent = source ? { ...headers, "x-amz-copy-source": encodeURI(decodeURIComponent(source)) } : headers;
    const onward = httpRequest({ host: "127.0.0.1", port, method, path, headers: sent, agent: false });
    const [reply] = await once(onward.end(body), "response");
    if (response.destroyed) return void reply.destroy();
    response.on("close", () => reply.destroy());
    reply.pipe(response.writeHead(reply.statusCode, reply.headers));
  }

  const proxy = createServer((request, response) => void serve(request, response).catch(() => response.destroy()));
  onTestFinished(() => void proxy.close().closeAllConnections());
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  await direct("", { method: "PUT" });
  const options = { bucket, endpoint: `http://127.0.0.1:${proxy.address().port}`, credentials: CREDENTIALS };
  return Object.assign(service, {
    options,
    seen: (operation) => service.requests.filter((request) => request.operation === operation),
    open(extra = {}) {
      const storage = s3Storage({ ...options, ...extra });
      onTestFinished(() => storage.close());
      return storage;
    },
  });
}

/**
 * Runs s3rver for a test file. The result gives one test a bucket of its own. Its `intercept` may answer a request
 * with `[status, body, headers]`, or hold it up.
 */
export function useS3() {
  let child, port, folder;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "hawser-s3-"));
    // Its continuation tokens need DES.
    child = spawn(process.execPath, ["--openssl-legacy-provider", "-e", S3RVER, folder], {
      cwd: import.meta.dirname,
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    [port] = await once(child, "message");
  });
  afterAll(async () => {
    if (child.kill()) await once(child, "exit");
    rmSync(folder, { recursive: true, force: true });
  });
  return () => startProxy(port, `b-${randomUUID()}`);
}
