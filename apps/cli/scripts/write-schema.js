import { writeFileSync } from "node:fs";
import { jsonSchema } from "../dist/config/json-schema.js";

writeFileSync(new URL("../hawser.schema.json", import.meta.url), JSON.stringify(jsonSchema()));
