// Apart from the server, for a primary process that counts but does not serve.
export { localState } from "./local-state.js";
