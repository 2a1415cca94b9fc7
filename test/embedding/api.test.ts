import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer as createListener } from "node:net";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { memoryStorage } from "@hawser/fs";
import { describe, expect, test } from "vitest";
import { sendSome } from "../server/suites/uploads.js";
import { checksum, MIB } from "../support/bytes.js";
import { certificate } from "../support/certificate.js";
import { startServer, startSession } from "../support/server.js";
import { latch } from "../support/waiting.js";

const never = () => new Promise(() => {});

describe("the server", () => {
  test("listens on a socket of the caller's, with a banner for each client", async () => {
    const socket = createListener().listen(0, "127.0.0.1");
    const { ftp, server } = await startSession({ listen: { socket }, banner: async ({ address }) => `Hi ${address}` });
    expect(ftp.greeting.text).toBe("220 Hi 127.0.0.1");
    await Promise.all([server.close(), once(socket, "close")]);
  });

  test("stops accepting, and lets a client go on until it leaves", async () => {
    const { ftp, server, connect } = await startSession();
    const emptied = server.stopAccepting();
    await expect(connect()).rejects.toThrow("ECONNREFUSED");
    await ftp.upload("STOR f", "x");
    await ftp.expect("QUIT", 221);
    await emptied;
  });

  test("shows its connections and ends one", async () => {
    const { ftp, server } = await startSession();
    await sendSome(ftp, "STOR f", "half");
    const [connection] = server.connections();
    expect(connection).toMatchObject({ user: "ada", transfer: { direction: "upload", path: "/f" } });
    expect([server.disconnect(connection.id), server.disconnect(connection.id), server.connections()]).toEqual([
      true,
      false,
      [],
    ]);
    await ftp.expectNext(421);
  });

  test("reports changes, also behind a listener that throws", async () => {
    const { ftp, server, events } = await startSession({ files: { f: "" } });
    server
      .on("renamed", () => JSON.parse("{"))
      .on("renamed", ({ from }) => events.push({ type: "second", path: from }));
    for (const line of ["MKD d", "RNFR f", "RNTO d/g", "CWD d", "DELE g", "DELE g", "RMD /d"]) await ftp.ask(line);
    expect(events.slice(2).map(({ type, path }) => `${type} ${path}`)).toEqual([
      "directoryCreated /d",
      "renamed /d/g",
      "second /f",
      "directoryEntered /d",
      "fileDeleted /d/g",
      "directoryRemoved /d",
    ]);
  });

  test("answers for a storage that hangs, and goes on", async () => {
    const stuck = {
      ...memoryStorage(),
      stat: never,
      read: never,
      write: async () => ({ write() {}, commit: never, abort() {} }),
    };
    const { ftp } = await startSession({ storage: () => stuck, limits: { storageTimeout: 50, stallTimeout: 400 } });
    await ftp.expect("CWD d", 450);
    await ftp.expectRefusal("RETR f", 450);
    await ftp.upload("STOR f", "x", 450);
    await ftp.expect("MKD d", 257);
  });
});

