import { parsePortRange, parseSize } from "@hawser/config";
import { InvalidArgumentError, Option, type Command } from "commander";

export interface ServeFlags {
  readonly config?: string;
  readonly interface?: string;
  readonly port?: number;
  readonly write?: boolean;
  readonly directory?: string;
  readonly memory?: boolean;
  readonly memorySize?: number;
  readonly natAddress?: string | Record<string, string>;
  readonly range?: { from: number; to: number };
  readonly debug?: boolean;
  readonly quiet?: boolean;
  readonly username?: string;
  readonly password?: string;
  readonly concurrency?: "async" | "pre-fork" | "multi-proc" | "multi-thread";
  readonly workers?: number;
  readonly tls?: boolean;
  readonly implicitTls?: boolean;
  readonly keyfile?: string;
  readonly certfile?: string;
  readonly tlsControlRequired?: boolean;
  readonly tlsDataRequired?: boolean;
  /** In milliseconds. */
  readonly timeout?: number;
  /** In milliseconds. */
  readonly drainTimeout?: number;
  readonly banner?: string;
  readonly permitForeignAddresses?: boolean;
  readonly permitPrivilegedPorts?: boolean;
  readonly encoding?: string;
  readonly useLocaltime?: boolean;
  readonly disableSendfile?: boolean;
  readonly maxCons?: number;
  readonly maxConsPerIp?: number;
  readonly maxLoginAttempts?: number;
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export function seconds(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Give a number of seconds.");
  return Math.ceil(Number(text) * 1000);
}

function size(text: string): number {
  const bytes = parseSize(text);
  if (bytes === undefined) throw new InvalidArgumentError("Give bytes, as in 1000, 10MB or 1.5GiB.");
  return bytes;
}

function portRange(text: string): { from: number; to: number } {
  const range = parsePortRange(text);
  if (!range) throw new InvalidArgumentError("Give FROM-TO, such as 50000-50100.");
  return range;
}

function natAddress(text: string): string | Record<string, string> {
  if (!text.includes("=")) return text;
  const pairs = text.split(",").map((pair) => pair.trim().split("="));
  if (pairs.some((pair) => pair.length !== 2)) throw new InvalidArgumentError("Give an address, or LOCAL=PUBLIC,...");
  return Object.fromEntries(pairs) as Record<string, string>;
}

/** Defaults are applied later, so that a flag that was not given can be told from one that was. */
export function addServeFlags(command: Command): Command {
  const concurrency = new Option("--concurrency <model>", "async is one process; the others all select the cluster");
  return command
    .option("-c, --config <file>", "a configuration in YAML or JSON, which the other flags override")
    .optionsGroup("What to share:")
    .option("-d, --directory <folder>", "the folder to share (default: the current one)")
    .addOption(new Option("--memory", "share an empty tree in memory, from one process").conflicts("directory"))
    .option("--memory-size <size>", "the most that this tree may hold (default: 1GiB; 0: no cap)", size)
    .option("-w, --write", "allow uploads and other changes")
    .option("-u, --username <name>", "the one user who may log in (default: anonymous)")
    .option("-P, --password <password>", "that user's password")
    .optionsGroup("Network:")
    .option("-i, --interface <address>", "the address to listen on (default: all)")
    .option("-p, --port <port>", "the port to listen on (default: 2121)", wholeNumber(0, 65535))
    .option("-n, --nat-address <address>", "the address that PASV announces, or LOCAL=PUBLIC,...", natAddress)
    .option("-r, --range <from-to>", "the ports for passive connections", portRange)
    .option("--permit-foreign-addresses", "allow data connections with other hosts than the client (FXP)")
    .option("--permit-privileged-ports", "allow active connections to ports below 1024")
    .optionsGroup("TLS:")
    .option("--tls", "offer AUTH TLS, with a self-signed certificate unless one is given")
    .option("--implicit-tls", "start TLS at once on every connection")
    .option("--certfile <file>", "the certificate chain, as PEM; it may hold the key too")
    .option("--keyfile <file>", "the private key, as PEM")
    .option("--tls-control-required", "refuse logins in clear text")
    .option("--tls-data-required", "refuse transfers in clear text")
    .optionsGroup("Limits (0 turns one off):")
    .option("--timeout <seconds>", "for an idle connection or a stalled transfer (default: 300)", seconds)
    .option("--max-cons <count>", "connections at once (default: 10000)", wholeNumber(0))
    .option("--max-cons-per-ip <count>", "connections from one address (default: 0)", wholeNumber(0))
    .option("--max-login-attempts <count>", "failed logins on one connection (default: 3)", wholeNumber(0))
    .optionsGroup("Processes:")
    .option("--workers <count>", "worker processes (default: one per CPU)", wholeNumber(1, 1024))
    .addOption(concurrency.choices(["async", "pre-fork", "multi-proc", "multi-thread"]))
    .option("--drain-timeout <seconds>", "how long transfers may go on after SIGTERM (default: 30)", seconds)
    .option("--disable-sendfile", "copy files through the process instead of using sendfile and splice")
    .optionsGroup("Other:")
    .option("--banner <text>", "the greeting")
    .option("--encoding <name>", "the encoding of names for legacy clients (default: utf8)")
    .option("--use-localtime", "show LIST's times in the local zone rather than GMT")
    .option("-D, --debug", "log every command and reply")
    .addOption(new Option("-q, --quiet", "log only warnings and errors").conflicts("debug"));
}
