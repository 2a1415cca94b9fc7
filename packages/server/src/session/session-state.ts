import type { FactName, TextCodec } from "@hawser/protocol";

const DEFAULT_FACTS: readonly FactName[] = ["type", "perm", "size", "modify", "unique"];

/** What a client has set with its commands. REIN starts it afresh. */
export interface SessionState {
  directory: string;
  ascii: boolean;
  codec: TextCodec;
  facts: readonly FactName[];
  restartAt: number;
  renameFrom: string | undefined;
  extendedPassiveOnly: boolean;
}

export function initialState(codec: TextCodec): SessionState {
  return {
    directory: "/",
    // RFC 959's default, on which old scripts that send text rely.
    ascii: true,
    codec,
    facts: DEFAULT_FACTS,
    restartAt: 0,
    renameFrom: undefined,
    extendedPassiveOnly: false,
  };
}
