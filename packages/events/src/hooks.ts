import type { ChangeEvent } from "@hawser/server";
import type { EventPipeline } from "./contract.js";

const UPLOAD_VERBS = new Set(["STOR", "STOU", "APPE"]);
const OUTBOX_FULL = { code: 452, text: "Too many events are waiting to be delivered; try again later." };

/** The hooks for a worker, whose outbox is in another process. */
export function recordingHooks(outbox: {
  isFull(): boolean;
  record(event: ChangeEvent): Promise<void> | void;
}): EventPipeline["hooks"] {
  return {
    beforeCommand: ({ verb }) => (UPLOAD_VERBS.has(verb) && outbox.isFull() ? OUTBOX_FULL : undefined),
    beforeAcknowledge: (event) => outbox.record(event),
  };
}
