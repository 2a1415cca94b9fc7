import { escapeName, FACT_NAMES, type Reply } from "@hawser/protocol";
import { factLines, factsOf, nameLines, unixLines, type LineFormat } from "../listing/lines.js";
import { locateListing, primed, select, type Selection } from "../listing/selection.js";
import { reply, ReplyError } from "../replies.js";
import type { Context } from "../session/context.js";
import { downloadJob } from "../transfer/download.js";
import { runTransfer } from "../transfer/run-transfer.js";
import { defineBuiltIn } from "./command.js";

type Listing = { batches: Selection["batches"]; format: LineFormat };

function sendListing({ session, path }: Context, open: () => Promise<Listing>): Promise<Reply> {
  const { codec } = session.state;
  async function* encode({ batches, format }: Listing) {
    for await (const batch of batches) {
      let text = "";
      for (const entry of batch) text += `${format(entry)}\r\n`;
      yield codec.encode(text);
    }
  }
  return runTransfer(session, {
    async open(transfer) {
      const listing = await open();
      const { batches } = listing;
      // The directory is open by now, even if no connection ever comes for it.
      const close = async () => {
        if (Symbol.asyncIterator in batches) await batches[Symbol.asyncIterator]().return?.();
      };
      return downloadJob(session, transfer, { chunks: encode(listing), close }, false);
    },
    report({ bytes, duration }, failure) {
      session.log(
        "info",
        { path, bytes, duration: Math.round(duration), complete: !failure, reason: failure?.text },
        "Listing",
      );
    },
  });
}

export const list = defineBuiltIn({
  verb: "LIST",
  locate: locateListing,
  permission: "l",
  data: "transfer",
  help: "LIST [<path or pattern>]: list files like ls -l.",
  run: (context) => sendListing(context, async () => ({ ...(await select(context)), format: unixLines(context) })),
});

export const nlst = defineBuiltIn({
  verb: "NLST",
  locate: locateListing,
  permission: "l",
  data: "transfer",
  help: "NLST [<path or pattern>]: list names.",
  run: (context) =>
    sendListing(context, async () => {
      const { batches, prefix } = await select(context);
      return { batches, format: nameLines(context, prefix) };
    }),
});

export const mlsd = defineBuiltIn({
  verb: "MLSD",
  argument: "optional-path",
  permission: "l",
  data: "transfer",
  help: "MLSD [<directory>]: list a directory for programs.",
  run: (context) =>
    sendListing(context, async () => {
      const { storage, path } = context;
      // RFC 3659, 7.2.1 asks for 501 here. A missing directory stays 550, the only code that rclone takes for that.
      if ((await storage.stat(path)).type !== "directory") throw new ReplyError(501, "Not a directory.");
      return { ...(await primed(storage.list(path))), format: factLines(context) };
    }),
});

export const mlst = defineBuiltIn({
  verb: "MLST",
  argument: "optional-path",
  permission: "l",
  feature: ({ state }) =>
    `MLST ${FACT_NAMES.map((fact) => `${fact}${state.facts.includes(fact) ? "*" : ""};`).join("")}`,
  help: "MLST [<path>]: describe a file or directory for programs.",
  async run(context) {
    const { session, storage, path } = context;
    const shown = escapeName(path, session.state.codec);
    return reply(250, `Listing ${shown}\n ${factsOf(context, path, await storage.stat(path))} ${shown}\nEnd MLST.`);
  },
});
