export { addressFilter, checkRange } from "./address-ranges.js";
export { anonymousUser } from "./anonymous.js";
export {
  firstOf,
  type Authenticator,
  type Credentials,
  type Identity,
  type Override,
  type UploadSettings,
  type User,
} from "./authenticator.js";
export { checkUploadSettings, checkUser } from "./check-user.js";
export { httpAuthenticator, type HttpAuthenticatorOptions } from "./http-authenticator.js";
export { checkStoredPassword, hashPassword, verifyPassword } from "./passwords/passwords.js";
export { readPermissions, type PermissionReading } from "./permission-words.js";
export { permissionsAt, type Permission } from "./permissions.js";
export { userTable, type UserEntry } from "./user-table.js";
export type { SystemAccountsOptions, SystemUserSettings } from "./system/options.js";
export { systemAccounts } from "./system/system-accounts.js";
export { threadedAuthenticator, type ThreadedAuthenticator } from "./threaded/threaded-authenticator.js";
export type { ThreadedOptions } from "@hawser/pool";
