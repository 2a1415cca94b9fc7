import { impersonation, windowsLogon } from "@hawser/native";
import type { Account, AccountSource } from "./account.js";
import { perform } from "./lane.js";

const ADMINISTRATOR = 500;
const GUEST = 501;

// A storage may outlive its session, and Windows gives a closed handle's number to the next login.
// So a token is closed only when nothing holds its identity.
const tokens = new FinalizationRegistry<bigint>((token) => windowsLogon()?.close(token));

export const closeWithIdentity = (identity: { token: bigint }) => tokens.register(identity, identity.token);

async function logOn(name: string, password: string, admits: (account: Account, isGuest: boolean) => boolean) {
  const logon = await perform("logOn", name, password);
  if (!logon) return undefined;
  const { token, profile, relativeId } = logon;
  const account = { name: logon.name, home: profile, identity: { token }, superuser: relativeId === ADMINISTRATOR };
  if (!admits(account, relativeId === GUEST)) return void windowsLogon()?.close(token);
  closeWithIdentity(account.identity);
  return account;
}

export function windowsAccounts(): AccountSource {
  if (!windowsLogon() || !impersonation()) throw new Error("System accounts need the koffi package and 64-bit Node.");
  return {
    fold: (name) => name.toLowerCase(),
    // Where Guest is enabled, Windows logs any unknown name on as Guest.
    logIn: ({ name, password }, admits) => logOn(name, password, (account, isGuest) => !isGuest && admits(account)),
    borrow: (name, password) => logOn(name, password, () => true),
  };
}
