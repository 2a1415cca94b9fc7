export { Lane, LaneFullError, type LaneOptions } from "./lane.js";
export { Turnstile } from "./turnstile.js";
export { yieldToOtherThreads } from "./priority.js";
