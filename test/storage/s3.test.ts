import { createHash, randomBytes } from "node:crypto";
import { buffer, text } from "node:stream/consumers";
import { s3Storage } from "@hawser/fs-s3";
import { describe, expect, test } from "vitest";
import { checksum, MIB } from "../support/bytes.js";
import { collect, failureOf } from "../support/client.js";
import { startSession } from "../support/server.js";
import { closed, eventually, latch } from "../support/waiting.js";
import { CREDENTIALS, s3Error, useS3 } from "./s3-service.js";

const newBucket = useS3();
const PART = 5 * MIB;
const never = () => new Promise(() => {});
const names = async (storage, path = "/") => (await collect(storage.list(path))).flat().map(({ name }) => name);
const on = (wanted, answer) => (request) => (request.operation === wanted ? answer(request) : undefined);

async function put(storage, path, content, options) {
  const upload = await storage.write(path, options);
  await upload.write(Buffer.from(content));
  await upload.commit();
}

async function start(options) {
  const s3 = await newBucket();
  return { s3, storage: s3.open({ partSize: PART, ...options }) };
}

describe("uploads", () => {
  test("go in equal parts, each signed with its own hash", async () => {
    const { s3, storage } = await start();
    const bytes = randomBytes(2 * PART + 7);
    await put(storage, "/a", bytes);
    expect(s3.seen("part").map(({ body }) => body.length)).toEqual([PART, PART, 7]);
    for (const { body, headers } of s3.seen("part")) {
      expect(headers["x-amz-content-sha256"]).toBe(createHash("sha256").update(body).digest("hex"));
    }
    expect(checksum(await buffer((await s3.direct("a")).body))).toBe(checksum(bytes));
  });

  test("wait for S3 once two parts are held", async () => {
    const { s3, storage } = await start();
    const [arrived, released] = [latch(), latch()];
    s3.intercept = on("part", () => (arrived.open(), released.opened));
    const upload = await storage.write("/a");
    let taken = 0;
    const writing = (async () => {
      for (; taken < 16; taken++) await upload.write(Buffer.alloc(MIB));
    })();
    await arrived.opened;
    expect(taken).toBe(10);
    released.open();
    await writing;
    await upload.commit();
    expect((await storage.stat("/a")).size).toBe(16 * MIB);
  });

  test.each(["part", "complete"])("are aborted when the %s request fails", async (operation) => {
    const { s3, storage } = await start();
    s3.intercept = on(operation, () => s3Error(403, "AccessDenied"));
    await expect(put(storage, "/a", Buffer.alloc(PART + 1))).rejects.toMatchObject({ kind: "denied" });
    expect(s3.seen("abort").map(({ query }) => query.get("uploadId"))).toEqual([
      s3.seen("part")[0].query.get("uploadId"),
    ]);
    expect(await names(storage)).toEqual([]);
  });

  test("drop a stuck part when their signal fires", async () => {
    const { s3, storage } = await start();
    const stop = new AbortController();
    s3.intercept = on("part", () => (stop.abort(), never()));
    const upload = await storage.write("/a", { signal: stop.signal });
    await expect(upload.write(Buffer.alloc(3 * PART))).rejects.toMatchObject({ kind: "unavailable" });
    await upload.abort({ resumable: true });
    await closed(s3.seen("part")[0].response);
    expect(s3.seen("abort")).toHaveLength(1);
  });

  test.each([1, PART + 1])("of %i bytes that are exclusive lose to a file that came meanwhile", async (size) => {
    const { storage } = await start();
    const upload = await storage.write("/a", { exclusive: true });
    await upload.write(Buffer.alloc(size));
    await put(storage, "/a", "first");
    await expect(upload.commit()).rejects.toMatchObject({ kind: "exists" });
    expect(await text((await storage.read("/a")).chunks)).toBe("first");
  });
});

