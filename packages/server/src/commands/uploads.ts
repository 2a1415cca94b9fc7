import { randomBytes } from "node:crypto";
import { splitPath } from "@hawser/fs";
import { escapeName } from "@hawser/protocol";
import { reply } from "../replies.js";
import { store } from "../uploads/file-upload.js";
import { placeResume } from "../uploads/resuming.js";
import { uploadSettings } from "../uploads/settings.js";
import { defineBuiltIn } from "../command.js";

export const stor = defineBuiltIn({
  verb: "STOR",
  argument: "path",
  permission: "w",
  data: "transfer",
  help: "STOR <file>: upload a file.",
  // Tells our client that it needs no temporary name, which hooks and events would see in place of the real one.
  feature: (session) => (session.login.account && uploadSettings(session).atomic ? "ATOMIC" : undefined),
  run: (context) => store(context, () => (context.session.state.restartAt ? placeResume(context, "STOR") : {})),
});

export const appe = defineBuiltIn({
  verb: "APPE",
  argument: "path",
  permission: "a",
  data: "transfer",
  help: "APPE <file>: append to a file, or resume its upload.",
  run: (context) => store(context, () => placeResume(context, "APPE")),
});

export const stou = defineBuiltIn({
  verb: "STOU",
  locate(text) {
    const stem = text === "" || text.endsWith("/") ? `${text}ftpd` : text;
    return { spelling: `${stem}.${randomBytes(8).toString("hex")}`, argument: text };
  },
  permission: "w",
  data: "transfer",
  help: "STOU [<prefix>]: upload a file under a name that the server picks.",
  run(context) {
    const { state } = context.session;
    if (state.restartAt) return reply(450, "Can't STOU while REST request is pending.");
    const { parent, name } = splitPath(context.path);
    // RFC 1123, 4.1.2.9 fixes this form.
    const announcement = `FILE: ${escapeName(parent === state.directory ? name : context.path, state.codec)}`;
    return store(context, () => ({ exclusive: true }), announcement);
  },
});
