export { accountDatabase, type ShadowEntry } from "./accounts/account-database.js";
export { impersonation, type Impersonation, type SystemIdentity } from "./accounts/impersonation.js";
export { pamCheck } from "./accounts/pam.js";
export { windowsLogon } from "./accounts/windows-logon.js";
export { systemCrypt } from "./crypt.js";
export { fileCalls, pathOfDescriptor, type FileCalls, type Status } from "./file-calls.js";
export { transferCalls, type Pipe, type TransferCalls } from "./transfer-calls.js";
export { cachedReads, type LocalDevice } from "./cached-reads.js";