describe("downloads", () => {
  async function breakAfterThreeBytes(version) {
    const { s3, storage } = await start({ timeout: 1000 });
    await put(storage, "/a", "0123456789");
    const etag = version ?? (await s3.direct("a", { method: "HEAD" })).headers.get("etag");
    s3.intercept = on("get", ({ headers, response }) => {
      if (headers.range) return undefined;
      response.writeHead(200, { etag, "content-length": 10 }).write("012");
      return never();
    });
    return { s3, download: await storage.read("/a") };
  }

  test("go on from where a connection fell silent", async () => {
    const { s3, download } = await breakAfterThreeBytes();
    expect(await text(download.chunks)).toBe("0123456789");
    expect(s3.seen("get")[1].headers).toMatchObject({ range: "bytes=3-", "if-match": expect.any(String) });
  });

  test("never join two versions", async () => {
    const { s3, download } = await breakAfterThreeBytes('"older"');
    s3.seen("get")[0].response.destroy();
    await expect(text(download.chunks)).rejects.toThrow("The file changed");
  });

  test("refuse a service that ignores the range", async () => {
    const { s3, storage } = await start();
    s3.intercept = () => [200, "0123456789"];
    await expect(storage.read("/a", { offset: 3 })).rejects.toThrow("ignores ranges");
  });

  test("that are stuck hold nobody else up, and free their sockets when cancelled", async () => {
    const { s3, storage } = await start();
    s3.intercept = ({ key }) => (key === "stuck" ? never() : undefined);
    const stops = Array.from({ length: 60 }, () => new AbortController());
    const stuck = stops.map(({ signal }) => failureOf(storage.read("/stuck", { signal })));
    await eventually(() => expect(s3.seen("get")).toHaveLength(60));
    await put(storage, "/a", "1");
    expect(await names(storage)).toEqual(["a"]);
    for (const stop of stops) stop.abort();
    expect(new Set((await Promise.all(stuck)).map(({ kind }) => kind))).toEqual(new Set(["unavailable"]));
    await Promise.all(s3.seen("get").map(({ response }) => closed(response)));
  });
});

describe("keys", () => {
  const page = (keys, prefixes, next) => [
    200,
    `<ListBucketResult><EncodingType>url</EncodingType><IsTruncated>${Boolean(next)}</IsTruncated>
    ${next ? `<NextContinuationToken>${next}</NextContinuationToken>` : ""}
    ${keys.map((key) => `<Contents><Key>${key}</Key><Size>1</Size></Contents>`).join("")}
    ${prefixes.map((key) => `<CommonPrefixes><Prefix>${key}</Prefix></CommonPrefixes>`).join("")}</ListBucketResult>`,
  ];

  test("are decoded over pages, without those that no path names", async () => {
    const { s3, storage } = await start();
    const pages = [page(["%01", "a", "a+b%2B"], ["/", "../"], "1"), page([], [], "2"), page(["z"], ["a/", "d%C3%A9/"])];
    s3.intercept = ({ query }) => pages[Number(query.get("continuation-token"))];
    expect(await names(storage)).toEqual(["\x01", "a", "a b+", "z", "dé"]);
    expect(s3.requests[0].query.get("encoding-type")).toBe("url");
  });

  test("are listed past s3rver's own page size", async () => {
    const { s3, storage } = await start();
    const all = ["a", "b", "c", "d", "e"];
    for (const name of all) await put(storage, `/${name}`, name);
    s3.intercept = on("list", async ({ query }) => [200, await (await s3.direct(`?${query}&max-keys=2`)).text()]);
    const batches = await collect(storage.list("/"));
    expect(batches.map((batch) => batch.map(({ name }) => name).join(""))).toEqual(["ab", "cd", "e"]);
  });

  test("imply directories, which outlive their last file", async () => {
    const { s3, storage } = await start();
    await s3.direct("x/y/a", { method: "PUT", body: "1" });
    expect((await storage.stat("/x/y")).type).toBe("directory");
    await storage.remove("/x/y/a");
    await storage.rename("/x/y", "/z");
    expect(await names(storage)).toEqual(["x", "z"]);
    expect(await names(storage, "/x")).toEqual([]);
  });

  test("stay below the prefix, and within 1024 bytes", async () => {
    const { s3, storage } = await start({ prefix: "/homes/" });
    await put(storage.within("ada"), "/../../a", "1");
    expect(s3.seen("put").map(({ key }) => key)).toEqual(["homes/ada/a"]);
    await expect(storage.write(`/${"é".repeat(510)}`)).rejects.toThrow("at most 1024 bytes");
  });
});

