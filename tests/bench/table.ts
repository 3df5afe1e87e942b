// A table of 1,000,000 rows: its first painting, scrolling, memory, and sorting beside a plain `Array.sort`. Each time is
// given by the clock, and as this process's processor time, which other programs disturb less but which leaves out the
// X server's share.
//
//   tools/dev bench table

import process from "node:process";
import * as tk from "../../mod.ts";
import { delay } from "../support/wait.ts";
import { checkProofs, median, printTable, short, timed } from "./measure.ts";

const ROWS = 1_000_000;
const COLUMNS = [
  { key: "id", align: "right" },
  { key: "name" },
  { key: "size", align: "right", format: (size) => `${size} B` },
  { key: "owner" },
];
const OWNERS = ["root", "Backup", "daemon", "édition", "mail", "www"];

let seed = 1;
const random = () => seed = seed * 48271 % 2147483647;
// Parsing gives flat strings, as a file would.
const rows = JSON.parse(JSON.stringify(Array.from({ length: ROWS }, (_, id) => {
  return { id, name: `file ${random() % 1e7}.txt`, size: random() % 1e7, owner: OWNERS[id % 6] };
})));

/** What JavaScript holds. The memory of typed arrays is given back a moment after a collection. */
async function megabytes() {
  gc();
  await delay(500);
  gc();
  const { heapUsed, external } = Deno.memoryUsage();
  return (heapUsed + external) / 1e6;
}

/** The milliseconds that work takes, by the clock and of the processor. */
function cost(work) {
  const before = process.cpuUsage();
  const [clock] = timed(work);
  const { user, system } = process.cpuUsage(before);
  return [clock, (user + system) / 1000];
}

const medians = (costs) => [0, 1].map((way) => median(costs.map((times) => times[way])));

tk.theme("light");
const win = tk.main([], { geometry: "700x700+0+0" }).show();
const tcl = tk.interpreter();
/** `update` returns once Tk has drawn, and the X server has answered. */
const drawn = (work) => cost(() => (work(), tcl.eval("update")));
drawn(() => {});

const empty = await megabytes();
let table;
const open = () => drawn(() => win.add(table = tk.table({ columns: COLUMNS, rows })));
const first = open();
const opened = await megabytes();
const later = Array.from({ length: 9 }, () => (table.destroy(), open()));

const scrollbar = tcl.callAs("string", `${table.path}.y`, "cget", "-command");
const pages = Array.from({ length: 300 }, () => drawn(() => tcl.eval(`${scrollbar} scroll 1 pages`)));
const inTree = (...words) => tcl.callAs({ list: "string" }, `${table.path}.rows`, ...words);
const inView = inTree("children", "").length;
checkProofs("scrolling", [inTree("item", 0, "-values")[0], 300 * inView]);

const filter = drawn(() => table.filter = ({ size }) => size % 2 === 0);
table.sort("size");
const sorted = await megabytes();
table.filter = null;

const title = `${ROWS.toLocaleString("en-US")} rows, ${inView} in view, on Tk ${tcl.eval("package present Tk")}, in ms`;
printTable(
  title,
  ["Until it is drawn", "Clock", "Processor"],
  [
    ["The first table of the process", ...first.map(short)],
    ["A later one", ...medians(later).map(short)],
    ["A page of scrolling", ...medians(pages).map(short)],
    ["A filter", ...filter.map(short)],
  ],
);
console.log(
  `\nMemory beyond the data: ${short(opened - empty)} MB, and sorted and filtered ${short(sorted - empty)} MB`,
);

const SORTS = [
  ["numbers", "size", (a, b) => a.size - b.size],
  ["text", "name", (a, b) => a.name.localeCompare(b.name)],
  ["six different texts", "owner", (a, b) => a.owner.localeCompare(b.owner)],
  ["numbers that are in order", "id", (a, b) => a.id - b.id],
];
printTable(
  "Sorting, in ms of the processor (median of 3)",
  ["By", "table.sort, drawn", "Array.sort", "Ratio", "Ratio by the clock"],
  SORTS.map(([name, key, compare]) => {
    const runs = Array.from({ length: 3 }, () => {
      drawn(() => table.sort(null));
      const copy = rows.slice();
      const costs = [drawn(() => table.sort(key)), cost(() => copy.sort(compare))];
      // Names have digits in them, which only the table compares as numbers.
      if (key !== "name") checkProofs(name, [table.at(123_456).id, copy[123_456].id]);
      return costs;
    });
    const [ours, plain] = [0, 1].map((way) => medians(runs.map((costs) => costs[way])));
    return [name, ...[ours[1], plain[1], ours[1] / plain[1], ours[0] / plain[0]].map(short)];
  }),
);
win.destroy();
