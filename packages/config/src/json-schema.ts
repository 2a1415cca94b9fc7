import * as z from "zod";
import { configSchema } from "./schema/config.js";

/** What `hawser.schema.json` holds. */
export function jsonSchema(): object {
  return { title: "Hawser configuration", ...z.toJSONSchema(configSchema("."), { io: "input", target: "draft-7" }) };
}