describe("renaming a file too large for one copy", () => {
  async function renameHuge(copied) {
    const { s3, storage } = await start();
    s3.intercept = ({ operation, key }) =>
      ({
        head: key === "a%2B" ? [200, "", { "content-length": 5 * 1024 * MIB + 1, etag: '"v"' }] : undefined,
        copyPart: copied,
        complete: [200, "<CompleteMultipartUploadResult><ETag>e</ETag></CompleteMultipartUploadResult>"],
      })[operation];
    return { s3, renaming: storage.rename("/a+", "/b") };
  }

  test("copies it in ranges, and then deletes it", async () => {
    const { s3, renaming } = await renameHuge([200, "<CopyPartResult><ETag>e</ETag></CopyPartResult>"]);
    await renaming;
    const parts = s3.seen("copyPart").map(({ headers }) => headers);
    expect(parts).toHaveLength(11);
    expect(parts[0]).toMatchObject({
      "x-amz-copy-source": `${s3.options.bucket}/a%2B`,
      "x-amz-copy-source-if-match": '"v"',
      "x-amz-copy-source-range": "bytes=0-536870911",
    });
    expect(parts[10]["x-amz-copy-source-range"]).toBe("bytes=5368709120-5368709120");
    expect(s3.requests.slice(-2).map(({ operation }) => operation)).toEqual(["complete", "delete"]);
  });

  test("keeps it when the copy fails", async () => {
    const { s3, renaming } = await renameHuge(s3Error(403, "AccessDenied"));
    await expect(renaming).rejects.toMatchObject({ kind: "denied" });
    expect([s3.seen("abort").length, s3.seen("delete").length]).toEqual([1, 0]);
  });
});

describe("failures", () => {
  test.each([
    [403, "AccessDenied", "denied"],
    [403, "InvalidAccessKeyId", "failed"],
    [404, "NoSuchBucket", "failed"],
    [500, "InternalError", "unavailable"],
  ])("%i %s is %s", async (status, code, kind) => {
    const { s3, storage } = await start();
    s3.intercept = () => s3Error(status, code);
    await expect(storage.stat("/a")).rejects.toMatchObject({ kind, text: undefined });
  });

  test("a silent S3 times out, and its sockets close", async () => {
    const { s3, storage } = await start({ timeout: 100 });
    s3.intercept = never;
    await expect(names(storage)).rejects.toMatchObject({ kind: "unavailable", cause: { name: "TimeoutError" } });
    await Promise.all(s3.requests.map(({ response }) => closed(response)));
  });

  test.each([
    [{ bucket: "s3://b" }, /bucket must be/],
    [{ endpoint: "127.0.0.1:1" }, /endpoint must be/],
    [{ partSize: MIB }, /from 5 MiB/],
    [{ timeout: 0 }, /timeout must be/],
    [{ credentials: { accessKeyId: "a" } }, /secretAccessKey/],
  ])("the option %j is refused", (option, message) => {
    const sound = { bucket: "b", endpoint: "http://127.0.0.1:1", credentials: CREDENTIALS };
    expect(() => s3Storage({ ...sound, ...option })).toThrow(message);
  });
});

describe("behind an FTP server", () => {
  async function serve() {
    const { s3, storage } = await start();
    // The leak check would count the connections that the storage keeps for reuse.
    return { s3, ...(await startSession({ storage: () => storage, checkLeaks: false })) };
  }

  test("a file goes up, moves, and comes down from an offset", async () => {
    const { s3, ftp } = await serve();
    const bytes = randomBytes(PART + 99);
    await ftp.expect("TYPE I", 200);
    await ftp.expect("MKD d", 257);
    await ftp.upload("STOR a", bytes);
    await ftp.expect("RNFR a", 350);
    await ftp.expect("RNTO d/b c", 250);
    expect(await ftp.lines("MLSD d")).toEqual([expect.stringMatching(new RegExp(`size=${bytes.length};.* b c$`))]);
    await ftp.expect("REST 100", 350);
    expect(checksum(await ftp.download("RETR d/b c"))).toBe(checksum(bytes.subarray(100)));
    expect(s3.seen("get")[0].headers.range).toBe("bytes=100-");
  });

  test("a client is told what S3 cannot do", async () => {
    const { ftp } = await serve();
    await ftp.upload("APPE a", "new");
    await ftp.prepare();
    expect(await ftp.ask("APPE a")).toMatchObject({ code: 550, text: expect.stringContaining("S3 cannot append") });
  });

  test("a client that vanishes leaves no multipart upload", async () => {
    const { s3, ftp } = await serve();
    await ftp.expect("TYPE I", 200);
    await ftp.expect(`ALLO ${2 * PART}`, 200);
    (await ftp.begin("STOR a")).write(Buffer.alloc(PART + MIB));
    await eventually(() => expect(s3.seen("part")).toHaveLength(1));
    ftp.destroy();
    await eventually(() => expect(s3.seen("abort")).toHaveLength(1));
    expect(s3.seen("complete")).toEqual([]);
  });
});
