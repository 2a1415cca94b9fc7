import { parseArgs } from "node:util";
import { COMPARISONS } from "./cases/comparison.js";
import { HOSTING } from "./cases/hosting.js";
import { SCENARIOS } from "./cases/scenarios.js";
import { inProject } from "./paths.js";
import { ALL_PEERS, HOSTED_PEERS } from "./servers/hosted.js";
import { PEERS, type Peer } from "./servers/peers.js";
import type { Settings } from "./system/context.js";

const GROUPS = new Map([
  ["hosting", Object.keys(HOSTING)],
  ["servers", Object.keys(COMPARISONS)],
  ["others", Object.keys(SCENARIOS)],
]);
const PEER_NAMES = ALL_PEERS.map(({ name }) => name.toLowerCase());

export const HELP = `Usage: npm run bench -- [flags]

  --cases A,B        cases or groups of them (default: all)
  --peers A,B        out of ${PEER_NAMES.join(", ")}, or none (default: those installed)
  --runs N           timed runs after the warm-up (default: 3)
  --limit SECONDS    when a run counts as failed (default: 30)
  --quick            tiny sizes and one run, to see that the cases work
  --write            put the results into docs/performance.md and its chart
  --page FILE        the page for --write instead
  --install-ftp-srv  install that peer into .tools first

${[...GROUPS].map(([group, names]) => `${group}: ${names.join(", ")}`).join("\n")}`;

export interface Options extends Settings {
  help: boolean;
  cases: string[];
  /** The chosen peers of the bare cases, and of the hosting cases; none where no such case is chosen. */
  peers: Peer[];
  hostedPeers: Peer[];
  installFtpSrv: boolean;
  /** The page to rewrite, if any. */
  page: string | undefined;
}

function choose(flag: string, text: string, known: string[]): string[] {
  const names = text.toLowerCase().split(",");
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`--${flag} has no "${unknown}". Choose from: ${known.join(", ")}.`);
  return names;
}

function count(flag: string, text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new Error(`--${flag} takes a whole number from 1 to 999, not "${text}".`);
  return Number(text);
}

export function parseOptions(args: string[]): Options {
  const [text, toggle] = [{ type: "string" }, { type: "boolean" }] as const;
  const toggles = { help: toggle, quick: toggle, write: toggle, "install-ftp-srv": toggle };
  const { values } = parseArgs({
    args,
    options: { cases: text, peers: text, runs: text, limit: text, page: text, ...toggles },
  });
  const { help = false, quick = false, write, page } = values;
  if (quick && write && !page)
    throw new Error("Figures from --quick mean nothing, so --write needs a --page for them.");
  const cases = choose("cases", values.cases ?? [...GROUPS.keys()].join(), [...GROUPS].flat(2)).flatMap(
    (name) => GROUPS.get(name) ?? name,
  );
  const peers = choose("peers", values.peers ?? PEER_NAMES.join(), [...PEER_NAMES, "none"]);
  const peersFor = (group: object, known: Peer[]) =>
    cases.some((name) => name in group) ? known.filter(({ name }) => peers.includes(name.toLowerCase())) : [];
  return {
    help,
    quick,
    cases,
    peers: peersFor(COMPARISONS, PEERS),
    hostedPeers: peersFor(HOSTING, HOSTED_PEERS),
    runs: count("runs", values.runs ?? (quick ? "1" : "3")),
    limit: count("limit", values.limit ?? (quick ? "10" : "30")),
    installFtpSrv: values["install-ftp-srv"] ?? false,
    page: write ? (page ?? inProject("docs/performance.md")) : undefined,
  };
}
