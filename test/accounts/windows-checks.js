// What Wine can show of Windows accounts. Its LogonUser accepts anything and returns a handle that is no token,
// so the rest is checked with copies of this process's own token.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { systemAccounts } from "@hawser/auth";
import { diskStorage } from "@hawser/fs";
import { impersonation, windowsLogon } from "@hawser/native";
import koffi from "koffi";
import { closeWithIdentity } from "./node_modules/@hawser/auth/dist/system/windows-accounts.js";

const [THIS_PROCESS, THIS_THREAD] = [-1, -2];
const QUERY_DUPLICATE_IMPERSONATE = 0xe;
const security = koffi.load("advapi32.dll");
const openProcessToken = security.func("int OpenProcessToken(intptr_t, uint32_t, void *)");
const openThreadToken = security.func("int OpenThreadToken(intptr_t, uint32_t, int, void *)");

function ownToken() {
  const token = new BigUint64Array(1);
  assert.ok(openProcessToken(THIS_PROCESS, QUERY_DUPLICATE_IMPERSONATE, token));
  return token[0];
}

const isImpersonating = () => openThreadToken(THIS_THREAD, QUERY_DUPLICATE_IMPERSONATE, 1, new BigUint64Array(1)) !== 0;
const newFolder = () => mkdtempSync(join(tmpdir(), "hawser-"));

const checks = {
  "a token gives its account's name, relative id and profile"() {
    const { name, relativeId, profile } = windowsLogon().ownerOf(ownToken());
    assert.deepEqual([name, relativeId, profile], [userInfo().username, 1000, userInfo().homedir]);
  },

  "a thread impersonates during the work, and not after it has failed"() {
    assert.equal(impersonation().runAs({ token: ownToken() }, isImpersonating), true);
    assert.throws(() => impersonation().runAs({ token: ownToken() }, () => assert.fail("midway")), /midway/);
    assert.equal(isImpersonating(), false);
  },

  async "a storage works under a token, on the pool"() {
    const home = newFolder();
    const storage = diskStorage(home, { identity: { token: ownToken() } });
    await storage.mkdir("/d");
    for (const [text, offset] of [["old"], ["new"], ["refused", "end"]]) {
      const upload = await storage.write("/d/f", { offset });
      await upload.write(Buffer.from(text));
      await (offset ? upload.abort({ resumable: false }) : upload.commit());
    }
    await storage.rename("/d/f", "/g");
    assert.equal(readFileSync(join(home, "g"), "utf8"), "new");
    assert.equal(await storage.usage(), 3);
    const names = [];
    for await (const batch of storage.list("/")) names.push(...batch.map(({ name }) => name));
    assert.deepEqual(names, ["d", "g"]);
  },

  async "nothing runs under a handle that is no token"() {
    const [home, token] = [newFolder(), ownToken() + 0x10000n];
    await assert.rejects(diskStorage(home, { identity: { token } }).mkdir("/d"), { kind: "failed" });
    assert.deepEqual(readdirSync(home), []);
  },

  async "a token is closed once nothing holds its identity"() {
    const [held, token] = [{ token: ownToken() }, ownToken()];
    closeWithIdentity(held);
    closeWithIdentity({ token });
    for (let turn = 0; turn < 3; turn++) await nextTurn(globalThis.gc());
    assert.throws(() => windowsLogon().ownerOf(token), /GetTokenInformation failed with Windows error 6\./);
    assert.equal(windowsLogon().ownerOf(held.token).name, userInfo().username);
  },

  async "a logon that yields no real token is an outage, not a login"() {
    const login = systemAccounts().authenticate({ name: "ada", password: "secret", address: "127.0.0.1" });
    await assert.rejects(login, /GetTokenInformation failed/);
  },
};

for (const [name, check] of Object.entries(checks)) {
  try {
    await check();
    console.log(`ok      ${name}`);
  } catch (error) {
    console.log(`FAILED  ${name}`, error);
    process.exitCode = 1;
  }
}
