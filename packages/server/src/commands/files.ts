import { StorageError } from "@hawser/fs";
import { reply } from "../replies.js";
import { acknowledge } from "../session/changes.js";
import { statFile, valueThenPath } from "./arguments.js";
import { defineBuiltIn } from "./command.js";

export const dele = defineBuiltIn({
  verb: "DELE",
  argument: "path",
  permission: "d",
  help: "DELE <file>: delete a file.",
  async run(context) {
    await context.storage.remove(context.path, { owner: context.session.login.require().owner });
    await acknowledge(context, "fileDeleted", {});
    return reply(250, "File removed.");
  },
});

export const rnfr = defineBuiltIn({
  verb: "RNFR",
  argument: "path",
  permission: "f",
  help: "RNFR <path>: name what RNTO will rename.",
  async run({ session, storage, path }) {
    if (path === "/") return reply(550, "Can't rename home directory.");
    await storage.stat(path);
    session.state.renameFrom = path;
    return reply(350, "Ready for destination name.");
  },
});

export const rnto = defineBuiltIn({
  verb: "RNTO",
  argument: "path",
  permission: "f",
  help: "RNTO <path>: rename what RNFR named.",
  async run(context) {
    const { state } = context.session;
    const from = state.renameFrom;
    state.renameFrom = undefined;
    if (from === undefined) return reply(503, "Bad sequence of commands: use RNFR first.");
    await context.storage.rename(from, context.path);
    await acknowledge(context, "renamed", { from });
    return reply(250, "Renaming ok.");
  },
});

export const size = defineBuiltIn({
  verb: "SIZE",
  argument: "path",
  permission: "l",
  feature: "SIZE",
  help: "SIZE <file>: show the stored size of a file, or of your interrupted upload.",
  async run({ session, storage, path }) {
    try {
      return reply(213, String((await statFile(storage, path)).size));
    } catch (error) {
      const missing = error instanceof StorageError && error.kind === "not-found";
      const part = missing ? await storage.partSize?.(path, session.login.require().owner) : undefined;
      if (part === undefined) throw error;
      return reply(213, String(part));
    }
  },
});

export const siteChmod = defineBuiltIn({
  verb: "SITE CHMOD",
  argument: "text",
  locate: valueThenPath,
  permission: "M",
  help: "SITE CHMOD <octal mode> <path>: set the permission bits.",
  async run({ storage, path, argument }) {
    if (!/^0?[0-7]{3,4}$/.test(argument))
      return reply(501, "Invalid SITE CHMOD format: the mode is three octal digits.");
    if (!storage.chmod) throw new StorageError("unsupported");
    // A client must not be able to make a setuid program that belongs to the server's account.
    await storage.chmod(path, Number.parseInt(argument, 8) & 0o777);
    return reply(200, "SITE CHMOD successful.");
  },
});
