export { impersonation, type Impersonation, type SystemIdentity } from "./accounts/impersonation.js";
export { fileCalls, pathOfDescriptor, type FileCalls, type Status } from "./file-calls.js";
export { transferCalls, type Pipe, type TransferCalls } from "./transfer-calls.js";
