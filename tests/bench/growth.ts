// The cost of each row, item, line, widget and element when there are ten times as many, beside a Tcl loop's.

import * as tk from "../../mod.ts";
import { checkProofs, median, printTable, short, timed } from "./measure.ts";

const ROUNDS = 5;

const win = tk.main([]);
const tcl = tk.interpreter();

const WORK = [
  {
    name: "treeview rows",
    count: 10_000,
    make: () => tk.ttk.treeview({ columns: ["a", "b", "c"] }),
    add: (tree, i) => tree.insert("", "end", { values: ["name", i, "note"] }),
    script: "$w insert {} end -values [list name $i note]",
    proof: "llength [$w children {}]",
  },
  {
    name: "canvas items",
    count: 10_000,
    make: () => tk.canvas(),
    add: (canvas, i) => canvas.create("line", [i, 0, 100, i]),
    script: "$w create line $i 0 100 $i",
    proof: "llength [$w find all]",
  },
  {
    name: "text lines",
    count: 10_000,
    make: () => tk.text(""),
    add: (text, i) => text.insert("end", `line ${i}\n`),
    script: '$w insert end "line $i\\n"',
    proof: "expr {[$w count -lines 1.0 end] - 1}",
  },
  {
    name: "packed labels",
    count: 1000,
    make: () => tk.frame([]),
    add: (frame, i) => frame.add(tk.label(`label ${i}`)),
    script: 'pack [label $w.l$i -text "label $i"]',
    proof: "llength [pack slaves $w]",
  },
];

/** The nanoseconds for each thing that `fill` puts in a new widget, and for each to destroy it. */
function measure({ name, make, proof }, n, fill) {
  const samples = Array.from({ length: ROUNDS }, () => {
    const widget = make();
    win.add(widget);
    const [making] = timed(() => fill(widget));
    checkProofs(name, [n, tcl.call("apply", ["w", proof], widget.path)]);
    return [making, timed(() => widget.destroy())[0]];
  });
  return [0, 1].map((part) => median(samples.map((sample) => sample[part])) / n * 1e6);
}

const rows = [];
for (const work of WORK) {
  const loop = ["w n", `for {set i 0} {$i < $n} {incr i} {${work.script}}`];
  for (const n of [work.count, work.count * 10]) {
    const ours = measure(work, n, (widget) => {
      for (let i = 0; i < n; i++) work.add(widget, i);
    });
    const floor = measure(work, n, (widget) => tcl.call("apply", loop, widget.path, n));
    rows.push([work.name, ...[n, ours[0], floor[0], ours[1], floor[1]].map(short)]);
  }
}
printTable(
  `Growth, in ns for each (medians of ${ROUNDS})`,
  ["Things", "Count", "Making: denotk", "Making: Tcl", "Destroying: denotk", "Destroying: Tcl"],
  rows,
);

function nested(depth) {
  return depth === 1 ? ["a", "b"] : ["a", nested(depth - 1)];
}

/** Each gives the words of a `list` command of some size. */
const VALUES = [
  ["bytes of text", 1e7, (n) => ["x".repeat(n)]],
  ["elements of a list", 1e5, (n) => [Array.from({ length: n }, (_, i) => i)]],
  ["words of a call", 1e5, (n) => Array.from({ length: n }, (_, i) => i)],
  ["levels of nesting", 99, (n) => [nested(n)]],
];

const transfers = VALUES.map(([name, size, wordsOf]) => {
  const [small, large] = [size, size * 10].map((n) => {
    const words = wordsOf(n);
    return median(Array.from({ length: 21 }, () => {
      const [ms, result] = timed(() => tcl.callt("list", words));
      checkProofs(name, [JSON.stringify(result).length, JSON.stringify(words).length]);
      return ms;
    }));
  });
  return [name, ...[size, small, large, large / small].map(short)];
});
printTable("A value to Tcl and back", ["Size in", "Size", "ms", "ms at ten times the size", "Ratio"], transfers);
