import { parseSize } from "@hawser/config";
import { InvalidArgumentError, type Command } from "commander";
import { seconds, wholeNumber } from "../serve/flags.js";
import type { ClientFlags } from "./flags.js";

function rate(text: string): number {
  const bytes = parseSize(text);
  if (!bytes) throw new InvalidArgumentError("Give bytes a second, such as 500KB or 10MiB.");
  return bytes;
}

const IN_PLACE = ["--in-place", "upload straight to the file's name, not to a temporary one"] as const;

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

function connecting(command: Command): Command {
  return command
    .option("--ca <file>", "trust this certificate")
    .option("--insecure", "accept any certificate")
    .option("--cert <file>", "a client certificate; it may hold the key too")
    .option("--key <file>", "the client certificate's key")
    .option("--active", "have the server make the data connections")
    .option("--trust-passive-address", "make data connections to the host that the server names")
    .option("--proxy <url>", "socks5://host:port")
    .option("--encoding <name>", "the encoding of names (default: utf8)")
    .option("--timeout <seconds>", "how long the server may be silent (default: 30)", seconds)
    .option("--retries <count>", "reconnect and resume this often (default: 5)", wholeNumber(0))
    .option("-D, --debug", "show every command and reply")
    .addHelpText("after", "\nThe password comes from the URL, ~/.netrc, HAWSER_PASSWORD or a prompt.");
}

function transferring(command: Command): Command {
  return connecting(command.option("--rate <size>", "bytes a second", rate).option("-q, --quiet", "show no progress"));
}

export function addClientCommands(program: Command): void {
  const transfers = () => import("./transfers.js");
  connecting(program.command("ls <url>").description("list a directory: ftp://, ftpes:// (explicit TLS) or ftps://"))
    .option("-l, --long", "show sizes and times")
    .option("-R, --recursive", "list the directories below it too")
    .option("--json", "print a JSON array of entries")
    .action(async (url: string, flags: ClientFlags) => (await import("./ls.js")).ls(url, flags));
  transferring(program.command("get <url> [local]").description("download a file; - is standard output"))
    .option("--ascii", "convert line ends")
    .option("-c, --continue", "keep an interrupted download, and continue it if the file is unchanged")
    .action(async (url: string, local: string | undefined, flags: ClientFlags) =>
      (await transfers()).get(url, local, flags),
    );
  transferring(program.command("put <local> <url>").description("upload a file; - is standard input"))
    .option("--ascii", "convert line ends")
    .option("--append", "add to the end of the remote file")
    .option("--parents", "make missing directories")
    .option(...IN_PLACE)
    .action(async (local: string, url: string, flags: ClientFlags) => (await transfers()).put(local, url, flags));
  transferring(program.command("mirror <from> <to>").description("copy what has changed between a folder and a URL"))
    .option("-j, --connections <count>", "connections at once (default: 4)", wholeNumber(1, 64))
    .option("--delete", "remove from the target what the source lacks, once all is copied")
    .option("--max-delete <count>", "fail rather than delete more files and folders than this", wholeNumber(0))
    .option("--allow-empty", "let a source without files empty the target")
    .option("--exclude <pattern>", "neither copy nor delete this, written as in .gitignore; repeatable", repeated)
    .option("--include <pattern>", "bring back what is excluded; alone, mirror only this; repeatable", repeated)
    .option("--exclude-from <file>", "read --exclude patterns from a file", repeated)
    .option("--include-from <file>", "read --include patterns from a file", repeated)
    .option("--checksum", "compare files by content, not by time")
    .option("--force", "copy every file, changed or not")
    .option("--no-modes", "do not give files the source's mode")
    .option(...IN_PLACE)
    .option("--json", "print the summary as JSON")
    .option("-n, --dry-run", "show what would be done")
    .action(async (from: string, to: string, flags: ClientFlags) =>
      (await import("./mirror.js")).mirror(from, to, flags),
    );
}
