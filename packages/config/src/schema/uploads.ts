import type { UploadSettings } from "@hawser/auth";
import { boolean, oneOf } from "./values.js";

/** What the server and each user may set. */
export const uploadKeys = {
  atomic: boolean.describe("false writes in place, as classic servers do."),
  fsync: boolean.describe("Flush each upload and each change of a name to the disk before its reply."),
  unconfirmed: oneOf("auto", "publish", "hold").describe(
    "For a client that hangs up without waiting for the reply. Default auto: publish, but replace no confirmed file.",
  ),
} satisfies Record<keyof UploadSettings, unknown>;
