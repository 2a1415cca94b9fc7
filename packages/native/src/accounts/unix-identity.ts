// Linux keeps credentials for each thread. The C library hides that for setgroups, so it is called by number.
import { fileCalls } from "../file-calls.js";
import { libc, systemError, type Libc } from "../libc.js";

const SYSCALLS = {
  faccessat2: 439,
  ...(process.arch === "x64"
    ? { setgroups: 116, capget: 125, capset: 126 }
    : { setgroups: 159, capget: 90, capset: 91 }),
};
const AT_FDCWD = -100;
const AT_EACCESS = 0x200;
const W_OK = 2;
const NO_ID = 0xffffffff;
const CAPABILITY_VERSION_3 = 0x20080522;
// Where the two halves of the effective set lie among the six words of capget(2).
const EFFECTIVE = { low: 0, high: 3 };
// CAP_SETGID and CAP_SETUID give no right to a file, and glibc aborts if a process-wide setgid fails in one thread.
const KEPT_CAPABILITIES = (1 << 6) | (1 << 7);

export interface UnixIdentity {
  readonly uid: number;
  readonly gid: number;
  readonly groups: readonly number[];
}

function bind(c: Libc) {
  const setfsuid = c.declare("unsigned int setfsuid(unsigned int)");
  const setfsgid = c.declare("unsigned int setfsgid(unsigned int)");
  const getgroups = c.declare("int getgroups(int, void *)");
  const setgroups = c.declare("long syscall(long, long, const void *)");
  const capabilities = c.declare("long syscall(long, void *, void *)");
  const faccessat2 = c.declare("long syscall(long, long, const void *, long, long)");
  const thisThread = Uint32Array.of(CAPABILITY_VERSION_3, 0);

  function checked(name: string, result: number): number {
    if (result < 0) throw systemError(name, c.errno());
    return result;
  }

  function setId(call: typeof setfsuid, id: number): number {
    const previous = call(id);
    // These calls report no failure, so the value is read back.
    if (call(NO_ID) !== id) throw new Error(`This thread could not take the id ${id}.`);
    return previous;
  }

  const setGroups = (ids: Uint32Array) => checked("setgroups", setgroups(SYSCALLS.setgroups, ids.length, ids));
  const setCapabilities = (sets: Uint32Array) => checked("capset", capabilities(SYSCALLS.capset, thisThread, sets));

  return {
    /** Pushes the way back from each step that succeeded. */
    assume({ uid, gid, groups }: UnixIdentity, undo: (() => void)[]): void {
      if (![uid, gid, ...groups].every((id) => Number.isInteger(id) && id >= 0 && id < NO_ID)) {
        throw new RangeError("A uid or gid must be a whole number from 0 to 4294967294.");
      }
      const ownSets = new Uint32Array(6);
      checked("capget", capabilities(SYSCALLS.capget, thisThread, ownSets));
      undo.push(() => setCapabilities(ownSets));

      const ownGroups = new Uint32Array(checked("getgroups", getgroups(0, null)));
      checked("getgroups", getgroups(ownGroups.length, ownGroups));
      setGroups(Uint32Array.from(groups));
      undo.push(() => setGroups(ownGroups));
      const ownGid = setId(setfsgid, gid);
      undo.push(() => setId(setfsgid, ownGid));
      const ownUid = setId(setfsuid, uid);
      undo.push(() => setId(setfsuid, ownUid));

      if (uid === 0) return;
      // setfsuid leaves CAP_SYS_RESOURCE, which overrides disk quotas and reserved blocks, among others.
      const kept = (ownSets[EFFECTIVE.low] ?? 0) & KEPT_CAPABILITIES;
      setCapabilities(ownSets.with(EFFECTIVE.low, kept).with(EFFECTIVE.high, 0));
    },

    /** Node's own `access` answers for the real uid, which stays root's. */
    checkWritable(path: string | Buffer): void {
      const terminated = Buffer.concat([Buffer.from(path), Buffer.of(0)]);
      checked("faccessat2", faccessat2(SYSCALLS.faccessat2, AT_FDCWD, terminated, W_OK, AT_EACCESS));
    },
  };
}

export function bindUnixIdentity(): ReturnType<typeof bind> | undefined {
  const c = libc();
  // Loaded now, since a user may not be able to read this program's files.
  if (!c || !fileCalls()) return undefined;
  const calls = bind(c);
  calls.checkWritable("/dev/null");
  return calls;
}
