/** By package: the files whose types may be imported against the flow, with `import type`. Each needs a reason. */
export const MUTUAL_TYPES = {
  server: [
    // A session owns its channels, login and transfer, and each of those acts on the session.
    "session/session.ts",
    // A handler's context starts transfers and is passed down to them, and a command's declaration names it.
    "session/context.ts",
  ],
};
