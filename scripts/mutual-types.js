/** By package: the files whose types may be imported against the flow, with `import type`. Each needs a reason. */
export const MUTUAL_TYPES = {};
