import type { HostStatus, Sample } from "../dist/shapes.js";
import { act, get } from "./api.js";
import { liveChart } from "./chart.js";
import { ago, count, size, span, speed } from "./format.js";
import { element, show } from "./page.js";
import { Table } from "./table.js";

const RECENT = 8;

const drawThroughput = liveChart(
  "throughput-chart",
  [
    { label: "Downloads", colour: "accent" },
    { label: "Uploads", colour: "second" },
  ],
  speed,
);
const drawConnections = liveChart("connections-chart", [{ label: "Connections", colour: "accent" }], count);
const [uploads, failedLogins, workers] = [new Table("uploads"), new Table("failed-logins"), new Table("workers")];

const sum = <Item>(items: readonly Item[], read: (item: Item) => number | undefined) =>
  items.reduce((total, item) => total + (read(item) ?? 0), 0);
const newest = <Item extends { time: number }>(items: Item[]) => items.sort((a, b) => b.time - a.time).slice(0, RECENT);

/** Lined up at their ends, since the hosts' clocks may differ. */
function summed(hosts: readonly HostStatus[], key: keyof Sample): number[] {
  const length = Math.max(0, ...hosts.map(({ history }) => history.length));
  return Array.from({ length }, (_, at) => sum(hosts, ({ history }) => history.at(at - length)?.[key]));
}

export const banAction = (address: string) => ({
  label: "Ban",
  run: () => act(`${address} is banned for an hour.`, "POST", "bans", { address }),
});

export async function refreshOverview(): Promise<void> {
  const hosts = await get<HostStatus[]>("hosts");
  const all = hosts.flatMap((host) => host.workers.map((worker) => ({ host, ...worker })));
  const [sent, received] = [summed(hosts, "sent"), summed(hosts, "received")];
  drawThroughput(sent, received);
  drawConnections(summed(hosts, "connections"));
  show(element("connection-count"), count(sum(all, ({ connections }) => connections)));
  show(element("transfer-count"), count(sum(all, ({ transfers }) => transfers)));
  show(element("sent"), speed(sent.at(-1) ?? 0));
  show(element("received"), speed(received.at(-1) ?? 0));
  show(element("backlog"), count(sum(hosts, ({ events }) => events.backlog)));
  uploads.update(
    newest(hosts.flatMap((host) => host.uploads)).map(({ time, user, path, bytes }) => ({
      key: `${time} ${user} ${path}`,
      cells: [path, user, size(bytes), ago(time)],
    })),
  );
  failedLogins.update(
    newest(hosts.flatMap((host) => host.failedLogins)).map(({ time, user, address }) => ({
      key: `${time} ${address} ${user}`,
      cells: [address, user, ago(time)],
      actions: [banAction(address)],
    })),
  );
  workers.update(
    all.map(({ host, pid, state, connections = 0, eventLoopDelay = 0, memory = 0 }) => ({
      key: `${host.name} ${pid}`,
      cells: [
        host.name,
        String(pid),
        host.draining ? "draining" : state,
        count(connections),
        `${eventLoopDelay.toFixed(1)} ms`,
        size(memory),
        span(Date.now() - host.since),
      ],
    })),
  );
}
