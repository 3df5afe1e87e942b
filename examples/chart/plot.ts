// Draws lines of numbers on a canvas, the newest on the right.

import * as tk from "../../mod.ts";

/** How many values of each line are kept. */
export const HISTORY = 120;
/** One for each line. They, and the grey, can be read on light and on dark. */
export const COLORS = ["#3b7ddd", "#d9730d", "#1f9d63", "#d6457a", "#8f63d8", "#1697a6"];
const GREY = "#7d828c";

const format = (value: number) => Math.abs(value) < 1e6 ? String(Number(value.toPrecision(6))) : value.toExponential(1);

/** Round numbers, evenly spaced, from below the least value to above the greatest. */
function ticksFor(values: number[]): number[] {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = Math.max((most - least || 1) / 5, 1e-100);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((factor) => factor * unit >= rough)! * unit;
  const first = Math.floor(least / step);
  return Array.from({ length: Math.max(2, Math.ceil(most / step) - first + 1) }, (_, i) => (first + i) * step);
}

/** Draws the whole chart again, at the canvas's present size. */
export function plot(canvas: tk.Canvas, series: ReadonlyMap<string, number[]>): void {
  const scale = tk.screenScale();
  const margin = { left: 64 * scale, top: 44 * scale, right: 20 * scale, bottom: 20 * scale };
  const [right, bottom] = [canvas.winfo.width() - margin.right, canvas.winfo.height() - margin.bottom];
  const ticks = ticksFor([...series.values()].flat());
  const [low, high] = [ticks[0], ticks.at(-1)!];
  const yOf = (value: number) => bottom - (value - low) / (high - low) * (bottom - margin.top);
  const xOf = (age: number) => right - age / (HISTORY - 1) * (right - margin.left);

  canvas.delete("all");
  for (const tick of ticks) {
    canvas.create("line", [margin.left, yOf(tick), right, yOf(tick)], { fill: GREY, dash: [1, 4] });
    canvas.create("text", [margin.left - 8, yOf(tick)], { text: format(tick), anchor: "e", fill: GREY });
  }
  let left = margin.left;
  for (const [index, [name, values]] of [...series].entries()) {
    const fill = COLORS[index];
    const points = values.map((value, i) => [xOf(values.length - 1 - i), yOf(value)]);
    // A line needs two points.
    canvas.create("line", [points[0], ...points], { fill, width: 2 * scale, capstyle: "round", tags: "series" });
    const text = `● ${name} ${format(values.at(-1)!)}`;
    left = canvas.create("text", [left, margin.top / 2], { text, fill, anchor: "w", tags: "legend" }).bbox()![2] + 16;
  }
}
