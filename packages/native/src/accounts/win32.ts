import { koffi, optional, type CFunction } from "../libc.js";

/** The Windows calls that accounts need. A handle is passed as an integer, so that it can cross between threads. */
export const win32 = optional(() => {
  const ffi = process.platform === "win32" && process.arch !== "ia32" ? koffi() : undefined;
  if (!ffi) return undefined;
  const from = (name: string) => {
    const library = ffi.load(name);
    return (prototype: string) => library.func(prototype) as CFunction;
  };
  const [kernel, security, profiles] = [from("kernel32.dll"), from("advapi32.dll"), from("userenv.dll")];
  return {
    lastError: kernel("uint32_t GetLastError()"),
    closeHandle: kernel("int CloseHandle(uint64_t)"),
    computerName: kernel("int GetComputerNameW(void *, void *)"),
    logonUser: security("int LogonUserW(str16, str16, str16, uint32_t, uint32_t, void *)"),
    impersonate: security("int ImpersonateLoggedOnUser(uint64_t)"),
    revertToSelf: security("int RevertToSelf()"),
    tokenInformation: security("int GetTokenInformation(uint64_t, int, void *, uint32_t, void *)"),
    lookUpSid: security("int LookupAccountSidW(str16, void *, void *, void *, void *, void *, void *)"),
    profileDirectory: profiles("int GetUserProfileDirectoryW(uint64_t, void *, void *)"),
    addressOf: (buffer: Buffer) => ffi.address(buffer),
  };
});

export const windowsError = (call: string, code: number) => new Error(`${call} failed with Windows error ${code}.`);
