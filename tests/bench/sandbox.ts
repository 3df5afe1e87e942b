// What a sandbox costs: making one, and working in one, beside full Tcl.

import { Tcl } from "../../mod.ts";
import { checkProofs, median, printTable, short, summary, timed } from "./measure.ts";

const ROUNDS = 41;
const MAKE_ROUNDS = 101;
const PACKAGE_ROUNDS = 15;

const KINDS = {
  "full Tcl": {},
  "sandbox": { permissions: "none" },
  "with limits": { permissions: "none", limits: { time: 60_000, commands: 1e9 } },
};

const WORK = {
  "arithmetic loop":
    "set sum 0; for {set i 0} {$i < 300000} {incr i} {set sum [expr {($sum + $i * $i) % 1000003}]}; set sum",
  "recursive procedure": "fib 22",
  "strings and regexp": `set n 0
    for {set i 0} {$i < 20000} {incr i} {
      set line [format "%s=%d" [string toupper key$i] $i]
      if {[regexp {^KEY(\\d+)5=} $line -> digits]} {incr n [string length $digits]}
    }
    set n`,
  "calls of `max` alone": "for {set i 0} {$i < 20000} {incr i} {set most [expr {max($i, 7)}]}; set most",
  "lists and dicts": `for {set i 0} {$i < 50000} {incr i} {lappend items [expr {$i * 7919 % 1009}]}
    foreach item [lsort -integer $items] {dict incr counts $item}
    dict size $counts`,
};

const FIB = "proc fib {n} {expr {$n < 2 ? $n : [fib [expr {$n - 1}]] + [fib [expr {$n - 2}]]}}";

/** Times `work` for each kind in turn, round after round. Gives the milliseconds of each kind's rounds. */
function compare(name, rounds, work) {
  const times = Object.keys(KINDS).map(() => []);
  const proofs = [];
  for (let round = -2; round < rounds; round++) {
    // In a new order each time: what one run leaves in Tcl's allocator changes the speed of the next.
    const order = times.map((_, kind) => [Math.random(), kind]).sort(([a], [b]) => a - b);
    for (const [, kind] of order) {
      const [ms, proof] = timed(() => work(kind));
      proofs.push(proof);
      if (round >= 0) times[kind].push(ms);
    }
  }
  checkProofs(name, proofs);
  return times;
}

function row(name, [full, ...others]) {
  const ratio = (times) => short(median(times.map((ms, round) => ms / full[round])));
  return [name, summary(full), ...others.flatMap((times) => [summary(times), ratio(times)])];
}

const [first] = timed(() => new Tcl().close());
const [firstSandbox] = timed(() => new Tcl(KINDS["with limits"]).close());

const interpreters = Object.values(KINDS).map((options) => new Tcl(options));
const rows = [row(
  "make, use once, close",
  compare("make", MAKE_ROUNDS, (kind) => {
    using tcl = new Tcl(Object.values(KINDS)[kind]);
    return tcl.eval("expr {6 * 7}");
  }),
)];

const folders = interpreters[0].evalAs({ list: "string" }, "concat $auto_path [tcl::tm::path list]");
for (const name of ["tcltest", "struct::list"]) {
  // The second is of tcllib, which may not be installed.
  if (interpreters[0].call("catch", ["package", "require", name]) !== 0) continue;
  const load = (kind) => {
    using tcl = new Tcl(kind === 0 ? {} : { ...Object.values(KINDS)[kind], permissions: { read: folders } });
    return tcl.callAs("string", "package", "require", name);
  };
  rows.push(row(`make, load ${name}, close`, compare(name, PACKAGE_ROUNDS, load)));
}

for (const [name, body] of Object.entries(WORK)) {
  for (const tcl of interpreters) tcl.eval(`${FIB}; proc work {} {${body}}`);
  rows.push(row(name, compare(name, ROUNDS, (kind) => interpreters[kind].call("work"))));
}

rows.push(row(
  "10,000 calls of `set` from JavaScript",
  compare("calls", ROUNDS, (kind) => {
    let sum = 0;
    for (let i = 0; i < 10_000; i++) sum += interpreters[kind].call("set", "x", i);
    return sum;
  }),
));

printTable(
  `Sandboxes on Tcl ${interpreters[0].version}, in ms. The process's first took ${short(firstSandbox)}, after ` +
    `${short(first)} for loading Tcl.`,
  ["", "full Tcl", "sandbox", "ratio", "with limits", "ratio"],
  rows,
);
for (const tcl of interpreters) tcl.close();
