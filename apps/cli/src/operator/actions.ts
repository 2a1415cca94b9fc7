import type { Ban, ConnectionList, HostStatus } from "@hawser/admin";
import { formatSize } from "../format-size.js";
import { say } from "../output.js";
import { adminClient } from "./admin-client.js";
import type { AdminFlags } from "./flags.js";

type Connections = ConnectionList["connections"];

const until = (ban: Ban) => `${ban.key} is banned until ${new Date(ban.until).toISOString()}.`;

function sayTable(rows: readonly (readonly string[])[]): void {
  const widths =
    rows[0]?.map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0)) ?? [];
  for (const row of rows)
    say(
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    );
}

function describeHost({ name, workers, history, events, draining }: HostStatus): string {
  const { sent = 0, received = 0 } = history.at(-1) ?? {};
  const traffic = `${formatSize(sent)}/s out, ${formatSize(received)}/s in`;
  return `${name}${draining ? " (draining)" : ""}: workers ${workers.length}; ${traffic}; events waiting ${events.backlog}, failed ${events.failed}`;
}

export async function status(flags: AdminFlags): Promise<void> {
  const call = await adminClient(flags);
  const [hosts, connections, bans] = await Promise.all([
    call<HostStatus[]>("GET", "hosts"),
    call<Connections>("GET", "connections"),
    call<Ban[]>("GET", "bans"),
  ]);
  if (flags.json) return say(JSON.stringify({ hosts, connections, bans }));
  for (const line of [...hosts.map(describeHost), ...bans.map(until)]) say(line);
  if (connections.length === 0) return say("Nobody is connected.");
  const rows = connections.map(({ id, user = "-", address, transfer }) => [
    id,
    user,
    address,
    transfer ? `${transfer.direction} ${transfer.path ?? "a listing"}, ${formatSize(transfer.bytes)}` : "-",
  ]);
  sayTable([["ID", "USER", "ADDRESS", "TRANSFER"], ...rows]);
}

export async function kick(wanted: string, flags: AdminFlags): Promise<void> {
  const call = await adminClient(flags);
  const ids = flags.user
    ? (await call<Connections>("GET", "connections")).filter(({ user }) => user === wanted).map(({ id }) => id)
    : [wanted];
  if (ids.length === 0) throw new Error(`${wanted} is not connected.`);
  for (const id of ids) {
    await call("DELETE", `connections/${encodeURIComponent(id)}`);
    say(`Ended ${id}.`);
  }
}

export async function ban(address: string, flags: AdminFlags): Promise<void> {
  say(
    until(await (await adminClient(flags))<Ban>("POST", "bans", { address, seconds: flags.for && flags.for / 1000 })),
  );
}

export async function unban(address: string, flags: AdminFlags): Promise<void> {
  await (
    await adminClient(flags)
  )("DELETE", `bans/${encodeURIComponent(address)}`);
  say(`${address} may connect again.`);
}
