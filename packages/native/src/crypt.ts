import { koffi, optional } from "./libc.js";

// sizeof (struct crypt_data) is 32 KiB in libxcrypt, and a little over 128 KiB in old glibc.
const WORK_AREA = 256 * 1024;

/** The system's crypt(3), which blocks. It gives `undefined` for a kind of hash that it does not know. */
export const systemCrypt = optional(() => {
  const library = process.platform === "linux" ? koffi()?.load("libcrypt.so.1") : undefined;
  if (!library) return undefined;
  const crypt = library.func("const char *crypt_r(const void *, const char *, void *)");
  return (password: Buffer, setting: string): string | undefined => {
    const hash = crypt(Buffer.concat([password, Buffer.of(0)]), setting, Buffer.alloc(WORK_AREA)) as string | null;
    return hash === null || hash.startsWith("*") ? undefined : hash;
  };
});
