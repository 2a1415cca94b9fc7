import { memoryStorage } from "@hawser/fs";
import { describe } from "vitest";
import { startSession } from "../support/server.js";
import { fileSuite } from "./suites/files.js";
import { hangUpSuite } from "./suites/hang-ups.js";
import { resumeSuite } from "./suites/resumes.js";
import { transferSuite } from "./suites/transfers.js";
import { uploadSuite } from "./suites/uploads.js";

function start(options) {
  const files = memoryStorage();
  return startSession({ storage: () => files, ...options });
}

describe("transfers", () => transferSuite(start));
describe("files", () => fileSuite(start));
describe("uploads", () => uploadSuite(start));
describe("resumes", () => resumeSuite(start));
describe("hang-ups", () => hangUpSuite(start));
