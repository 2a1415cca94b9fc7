import { describe } from "vitest";
import { startSession } from "../support/server.js";
import { diskSuite } from "./suites/disk.js";
import { fileSuite } from "./suites/files.js";
import { hangUpSuite } from "./suites/hang-ups.js";
import { resumeSuite } from "./suites/resumes.js";
import { CHANNELS, transferSuite } from "./suites/transfers.js";
import { uploadSuite } from "./suites/uploads.js";

describe.each(CHANNELS)("%s", (_, client) => {
  const start = (options) => startSession({ client, ...options });
  transferSuite(start);
  fileSuite(start);
  if (!client.active) uploadSuite(start);
});

describe("the disk", diskSuite);
describe("resumes", () => resumeSuite(startSession));
describe("hang-ups", () => hangUpSuite(startSession));
