import { closeSync } from "node:fs";
import { isatty } from "node:tty";

/** At exit Node 20 restores each terminal's modes, and aborts if one has hung up. It skips closed descriptors. */
export function outliveTerminal(): void {
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.on("exit", () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}
