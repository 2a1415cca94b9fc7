import { ERRNO, koffi, libc, optional, systemError, type CFunction } from "../libc.js";

// Offsets in struct passwd and struct spwd on 64-bit Linux.
const PASSWD = { name: 0, password: 8, uid: 16, gid: 20, home: 32, shell: 40 };
const SPWD = { hash: 8, changed: 16, maxAge: 32, expires: 56 };
const RECORD_SIZE = 72;
const STRINGS_SIZE = 64 * 1024;
const NGROUPS_MAX = 65536;

export interface PasswdEntry {
  readonly name: string;
  /** `x` if the hash is in the shadow file. */
  readonly password: string;
  readonly uid: number;
  readonly gid: number;
  readonly home: string;
  readonly shell: string;
}

/** Dates are days since 1970, and -1 is an empty field. */
export interface ShadowEntry {
  readonly hash: string;
  readonly changed: number;
  readonly maxAge: number;
  readonly expires: number;
}

/** Blocking lookups through the name service switch, for pool threads. They throw if a source is down. */
export interface AccountDatabase {
  passwd(name: string): PasswdEntry | undefined;
  shadow(name: string): ShadowEntry | undefined;
  groups(account: PasswdEntry): number[];
}

/** `undefined` without koffi, and on systems other than 64-bit Linux. */
export const accountDatabase = optional((): AccountDatabase | undefined => {
  const [c, ffi] = [libc(), koffi()];
  if (!c || !ffi) return undefined;
  const getpwnam = c.declare("int getpwnam_r(const char *, void *, void *, size_t, void *)");
  const getspnam = c.declare("int getspnam_r(const char *, void *, void *, size_t, void *)");
  const getgrouplist = c.declare("int getgrouplist(const char *, unsigned int, void *, void *)");
  const record = Buffer.allocUnsafeSlow(RECORD_SIZE);
  const strings = Buffer.allocUnsafeSlow(STRINGS_SIZE);
  const groups = new Uint32Array(NGROUPS_MAX);

  function find(call: CFunction, callName: string, name: string): boolean {
    const result = new BigUint64Array(1);
    const errno = call(name, record, strings, strings.length, result);
    if (errno !== 0 && errno !== ERRNO.ENOENT && errno !== ERRNO.ESRCH) throw systemError(callName, errno);
    return errno === 0 && result[0] !== 0n;
  }

  const long = (at: number) => Number(record.readBigInt64LE(at));
  const text = (at: number) => (long(at) === 0 ? "" : ffi.decode.string(record.readBigUInt64LE(at)));

  return {
    passwd(name) {
      if (!find(getpwnam, "getpwnam_r", name)) return undefined;
      return {
        name: text(PASSWD.name),
        password: text(PASSWD.password),
        uid: record.readUInt32LE(PASSWD.uid),
        gid: record.readUInt32LE(PASSWD.gid),
        home: text(PASSWD.home),
        shell: text(PASSWD.shell),
      };
    },

    shadow(name) {
      if (!find(getspnam, "getspnam_r", name)) return undefined;
      return {
        hash: text(SPWD.hash),
        changed: long(SPWD.changed),
        maxAge: long(SPWD.maxAge),
        expires: long(SPWD.expires),
      };
    },

    groups({ name, gid }) {
      const count = Int32Array.of(groups.length);
      if (getgrouplist(name, gid, groups, count) < 0) throw new Error(`The groups of "${name}" could not be read.`);
      return [...groups.subarray(0, count[0])];
    },
  };
});
