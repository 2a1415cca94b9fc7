import type { Files } from "./files.js";
import type { Homes } from "./homes.js";

export interface Settings {
  quick: boolean;
  runs: number;
  /** The seconds that one run may take. */
  limit: number;
}

/** What every case works with. */
export interface Bench extends Settings {
  files: Files;
  /** Made when a case first asks for them. */
  homes(): Homes;
  generator: string;
  isolated: boolean;
  cert: string;
  key: string;
  /** Chooses between a real size and the one for `--quick`. */
  scale(full: number, quick: number): number;
  /** Ends every process and removes every file. Synchronous, so that it can run on exit. */
  close(): void;
}