describe("hooks", () => {
  test("beforeCommand sees what the gate let through, and can refuse", async () => {
    const seen = [];
    async function beforeCommand({ verb, argument, path, from }) {
      seen.push([verb, argument, path, from].join().replace(/,*$/, ""));
      if (verb === "DELE") throw new Error("A secret cause.");
      return verb === "RNTO" ? { code: 553, text: "Not that." } : verb === "MKD" ? false : undefined;
    }
    const { ftp, home } = await startSession({
      hooks: { beforeCommand },
      files: { f: "" },
      user: { permissions: "eldfm" },
    });
    await ftp.expect("RNFR f", 350);
    expect(await ftp.expect("RNTO x/../g", 553)).toBe("553 Not that.");
    expect(await ftp.expect("DELE f", 451)).not.toContain("secret");
    await ftp.expect("XMKD d", 451);
    await ftp.expect("RETR f", 550);
    expect(seen.slice(1)).toEqual(["PASS,,/", "TYPE,I,/", "RNFR,f,/f", "RNTO,x/../g,/g,/f", "DELE,f,/f", "MKD,d,/d"]);
    expect(readdirSync(home)).toEqual(["f"]);
  });

  function withoutRereading(files) {
    return { ...files, write: async (...args) => ({ ...(await files.write(...args)), read: undefined }) };
  }

  test.each(["disk", "memory", "another storage"])(
    "beforePublish reads the whole file on %s, and a refusal keeps the old one",
    async (kind) => {
      const seen = [];
      async function beforePublish({ read }) {
        const content = await buffer(read());
        seen.push(checksum(content));
        return content.includes("virus") ? { code: 550, text: "Infected." } : undefined;
      }
      const files = kind === "memory" ? memoryStorage() : withoutRereading(memoryStorage());
      const { ftp, eventsOf } = await startSession({
        hooks: { beforePublish },
        uploads: { atomic: false },
        ...(kind !== "disk" && { storage: () => files }),
      });
      const content = randomBytes(3 * MIB);
      await ftp.upload("APPE f", content);
      await ftp.upload("STOR f", "a virus", 550);
      await ftp.expectRefusal("APPE f", 554);
      expect([seen[0], checksum(await ftp.download("RETR f"))]).toEqual([checksum(content), checksum(content)]);
      expect(eventsOf("fileReceived")).toHaveLength(1);
    },
  );

  test("beforePublish sees both halves of a resumed upload", async () => {
    const beforePublish = async ({ read }) => ({ code: 550, text: await text(read()) });
    const { ftp, home } = await startSession({ hooks: { beforePublish } });
    await sendSome(ftp, "STOR f", "vir");
    ftp.send("ABOR");
    await ftp.codes(2);
    expect([await ftp.upload("APPE f", "us", 550), readdirSync(home)]).toEqual(["550 virus", []]);
  });

  test("no success is acknowledged that beforeAcknowledge could not record", async () => {
    const beforeAcknowledge = ({ path }) => (path === "/bad" ? Promise.reject(new Error("No.")) : undefined);
    const { ftp, home } = await startSession({ hooks: { beforeAcknowledge } });
    await ftp.upload("STOR bad", "x", 451);
    await ftp.upload("STOR good", "x");
    expect(readFileSync(join(home, "good"), "utf8")).toBe("x");
  });
});

describe("commands", () => {
  test("are added, replaced and removed, with state for each connection", async () => {
    const commands = [
      {
        verb: "SITE COUNT",
        run: ({ connection: { state } }) => ({ code: 200, text: String((state.count = (state.count ?? 0) + 1)) }),
      },
      { verb: "MKD", argument: "path", permission: "m", run: ({ path }) => ({ code: 257, text: `Not ${path}` }) },
    ];
    const server = await startServer({ commands, removeCommands: ["rmd", "SITE CHMOD"], user: { permissions: "el" } });
    const [ada, bob] = [await server.logIn(), await server.logIn({ name: "bob" })];
    const count = (ftp) => ftp.expect("SITE count", 200);
    expect([await count(ada), await count(ada), await count(bob)]).toEqual(["200 1", "200 2", "200 1"]);
    expect([await bob.expect("XMKD ../d", 257), await ada.expect("MKD d", 550)]).toEqual([
      "257 Not /d",
      "550 Not enough privileges.",
    ]);
    for (const line of ["XRMD d", "SITE CHMOD 777 f"]) await bob.expect(line, 500);
    await ada.logIn();
    expect(await count(ada)).toBe("200 1");
    await (await server.connect()).expect("SITE COUNT", 530);
  });

  test("use the data connection, with TLS policy and ABOR", async () => {
    const [ended, failed] = [latch(), latch()];
    function* endless() {
      try {
        for (;;) yield Buffer.alloc(65_536);
      } finally {
        ended.open();
      }
    }
    const commands = [
      { verb: "ZERO", run: ({ send }) => send(endless()) },
      { verb: "SAY", run: ({ send, argument }) => send(argument) },
      {
        verb: "SUM",
        run: ({ receive }) =>
          receive(async (chunks) => ({ code: 226, text: checksum(await buffer(chunks).catch(failed.open)) })),
      },
      { verb: "DEAF", run: ({ receive }) => receive(async () => {}) },
    ];
    const { ftp } = await startSession({ commands, tls: { ...certificate, requireData: true }, client: { tls: true } });
    const content = randomBytes(3 * MIB);
    expect([await ftp.text("SAY hi"), await ftp.upload("SUM", content)]).toEqual(["hi", `226 ${checksum(content)}`]);
    await ftp.upload("DEAF", content);
    for (const verb of ["ZERO", "SUM"]) {
      const socket = await ftp.begin(verb);
      if (verb === "ZERO") await once(socket, "readable");
      ftp.send("ABOR");
      expect(await ftp.codes(2)).toEqual([426, 226]);
    }
    await Promise.all([ended.opened, failed.opened]);
    await ftp.prepare();
    await ftp.expect("PROT C", 200);
    await ftp.expect("SAY hi", 550);
  });
});
