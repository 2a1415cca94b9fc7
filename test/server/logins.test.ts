import { X509Certificate } from "node:crypto";
import { httpAuthenticator, userTable } from "@hawser/auth";
import { memoryStorage } from "@hawser/fs";
import { networkOf } from "@hawser/protocol";
import { localState } from "@hawser/server";
import { describe, expect, test } from "vitest";
import { certificate, makeCertificate } from "../support/certificate.js";
import { openClient } from "../support/client.js";
import { startHttp } from "../support/http.js";
import { startServer } from "../support/server.js";

async function passReply(server, name, password, options) {
  const ftp = await server.connect(options);
  if (options?.tlsOptions) await ftp.secure();
  await ftp.expect(`USER ${name}`, 331);
  return (await ftp.ask(`PASS ${password}`)).code;
}

const OTHER_ADDRESS = { localAddress: "127.0.0.2" };

test.each([
  [[200, { name: "ada", permissions: "el" }], 230],
  [[401], 530],
  [[500], 421],
  [[200, { ok: false }], 421],
  [[200, "<html>"], 421],
  [[200, { name: "ada", quota: "lots" }], 421],
  [[307, "", { location: "/elsewhere" }], 421],
  [undefined, 421],
])("a login service that answers %j leads to %i", async (answer, code) => {
  const { url, requests } = await startHttp(() => answer ?? new Promise(() => {}));
  const authenticator = httpAuthenticator({ url, timeout: answer ? 9000 : 300, headers: { connection: "close" } });
  const server = await startServer({ authenticator, storage: () => memoryStorage(), checkLeaks: false });
  expect(await passReply(server, "ada", 'p"w')).toBe(code);
  expect(requests.map(({ body }) => JSON.parse(body))).toEqual([
    { name: "ada", password: 'p"w', address: "127.0.0.1" },
  ]);
});

describe("client certificates", async () => {
  const [ada, forged] = [await makeCertificate("ada"), await makeCertificate("ada")];
  const authenticator = userTable([
    { name: "ada", certificate: "ada" },
    { name: "both", certificate: new X509Certificate(ada.cert).fingerprint256, password: "pw" },
    { name: "bob", password: "pw" },
  ]);
  const start = (clientCertificates) =>
    startServer({
      authenticator,
      storage: () => memoryStorage(),
      tls: { ...certificate, ca: ada.cert, clientCertificates },
    });

  test("optional: only a trusted one counts", async () => {
    const server = await start("optional");
    const attempts = [
      ["ada", "", ada],
      ["ada", "", forged],
      ["ada", "", {}],
      ["both", "pw", ada],
      ["both", "no", ada],
      ["bob", "pw", {}],
    ];
    const codes = await Promise.all(
      attempts.map(([name, password, tlsOptions]) => passReply(server, name, password, { tlsOptions })),
    );
    expect(codes).toEqual([230, 530, 530, 230, 530, 230]);
  });

  test("required: nobody gets in without one", async () => {
    const { port, connect } = await start("required");
    await (await connect()).expect("USER bob", 550);
    for (const tls of [{}, forged])
      await expect(openClient(`ftpes://bob:pw@127.0.0.1:${port}`, { tls })).rejects.toThrow(/connection|TLS/);
    expect(await (await openClient(`ftpes://ada@127.0.0.1:${port}`, { tls: ada })).names()).toEqual([]);
  });
});

test("address ranges hold for the server and for a user", async () => {
  const server = await startServer({ allow: ["127.0.0.0/30"], deny: ["127.0.0.3"], user: { allow: ["127.0.0.2"] } });
  for (const localAddress of ["127.0.0.3", "127.0.0.4"])
    expect((await server.connect({ localAddress })).greeting.code).toBe(421);
  expect([await passReply(server, "ada", "secret"), await passReply(server, "ada", "secret", OTHER_ADDRESS)]).toEqual([
    530, 230,
  ]);
});

test("a user's place comes back on logging out", async () => {
  const server = await startServer({ user: { maxConnections: 1 } });
  const first = await server.logIn();
  expect([await passReply(server, "ada", "secret"), await passReply(server, "bob", "secret")]).toEqual([421, 230]);
  await first.expect("REIN", 220);
  expect(await passReply(server, "ada", "secret")).toBe(230);
});

test("repeated failures ban an address, on connections that are open too", async () => {
  const sharedState = localState();
  const server = await startServer({ bans: { failures: 2 }, sharedState });
  const early = await server.connect();
  for (let count = 0; count < 2; count++) expect(await passReply(server, "ada", "wrong")).toBe(530);
  expect((await server.connect()).greeting.text).toMatch(/^421 .*banned/);
  await early.expect("USER ada", 331);
  await early.expect("PASS secret", 421);
  expect(await passReply(server, "ada", "secret", OTHER_ADDRESS)).toBe(230);
  await sharedState.ban("127.0.0.1", 0);
  expect(await passReply(server, "ada", "secret")).toBe(230);
  expect(["2001:db8:0:1:2::9", "2001:db8::1", "::ffff:1.2.3.4"].map(networkOf)).toEqual([
    "2001:db8:0:1::/64",
    "2001:db8::/64",
    "1.2.3.4",
  ]);
});
