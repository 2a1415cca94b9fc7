export { anonymousUser } from "./anonymous.js";
export { firstOf, type Authenticator, type Credentials, type User } from "./authenticator.js";
export { permissionsAt, type Permission } from "./permissions.js";
export { userTable, type UserEntry } from "./user-table.js";
