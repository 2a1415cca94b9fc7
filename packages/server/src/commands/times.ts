import { StorageError } from "@hawser/fs";
import { escapeName, formatTimeValue, parseTimeValue } from "@hawser/protocol";
import { reply } from "../replies.js";
import { statFile, valueThenPath } from "./arguments.js";
import { defineBuiltIn } from "./command.js";

export const mdtm = defineBuiltIn({
  verb: "MDTM",
  argument: "path",
  permission: "l",
  feature: "MDTM",
  help: "MDTM <file>: show when a file was modified, in UTC.",
  run: async ({ storage, path }) => reply(213, formatTimeValue((await statFile(storage, path)).modified)),
});

export const mfmt = defineBuiltIn({
  verb: "MFMT",
  argument: "text",
  locate: valueThenPath,
  permission: "T",
  feature: "MFMT",
  help: "MFMT <YYYYMMDDHHMMSS> <path>: set the modification time, in UTC.",
  async run({ session, storage, path, argument }) {
    const time = parseTimeValue(argument);
    if (time === undefined) return reply(550, "Invalid time format; expected: YYYYMMDDHHMMSS.");
    if (!storage.setModified) throw new StorageError("unsupported");
    await storage.setModified(path, time);
    return reply(213, `Modify=${formatTimeValue(time)}; ${escapeName(path, session.state.codec)}`);
  },
});
