import { expect, test } from "vitest";
import { EVERYTHING, startServer, startSession } from "../support/server.js";

test("a session's events come in order, with its messages", async () => {
  const user = { loginMessage: "Hello,\nAda", quitMessage: "Farewell" };
  const { connect, events, nextEvent, log, server } = await startServer({ user });
  server.on("login", () => Promise.reject(new Error("a faulty listener")));
  const ftp = await connect();
  await ftp.expect("PASS secret", 503);
  await ftp.expect("USER ada", 331);
  await ftp.expect("PASS wrong-guess", 530);
  await ftp.expect("PASSsecret", 500);
  await ftp.expect("USER ada", 331);
  expect(await ftp.expect("PASS secret", 230)).toBe("230-Hello,\r\n230 Ada");
  const gone = nextEvent("disconnect");
  expect(await ftp.expect("QUIT", 221)).toBe("221 Farewell");
  await gone;
  expect(events.map(({ type }) => type)).toEqual(["connect", "loginFailed", "login", "logout", "disconnect"]);
  expect(JSON.stringify(log)).not.toMatch(/secret|wrong-guess/i);
});

test("failed logins are delayed, also when sent at once, and limited across REIN", async () => {
  const ftp = await (await startServer({ limits: { failedLoginDelay: 100, loginAttempts: 2 } })).connect();
  const start = performance.now();
  ftp.socket.write("USER ada\r\nPASS a\r\nREIN\r\nUSER nobody\r\nPASS b\r\nUSER ada\r\nPASS secret\r\n");
  expect(await ftp.codes(6)).toEqual([331, 530, 220, 331, 530, 0]);
  expect(performance.now() - start).toBeGreaterThan(190);
});

test("an authenticator that is down is a temporary failure", async () => {
  const authenticator = { authenticate: () => Promise.reject(new Error("down")) };
  const { connect, eventsOf } = await startServer({ authenticator });
  const ftp = await connect();
  await ftp.expect("USER ada", 331);
  await ftp.expect("PASS secret", 421);
  expect(eventsOf("loginFailed")).toEqual([]);
});

test("USER ends the previous login, with its directory and data connection", async () => {
  const { ftp } = await startSession({ files: { "d/f": "x" } });
  await ftp.expect("CWD d", 250);
  await ftp.prepare();
  await ftp.expect("USER bob", 331);
  await ftp.expect("PWD", 530);
  await ftp.expect("PASS secret", 230);
  expect(await ftp.expect("PWD", 257)).toContain('"/"');
  await ftp.expect("RETR d/f", 425);
});

const NEEDS = {
  e: ["CWD d", "CDUP"],
  l: ["LIST", "NLST *", "MLSD", "MLST f", "STAT f", "SIZE f", "MDTM f"],
  r: ["RETR f"],
  a: ["APPE f"],
  d: ["DELE f", "RMD d"],
  f: ["RNFR f", "RNTO g"],
  m: ["MKD n"],
  w: ["STOR n", "STOU"],
  M: ["SITE CHMOD 600 f"],
  T: ["MFMT 20010101000000 f", "MDTM 20010101000000 f", "SITE UTIME 20010101000000 f"],
};

test.each(Object.keys(NEEDS))("the permission %s is needed, and is enough", async (letter) => {
  for (const [permissions, denied] of [
    [EVERYTHING.replace(letter, ""), true],
    [letter, false],
  ]) {
    const { ftp } = await startSession({ user: { permissions }, files: { f: "x", "d/": "" } });
    for (const command of NEEDS[letter]) {
      const { code, text } = await ftp.ask(command);
      expect(code === 550, `${command} with ${permissions}: ${text}`).toBe(denied);
    }
  }
});
