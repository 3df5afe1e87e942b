// A table of 1,000,000 rows: its first painting, scrolling, memory, and sorting beside a plain `Array.sort`.
//
//   tools/dev bench table

import * as tk from "../../mod.ts";
import { checkProofs, median, printTable, quantile, short, timed } from "./measure.ts";

const ROWS = 1_000_000;
const HEIGHT = 30;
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
  return { id, name: `${random().toString(36)} ${random() % 1000}.txt`, size: random() % 1e7, owner: OWNERS[id % 6] };
})));

function megabytes() {
  gc();
  gc();
  const { heapUsed, external, rss } = Deno.memoryUsage();
  return { held: (heapUsed + external) / 1e6, resident: rss / 1e6 };
}

tk.theme("light");
const win = tk.main([], { geometry: "700x900+0+0" }).show();
const tcl = tk.interpreter();
/** `update` returns once Tk has drawn, and the X server has answered. */
const drawn = (work) => timed(() => (work(), tcl.eval("update")))[0];
drawn(() => {});

const empty = megabytes();
let table;
const open = () => drawn(() => win.add(table = tk.table({ columns: COLUMNS, rows, height: HEIGHT })));
const first = open();
const opened = megabytes();
const later = Array.from({ length: 9 }, () => (table.destroy(), open()));

table.focus({ force: true });
const scrollbar = tcl.callAs("string", `${table.path}.y`, "cget", "-command");
const page = () => drawn(() => tcl.eval(`${scrollbar} scroll 1 pages`));
const pages = Array.from({ length: 300 }, page);
const inView = tcl.callAs({ list: "string" }, `${table.path}.rows`, "children", "").length;
checkProofs("scrolling", [tcl.callAs({ list: "string" }, `${table.path}.rows`, "item", 0, "-values")[0], 300 * inView]);

const filter = drawn(() => table.filter = ({ size }) => size % 2 === 0);
table.sort("size");
const sorted = megabytes();
table.filter = null;

printTable(
  `${ROWS.toLocaleString("en-US")} rows, ${inView} in view, on Tk ${tcl.eval("package present Tk")}`,
  ["", ""],
  [
    ["First table of the process, made and drawn", `${short(first)} ms`],
    ["A later one", `${short(median(later))} ms`],
    ["A page of scrolling, drawn", `${short(median(pages))} ms; 95% within ${short(quantile(pages, 0.95))} ms`],
    ["A filter, drawn", `${short(filter)} ms`],
    [
      "Memory beyond the data",
      `${short(opened.held - empty.held)} MB; resident ${short(opened.resident - empty.resident)} MB`,
    ],
    ["The same, sorted and filtered", `${short(sorted.held - empty.held)} MB`],
  ],
);

const SORTS = [
  ["numbers", "size", (a, b) => a.size - b.size],
  ["text", "name", (a, b) => a.name.localeCompare(b.name)],
  ["six different texts", "owner", (a, b) => a.owner.localeCompare(b.owner)],
  ["numbers that are in order", "id", (a, b) => a.id - b.id],
];
printTable(
  "Sorting, in ms (median of 3)",
  ["By", "table.sort, drawn", "Array.sort", "Ratio"],
  SORTS.map(([name, key, compare]) => {
    const runs = Array.from({ length: 3 }, () => {
      table.sort(null);
      const copy = rows.slice();
      const times = [drawn(() => table.sort(key)), timed(() => copy.sort(compare))[0]];
      // Names have digits in them, which only the table compares as numbers.
      if (key !== "name") checkProofs(name, [table.at(123_456).id, copy[123_456].id]);
      return times;
    });
    const [ours, plain] = [0, 1].map((way) => median(runs.map((times) => times[way])));
    return [name, short(ours), short(plain), short(ours / plain)];
  }),
);
win.destroy();
