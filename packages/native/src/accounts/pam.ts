import { koffi, libc, optional, type CFunction } from "../libc.js";

// The numbers of Linux-PAM.
const PAM_SUCCESS = 0;
const PAM_BUF_ERR = 5;
const PAM_CONV_ERR = 19;
const PAM_TTY = 3;
const PAM_RHOST = 4;
const PAM_FAIL_DELAY = 10;
const PAM_PROMPT_ECHO_OFF = 1;
const PAM_PROMPT_ECHO_ON = 2;
const PAM_SILENT = 0x8000;
const PAM_DISALLOW_NULL_AUTHTOK = 1;
const RESPONSE_SIZE = 16;
/** The results that are a verdict on the user. Any other means that PAM could not tell. */
const REFUSALS = new Set(
  Object.values({
    PERM_DENIED: 6,
    AUTH_ERR: 7,
    CRED_INSUFFICIENT: 8,
    USER_UNKNOWN: 10,
    MAXTRIES: 11,
    NEW_AUTHTOK_REQD: 12,
    ACCT_EXPIRED: 13,
    CRED_EXPIRED: 16,
    CONV_ERR: PAM_CONV_ERR,
    AUTHTOK_ERR: 20,
    AUTHTOK_EXPIRED: 27,
  }),
);

export interface PamLogin {
  readonly service: string;
  readonly name: string;
  readonly password: string;
  readonly address: string;
}

/**
 * A blocking check against a service's `auth` and `account` rules, which throws if PAM cannot tell.
 * It leaves the delay after a failure to its caller. `undefined` without koffi or libpam.
 */
export const pamCheck = optional((): ((login: PamLogin) => boolean) | undefined => {
  const [c, ffi] = [libc(), koffi()];
  if (!c || !ffi) return undefined;
  const library = ffi.load("libpam.so.0");
  const declare = (prototype: string) => library.func(prototype) as CFunction;
  const start = declare("int pam_start(const char *, const char *, void *, void *)");
  const setItem = declare("int pam_set_item(void *, int, const void *)");
  const authenticate = declare("int pam_authenticate(void *, int)");
  const checkAccount = declare("int pam_acct_mgmt(void *, int)");
  const end = declare("int pam_end(void *, int)");
  const describe = library.func("const char *pam_strerror(void *, int)") as (handle: null, status: number) => string;
  const calloc = c.declare("uintptr_t calloc(size_t, size_t)");
  const strdup = c.declare("uintptr_t strdup(const char *)");
  const conversationType = ffi.pointer(ffi.proto("int", ["int", "void *", "void *", "void *"]));
  const delayType = ffi.pointer(ffi.proto("void", ["int", "unsigned int", "void *"]));
  const cString = (text: string) => Buffer.from(`${text}\0`);

  // PAM frees the responses, so they come from the C heap.
  const answerWith = (password: string) => (count: number, messages: bigint, result: bigint) => {
    const styles = Array.from({ length: count }, (_, index) =>
      ffi.decode.int(BigInt(ffi.decode.uint64(messages + BigInt(index * 8)))),
    );
    // Such a question, for a one-time code say, cannot be passed on to an FTP client.
    if (styles.includes(PAM_PROMPT_ECHO_ON)) return PAM_CONV_ERR;
    const responses = BigInt(calloc(count, RESPONSE_SIZE));
    if (responses === 0n) return PAM_BUF_ERR;
    styles.forEach((style, index) => {
      if (style === PAM_PROMPT_ECHO_OFF) ffi.encode(responses, index * RESPONSE_SIZE, "uintptr_t", strdup(password));
    });
    ffi.encode(result, "uintptr_t", responses);
    return PAM_SUCCESS;
  };

  function transact({ service, name, address }: PamLogin, converse: bigint, delay: bigint): number {
    const started = new BigUint64Array(1);
    let status = start(service, name, BigUint64Array.of(converse, 0n), started);
    if (status !== PAM_SUCCESS) return status;
    const [handle = 0n] = started;
    const flags = PAM_SILENT | PAM_DISALLOW_NULL_AUTHTOK;
    try {
      status ||= setItem(handle, PAM_TTY, cString("ftp"));
      status ||= setItem(handle, PAM_RHOST, cString(address));
      status ||= setItem(handle, PAM_FAIL_DELAY, delay);
      status ||= authenticate(handle, flags);
      status ||= checkAccount(handle, flags);
      return status;
    } finally {
      end(handle, status);
    }
  }

  return (login) => {
    const converse = ffi.register(answerWith(login.password), conversationType);
    // By itself PAM would sleep on this thread, and a few wrong passwords would hold up every login.
    const skipDelay = ffi.register(() => {}, delayType);
    try {
      const status = transact(login, converse, skipDelay);
      if (status === PAM_SUCCESS || REFUSALS.has(status)) return status === PAM_SUCCESS;
      throw new Error(`The PAM service "${login.service}" failed: ${describe(null, status)}.`);
    } finally {
      ffi.unregister(converse);
      ffi.unregister(skipDelay);
    }
  };
});
