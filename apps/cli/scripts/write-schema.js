import { writeFileSync } from "node:fs";
import { jsonSchema } from "../../../packages/config/dist/json-schema.js";

writeFileSync(new URL("../hawser.schema.json", import.meta.url), JSON.stringify(jsonSchema()));
