import { createInterface } from "node:readline";
import { Writable } from "node:stream";

/** Reads a line from the terminal without showing it. */
export function promptHidden(question: string): Promise<string> {
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: silence, terminal: true });
  process.stderr.write(question);
  return new Promise<string>((resolve, reject) => {
    lines.once("line", resolve).once("close", () => reject(new Error("No password was given.")));
  }).finally(() => {
    lines.close();
    process.stderr.write("\n");
  });
}
