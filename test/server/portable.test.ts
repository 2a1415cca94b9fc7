import { fileCalls, transferCalls } from "@hawser/native";
import { describe, expect, test } from "vitest";
import { startSession } from "../support/server.js";
import { diskSuite } from "./suites/disk.js";
import { fileSuite } from "./suites/files.js";
import { hangUpSuite } from "./suites/hang-ups.js";
import { resumeSuite } from "./suites/resumes.js";
import { CHANNELS, transferSuite } from "./suites/transfers.js";
import { uploadSuite } from "./suites/uploads.js";

process.env.HAWSER_NATIVE = "0";

test("the native calls are off", () => {
  expect([fileCalls(), transferCalls()]).toEqual([undefined, undefined]);
});

describe.each(CHANNELS)("%s", (_, client) => transferSuite((options) => startSession({ client, ...options })));
describe("files", () => fileSuite(startSession));
describe("uploads", () => uploadSuite(startSession));
describe("the disk", diskSuite);
describe("resumes", () => resumeSuite(startSession));
describe("hang-ups", () => hangUpSuite(startSession));
