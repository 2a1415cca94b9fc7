import { printable } from "@hawser/protocol";

export const say = (line: string) => void process.stdout.write(`${printable(line)}\n`);

export const warn = (message: string) => void process.stderr.write(`hawser: warning: ${printable(message)}\n`);
