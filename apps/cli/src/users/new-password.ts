import { hashPassword } from "@hawser/auth";
import { BOUNDS } from "@hawser/protocol";
import { promptHidden } from "../password-prompt.js";

async function fromTerminal(): Promise<string> {
  const password = await promptHidden("New password: ");
  if (password !== (await promptHidden("Once more: "))) throw new Error("The two passwords differ.");
  return password;
}

async function fromPipe(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk as Buffer]);
    if (bytes.includes("\n") || bytes.length > 2 * BOUNDS.passwordLength) break;
  }
  // The decoder drops the byte-order mark that PowerShell sends.
  return new TextDecoder().decode(bytes).split(/\r?\n/)[0] ?? "";
}

/** Asks twice on a terminal, or takes the first line of a pipe, and resolves to the hash. */
export async function askForNewPassword(): Promise<string> {
  const password = await (process.stdin.isTTY ? fromTerminal() : fromPipe());
  if (password === "") throw new Error("No password was given.");
  if (Buffer.byteLength(password) > BOUNDS.passwordLength)
    throw new Error(`The password is longer than ${BOUNDS.passwordLength} bytes.`);
  if (/[\0\r\ufffd]/.test(password)) throw new Error("The password is not one line of UTF-8 text.");
  return hashPassword(password);
}
