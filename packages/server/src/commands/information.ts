import type { Reply } from "@hawser/protocol";
import { BOUNDS } from "@hawser/protocol";
import { unixLayout } from "../listing/lines.js";
import { openListing } from "../listing/listing.js";
import { locateListing } from "../listing/selection.js";
import { reply } from "../replies.js";
import type { Context } from "../session/context.js";
import type { Session } from "../session/session.js";
import { defineBuiltIn } from "../command.js";

const VERBS_PER_LINE = 8;
const COPIES_OF_REPLY = 4;
const ALWAYS = { login: false, beforeTls: true } as const;

const indented = (code: number, first: string, lines: readonly string[], last: string) =>
  reply(code, [first, ...lines.map((line) => ` ${line}`), last].join("\n"));

function describe({ session, argument }: Context, prefix: "" | "SITE "): Reply {
  const { commands } = session.services;
  if (argument.trim() !== "") {
    const command = commands.get(prefix + argument.trim());
    return command ? reply(214, command.help ?? command.verb) : reply(501, `Unrecognized ${prefix}command.`);
  }
  const verbs = commands.verbs.filter((verb) => verb.startsWith("SITE ") === (prefix !== ""));
  const lines: string[] = [];
  for (let at = 0; at < verbs.length; at += VERBS_PER_LINE) {
    const row = verbs.slice(at, at + VERBS_PER_LINE).map((verb) => verb.slice(prefix.length).padEnd(6));
    lines.push(row.join(" ").trimEnd());
  }
  return indented(214, `The following ${prefix}commands are recognized:`, lines, "Help command successful.");
}

function statusOf({ address, login, state, control, protectsData, transfer }: Session): string[] {
  return [
    `Connected from: ${address}`,
    login.account ? `Logged in as: ${login.account.user.name.replaceAll("\n", " ")}` : "Not logged in.",
    `TYPE: ${state.ascii ? "ASCII" : "Binary"}; STRUcture: File; MODE: ${state.compressed ? "Deflate" : "Stream"}`,
    `Control connection: ${control.encrypted ? "TLS" : "clear"}; data connections: ${protectsData ? "TLS" : "clear"}`,
    transfer ? `Transfer in progress: ${transfer.bytes} bytes so far.` : "No transfer in progress.",
  ];
}

export const noop = defineBuiltIn({
  verb: "NOOP",
  ...ALWAYS,
  argument: "none",
  help: "NOOP: do nothing.",
  run: () => reply(200, "OK."),
});

export const syst = defineBuiltIn({
  verb: "SYST",
  ...ALWAYS,
  argument: "none",
  help: "SYST: show the system type.",
  // On every system, since clients choose their listing parser by it.
  run: () => reply(215, "UNIX Type: L8"),
});

export const clnt = defineBuiltIn({
  verb: "CLNT",
  ...ALWAYS,
  feature: "CLNT",
  help: "CLNT <name>: say which client this is.",
  run({ session, argument }) {
    session.client = /^(filezilla|lftp)\b/.exec(argument.toLowerCase())?.[1];
    session.control.doublesFF ??= session.client === "lftp";
    return reply(200, "Noted.");
  },
});

export const feat = defineBuiltIn({
  verb: "FEAT",
  ...ALWAYS,
  argument: "none",
  help: "FEAT: list the extensions.",
  run({ session }) {
    const features = session.services.commands.commands.flatMap(
      ({ feature }) => (typeof feature === "function" ? feature(session) : feature) ?? [],
    );
    return indented(211, "Features supported:", features.sort(), "End FEAT.");
  },
});

export const help = defineBuiltIn({
  verb: "HELP",
  ...ALWAYS,
  help: "HELP [<command>]: list the commands, or describe one.",
  run: (context) => describe(context, ""),
});

export const site = defineBuiltIn({
  verb: "SITE",
  argument: "text",
  login: false,
  help: "SITE <command>: run one of the commands that SITE HELP lists.",
  run: () => reply(500, "SITE command not understood."),
});

export const siteHelp = defineBuiltIn({
  verb: "SITE HELP",
  ...ALWAYS,
  help: "SITE HELP [<command>]: list the SITE commands, or describe one.",
  run: (context) => describe(context, "SITE "),
});

async function listInReply(context: Context): Promise<Reply> {
  const listing = await openListing(context, unixLayout(context));
  const lines = ["Status follows:"];
  let bytes = 0;
  for await (const batch of listing.lines) {
    for (const line of batch) {
      lines.push(line);
      bytes += COPIES_OF_REPLY * line.length;
    }
    if (lines.length - 1 > BOUNDS.statusLines) return reply(550, `More than ${BOUNDS.statusLines} entries: use LIST.`);
    context.listingMemory.cover(bytes);
  }
  const status = reply(213, `${lines.join("\n")}\nEnd of status.`);
  return listing.conclude?.(status) ?? status;
}

export const stat = defineBuiltIn({
  verb: "STAT",
  ...ALWAYS,
  help: "STAT [<path or pattern>]: show the session's status, or list files over the control connection.",
  run: ({ session }) => indented(211, "FTP server status:", statusOf(session), "End of status."),
  withArgument: {
    verb: "STAT",
    locate: locateListing,
    permission: "l",
    async run(context) {
      try {
        return await listInReply(context);
      } finally {
        context.session.control.afterNextReply(() => context.listingMemory.release());
      }
    },
  },
});
