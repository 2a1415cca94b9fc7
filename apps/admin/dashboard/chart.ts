import type Plot from "uplot";
import { element } from "./page.js";

declare const uPlot: typeof Plot;

const HEIGHT = 190;
const WINDOW = 119;

const colour = (name: string) => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** A chart of the last two minutes. Returns a function that takes each series' values, the oldest first. */
export function liveChart(
  id: string,
  series: readonly { label: string; colour: string }[],
  format: (value: number) => string,
) {
  const box = element(id);
  const axis = {
    stroke: colour("muted"),
    font: "12px system-ui",
    grid: { stroke: colour("line"), width: 1 },
    ticks: { show: false },
  };
  const age = (seconds: number) => (seconds === 0 ? "now" : `${-seconds} s`);
  const options: Plot.Options = {
    width: box.clientWidth,
    height: HEIGHT,
    cursor: { drag: { x: false, y: false }, y: false },
    legend: { live: false, show: series.length > 1 },
    scales: {
      x: { time: false, range: [-WINDOW, 0] },
      y: { range: (_, _least, most) => [0, Math.max(4, most * 1.15)] },
    },
    axes: [
      { ...axis, size: 28, incrs: [30], values: (_, ticks) => ticks.map(age) },
      { ...axis, size: 76, values: (_, ticks) => ticks.map((tick) => (Number.isInteger(tick) ? format(tick) : "")) },
    ],
    series: [
      {},
      ...series.map(({ label, colour: name }) => ({
        label,
        width: 2,
        stroke: colour(name),
        fill: () => `${colour(name)()}22`,
        points: { show: false },
      })),
    ],
  };
  const plot = new uPlot(options, [[], ...series.map(() => [])], box);
  new ResizeObserver(() => plot.setSize({ width: box.clientWidth, height: HEIGHT })).observe(box);
  return (...values: number[][]) =>
    plot.setData([(values[0] ?? []).map((_, at, all) => at + 1 - all.length), ...values]);
}
