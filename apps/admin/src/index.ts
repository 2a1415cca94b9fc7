export { startAdmin, type Admin } from "./admin.js";
export { Ledger } from "./ledger.js";
export { Refusal, type Operations } from "./operations.js";
export type * from "./shapes.js";
