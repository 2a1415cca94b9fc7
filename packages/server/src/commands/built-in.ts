import * as checksums from "./checksums.js";
import type { BuiltInCommand } from "../command.js";
import * as connections from "./connections.js";
import * as directories from "./directories.js";
import * as files from "./files.js";
import * as information from "./information.js";
import * as listings from "./listings.js";
import * as login from "./login.js";
import * as parameters from "./parameters.js";
import * as security from "./security.js";
import * as times from "./times.js";
import * as transfers from "./transfers.js";
import * as uploads from "./uploads.js";

const TOPICS: Record<string, BuiltInCommand>[] = [
  checksums,
  connections,
  directories,
  files,
  information,
  listings,
  login,
  parameters,
  security,
  times,
  transfers,
  uploads,
];

export const BUILT_IN_COMMANDS = TOPICS.flatMap((topic) => Object.values(topic));
