import { optional } from "../libc.js";
import { win32, windowsError } from "./win32.js";

// As a network logon, but its token can reach shares on other machines.
const LOGON32_LOGON_NETWORK_CLEARTEXT = 8;
const LOGON32_PROVIDER_DEFAULT = 0;
const TOKEN_USER = 1;
const TOKEN_USER_SIZE = 128;
const LONGEST_TEXT = 1024;
/** The errors that are a verdict on the user. Any other means that Windows could not tell. */
const REFUSALS = new Set(
  Object.values({
    INVALID_ACCOUNT_NAME: 1315,
    NO_SUCH_USER: 1317,
    LOGON_FAILURE: 1326,
    ACCOUNT_RESTRICTION: 1327,
    INVALID_LOGON_HOURS: 1328,
    INVALID_WORKSTATION: 1329,
    PASSWORD_EXPIRED: 1330,
    ACCOUNT_DISABLED: 1331,
    LOGON_TYPE_NOT_GRANTED: 1385,
    ACCOUNT_EXPIRED: 1793,
    PASSWORD_MUST_CHANGE: 1907,
    ACCOUNT_LOCKED_OUT: 1909,
  }),
);

export interface TokenOwner {
  /** `name` for an account of this machine, `DOMAIN\name` for any other. */
  readonly name: string;
  /** The last part of the account's SID. */
  readonly relativeId: number;
  /** Missing until the account has had an interactive session. */
  readonly profile: string | undefined;
}

/** Blocking calls, for pool threads. */
export interface WindowsLogon {
  /** Takes `name`, `DOMAIN\name` or `name@domain`. Gives a token that must be closed, or `undefined` for a refusal. */
  logOn(name: string, password: string): bigint | undefined;
  ownerOf(token: bigint): TokenOwner;
  close(token: bigint): void;
}

function textBuffer() {
  const bytes = Buffer.alloc(2 * LONGEST_TEXT);
  return { bytes, size: Uint32Array.of(LONGEST_TEXT), read: () => bytes.toString("utf16le").split("\0", 1).join("") };
}

/** `undefined` without koffi, and on systems other than 64-bit Windows. */
export const windowsLogon = optional((): WindowsLogon | undefined => {
  const calls = win32();
  if (!calls) return undefined;
  const check = (call: string, succeeded: number) => {
    if (!succeeded) throw windowsError(call, calls.lastError());
  };

  return {
    logOn(name, password) {
      const slash = name.indexOf("\\");
      const domain = slash >= 0 ? name.slice(0, slash) : name.includes("@") ? null : ".";
      const [user, token] = [name.slice(slash + 1), new BigUint64Array(1)];
      if (calls.logonUser(user, domain, password, LOGON32_LOGON_NETWORK_CLEARTEXT, LOGON32_PROVIDER_DEFAULT, token)) {
        return token[0];
      }
      const code = calls.lastError();
      if (REFUSALS.has(code)) return undefined;
      throw windowsError("LogonUser", code);
    },

    ownerOf(token) {
      const user = Buffer.allocUnsafeSlow(TOKEN_USER_SIZE);
      check("GetTokenInformation", calls.tokenInformation(token, TOKEN_USER, user, user.length, new Uint32Array(1)));
      // The structure begins with a pointer to the SID, which lies in the same buffer.
      const sid = user.subarray(Number(user.readBigUInt64LE() - calls.addressOf(user)));
      const [name, domain, computer, profile] = [textBuffer(), textBuffer(), textBuffer(), textBuffer()];
      const kind = new Uint32Array(1);
      check("LookupAccountSid", calls.lookUpSid(null, sid, name.bytes, name.size, domain.bytes, domain.size, kind));
      check("GetComputerName", calls.computerName(computer.bytes, computer.size));
      const isLocal = domain.read().toUpperCase() === computer.read().toUpperCase();
      return {
        name: isLocal ? name.read() : `${domain.read()}\\${name.read()}`,
        // Eight bytes of header, whose second counts the parts that follow.
        relativeId: sid.readUInt32LE(8 + 4 * (sid.readUInt8(1) - 1)),
        profile: calls.profileDirectory(token, profile.bytes, profile.size) ? profile.read() : undefined,
      };
    },

    close(token) {
      calls.closeHandle(token);
    },
  };
});
