import { BOUNDS } from "@hawser/protocol";
import { localState } from "@hawser/server";
import { expect, test } from "vitest";
import { startServer } from "../support/server.js";
import { eventually, latch } from "../support/waiting.js";

async function sendPasswords(connect, passwords, options) {
  const clients = [];
  for (const _ of passwords) clients.push(await connect(options));
  await Promise.all(clients.map((ftp) => ftp.expect("USER ada", 331)));
  clients.forEach((ftp, at) => ftp.send(`PASS ${passwords[at]}`));
  return clients;
}

/** Answers only once `release` is called, and counts the checks. */
function slowAuthenticator() {
  const [released, asked] = [latch(), []];
  async function authenticate({ name, password, address }) {
    asked.push(password);
    if (address === "127.0.0.1") await released.opened;
    return password === "secret" ? { name, home: "/" } : undefined;
  }
  return { authenticator: { authenticate }, asked, release: released.open };
}

test("a ban stops the guesses that were sent before it, the right one too", async () => {
  const { authenticator, asked, release } = slowAuthenticator();
  const { connect, log } = await startServer({ authenticator, bans: { failures: 3 } });
  const clients = await sendPasswords(connect, [...Array(199).keys(), "secret"]);
  await eventually(() => expect(log.filter(({ line }) => line?.startsWith("PASS"))).toHaveLength(200));
  release();
  const codes = await Promise.all(clients.map(async (ftp) => (await ftp.reply()).code));
  expect([codes.includes(230), codes.at(-1)]).toEqual([false, 421]);
  expect(asked.length).toBeLessThan(6);
});

test("a ban that comes while the right password is being checked counts", async () => {
  const [{ authenticator, asked, release }, sharedState] = [slowAuthenticator(), localState()];
  const { connect } = await startServer({ authenticator, sharedState, bans: {} });
  const [ftp] = await sendPasswords(connect, ["secret"]);
  await eventually(() => expect(asked).toHaveLength(1));
  await sharedState.ban("127.0.0.1", 60_000);
  release();
  expect(await ftp.expectNext(421)).toContain("banned");
});

test("one address can have only so many logins waiting, and delays no other", async () => {
  const { authenticator, release } = slowAuthenticator();
  const { connect, logIn } = await startServer({ authenticator, bans: {} });
  const clients = await sendPasswords(connect, Array(4 + BOUNDS.waitingLoginsPerAddress + 1).fill("secret"));
  const replies = clients.map(async (ftp) => (await ftp.reply()).code);
  expect(await Promise.race(replies)).toBe(421);
  await logIn({ localAddress: "127.0.0.2" });
  release();
  expect((await Promise.all(replies)).filter((code) => code !== 230)).toEqual([421]);
});

test("a user who is removed while their home is being opened is not logged in, and holds no place", async () => {
  const [opening, opened, sharedState] = [latch(), latch(), localState()];
  let user = { name: "ada", maxConnections: 1 };
  const { connect } = await startServer({
    authenticator: { authenticate: () => user },
    storage: () => (opening.open(), opened.opened.then(() => ({}))),
    hooks: { confirmLogin: (checked) => checked === user },
    sharedState,
  });
  const [ftp] = await sendPasswords(connect, ["secret"]);
  await opening.opened;
  user = undefined;
  opened.open();
  await ftp.expectNext(530);
  expect((await sharedState.acquire([{ key: "user:ada", limit: 1 }])).granted).toBe(true);
});

test("connectionsPerIp counts an IPv6 network as one address", async () => {
  const { connect } = await startServer({ trustedProxies: ["127.0.0.1"], limits: { connectionsPerIp: 1 } });
  const codes = [];
  for (const address of ["2001:db8::1", "2001:db8::2", "2001:db8:0:1::1"]) {
    codes.push((await connect({ preamble: `PROXY TCP6 ${address} 2001:db8:f::1 4000 21\r\n` })).greeting.code);
  }
  expect(codes).toEqual([220, 421, 220]);
});
