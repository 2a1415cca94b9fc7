import { FACT_NAMES, utf8 } from "@hawser/protocol";
import { ALGORITHMS } from "../checksums/checksum.js";
import { reply } from "../replies.js";
import { defineBuiltIn, firstWord } from "../command.js";

const squeezed = (argument: string) => argument.replace(/\s+/g, "").toUpperCase();

export const type = defineBuiltIn({
  verb: "TYPE",
  argument: "text",
  help: "TYPE <A | I>: transfer text or exact bytes.",
  run({ session, argument }) {
    const code = squeezed(argument);
    const ascii = /^(A[NTC]?|L7)$/.test(code);
    if (!ascii && code !== "I" && code !== "L8") return reply(504, "Unsupported type: use A or I.");
    session.state.ascii = ascii;
    return reply(200, `Type set to: ${ascii ? "ASCII" : "Binary"}.`);
  },
});

export const stru = defineBuiltIn({
  verb: "STRU",
  argument: "text",
  help: "STRU F: files have no structure.",
  run({ argument }) {
    const code = squeezed(argument);
    if (code === "F") return reply(200, "File transfer structure set to: F.");
    return code === "R" || code === "P"
      ? reply(504, "Unimplemented STRU type: use F.")
      : reply(501, "Unrecognized STRU type.");
  },
});

export const mode = defineBuiltIn({
  verb: "MODE",
  argument: "text",
  feature: ({ services }) => (services.settings.announceCompression ? "MODE Z" : undefined),
  help: "MODE <S | Z>: transfer a plain or a compressed stream.",
  run({ session, argument }) {
    const code = squeezed(argument);
    if (code === "S" || code === "Z") {
      session.state.compressed = code === "Z";
      return reply(200, `Transfer mode set to: ${code}.`);
    }
    return code === "B" || code === "C"
      ? reply(504, "Unimplemented MODE type: use S or Z.")
      : reply(501, "Unrecognized MODE type.");
  },
});

export const allo = defineBuiltIn({
  verb: "ALLO",
  help: "ALLO [<bytes>]: announce the size of the next upload.",
  run({ session, argument }) {
    // Devices send it bare or with words of their own. Those announce nothing.
    const digits = /^(\d+)(R\d+)?$/.exec(squeezed(argument))?.[1] ?? 0;
    session.state.announcedSize = Math.min(Number(digits), Number.MAX_SAFE_INTEGER);
    // Not 202, which some devices take for a failure.
    return reply(200, "ALLO ok.");
  },
});

export const rest = defineBuiltIn({
  verb: "REST",
  argument: "text",
  feature: "REST STREAM",
  help: "REST <offset>: begin the next RETR, STOR or APPE at that byte.",
  run({ session: { state }, argument }) {
    const offset = /^\d+$/.test(argument.trim()) ? Number(argument) : Number.NaN;
    if (!Number.isSafeInteger(offset)) return reply(501, "REST needs a byte offset.");
    state.restartAt = offset;
    return reply(350, `Restarting at position ${offset}.`);
  },
});

export const opts = defineBuiltIn({
  verb: "OPTS",
  argument: "text",
  login: false,
  beforeTls: true,
  // Clients that see it switch to UTF-8 without asking.
  feature: ({ services }) => (services.settings.codec === utf8 ? "UTF8" : undefined),
  help: "OPTS UTF8 <ON | OFF>, OPTS MLST <facts>, OPTS HASH <algorithm>: set a command's options.",
  run({ session: { state, services }, argument }) {
    const [name, value] = firstWord(argument.trim().toLowerCase());
    if (name === "mlst") {
      const wanted = value.split(";").map((fact) => fact.trim());
      state.facts = FACT_NAMES.filter((fact) => wanted.includes(fact));
      return reply(200, `MLST OPTS ${state.facts.map((fact) => `${fact};`).join("")}`.trimEnd());
    }
    if (name === "hash") {
      const algorithm = value === "" ? state.hashAlgorithm : ALGORITHMS.find((known) => known === squeezed(value));
      return algorithm
        ? reply(200, (state.hashAlgorithm = algorithm))
        : reply(501, `Use one of ${ALGORITHMS.join(", ")}.`);
    }
    if (name === "atomic") {
      if (value !== "on" && value !== "off") return reply(501, "Use OPTS ATOMIC ON or OFF.");
      state.exactUploads = value === "on";
      return reply(
        200,
        `An upload that is shorter than its ALLO is ${state.exactUploads ? "held back" : "published"}.`,
      );
    }
    if (name === "mode") return reply(200, "Noted; the server picks its own level.");
    if (name !== "utf8" && name !== "utf-8") return reply(501, "Only UTF8, MLST, HASH, MODE and ATOMIC have options.");
    if (!/^(on|off|nlst|)$/.test(value.trim())) return reply(501, "Use OPTS UTF8 ON or OFF.");
    state.codec = value.trim() === "off" ? services.settings.codec : utf8;
    return reply(200, `UTF8 is ${state.codec === utf8 ? "on" : "off"}.`);
  },
});
