import { expect, test } from "vitest";
import { eventually } from "../support/waiting.js";
import { startManaged } from "./support.js";

const TWINS = {
  connections: "connections_open",
  connections_total: "connections_accepted_total",
  transfers: "transfers_active",
  transfers_total: "transfers_ended_total",
};

test("each name that collides under OpenMetrics has a twin that does not", async () => {
  const server = await startManaged("workers: 1\nanonymous: { home: home }", { files: { "home/f": "x" } });
  await (await server.logIn()).text("RETR f");
  const ended = 'transfers_ended_total{direction="download",result="complete"}';
  await eventually(async () =>
    expect(await server.metrics()).toMatchObject({ connections_open: 1, connections_accepted_total: 1, [ended]: 1 }),
  );
  const values = await server.metrics();
  for (const [sample, value] of Object.entries(values))
    expect(values[sample.replace(/^\w+/, (name) => TWINS[name] ?? name)]).toBe(value);
  const text = await (await server.call("GET", "/metrics")).text();
  const names = [...text.matchAll(/^# TYPE hawser_(\w+)/gm)].map(([, name]) => name);
  const families = names.filter((name) => !(name in TWINS)).map((name) => name.replace(/_total$/, ""));
  expect(families).toEqual([...new Set(families)]);
});
