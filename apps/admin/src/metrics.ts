import { Counter, Gauge, Histogram, Registry } from "prom-client";
import type { HostStatus, Report } from "./shapes.js";

const DIRECTIONS = ["download", "upload"];
const DURATION_BUCKETS = [0.005, 0.025, 0.1, 0.5, 1, 5, 30, 120, 600, 3600];

/** Kept in the primary, so that the counters outlast every worker. No label comes from a client. */
export function createMetrics() {
  const registry = new Registry();
  const named = (name: string, help: string, ...labelNames: string[]) => ({
    name: `hawser_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  // OpenMetrics drops a counter's `_total`, so there the first name of each pair collides with a gauge's.
  const accepted = ["connections_total", "connections_accepted_total"].map(
    (name) => new Counter(named(name, "Connections that were admitted.")),
  );
  const transfers = ["transfers_total", "transfers_ended_total"].map(
    (name) => new Counter(named(name, "File transfers that have ended.", "direction", "result")),
  );
  const logins = new Counter(named("logins_total", "Login attempts.", "result"));
  const bytes = new Counter(named("bytes_total", "Bytes over data connections.", "direction"));
  const durations = new Histogram({
    ...named("transfer_duration_seconds", "How long file transfers took.", "direction"),
    buckets: DURATION_BUCKETS,
  });
  const sum = (key: "connections" | "transfers" | "passivePorts" | "poolQueue" | "memory") => (host: HostStatus) =>
    host.workers.reduce((total, worker) => total + (worker[key] ?? 0), 0);
  const readings: [name: string, help: string, read: (host: HostStatus) => number][] = [
    ["connections", "Open connections.", sum("connections")],
    ["connections_open", "Open connections.", sum("connections")],
    ["transfers", "Transfers in progress.", sum("transfers")],
    ["transfers_active", "Transfers in progress.", sum("transfers")],
    ["passive_ports", "Passive ports that wait for a client.", sum("passivePorts")],
    ["pool_queue", "Tasks that wait for a thread.", sum("poolQueue")],
    ["worker_memory_bytes", "The workers' resident memory.", sum("memory")],
    [
      "event_loop_delay_seconds",
      "The slowest worker's 99th percentile.",
      (host) => Math.max(0, ...host.workers.map(({ eventLoopDelay = 0 }) => eventLoopDelay)) / 1000,
    ],
    [
      "workers",
      "Workers that accept connections.",
      (host) => host.workers.filter(({ state }) => state === "serving").length,
    ],
    ["event_backlog", "Events that are not delivered yet.", (host) => host.events.backlog],
    ["events_failed", "Events that ran out of attempts.", (host) => host.events.failed],
  ];
  const gauges = readings.map(([name, help, read]) => ({ gauge: new Gauge(named(name, help)), read }));
  for (const direction of DIRECTIONS) {
    durations.zero({ direction });
    for (const result of ["complete", "incomplete"])
      for (const counter of transfers) counter.inc({ direction, result }, 0);
  }

  return {
    add(report: Report): void {
      for (const counter of accepted) counter.inc(report.connections);
      logins.inc({ result: "success" }, report.logins);
      logins.inc({ result: "failure" }, report.loginFailures);
      bytes.inc({ direction: "download" }, report.bytesSent);
      bytes.inc({ direction: "upload" }, report.bytesReceived);
      for (const [direction, complete, milliseconds] of report.transfers) {
        for (const counter of transfers) counter.inc({ direction, result: complete ? "complete" : "incomplete" });
        durations.observe({ direction }, milliseconds / 1000);
      }
    },
    text(host: HostStatus): Promise<string> {
      for (const { gauge, read } of gauges) gauge.set(read(host));
      return registry.metrics();
    },
  };
}
