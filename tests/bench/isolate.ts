// What a sandbox in a child process costs, beside full Tcl in this one.

import { Tcl } from "../../mod.ts";
import { checkProofs, median, printTable, short, summary, timed } from "./measure.ts";

const ROUNDS = 21;
const CALLS = 2000;

const KINDS = [
  {},
  { permissions: "none", isolate: true },
  { permissions: "none", limits: { time: 60_000, memory: 256 * 2 ** 20 } },
];

const PROCEDURES = `
  proc fib {n} {expr {$n < 2 ? $n : [fib [expr {$n - 1}]] + [fib [expr {$n - 2}]]}}
  proc squares {} {
    set sum 0
    for {set i 0} {$i < 300000} {incr i} {set sum [expr {($sum + $i * $i) % 1000003}]}
    return $sum
  }
  proc tally {} {
    for {set i 0} {$i < 50000} {incr i} {dict incr counts [string range k[expr {$i * 7919}] 0 3]}
    dict size $counts
  }
  proc callHost {count} {for {set i 0} {$i < $count} {incr i} {set last [echo $i]}; return $last}`;

const interpreters = KINDS.map((options) => new Tcl(options));
for (const tcl of interpreters) {
  tcl.eval(PROCEDURES);
  tcl.register("echo", (value) => value);
}

/** A row of the table. The kinds take turns, and `scale` turns a round's milliseconds into the row's unit. */
function measure(name, work, scale = 1) {
  const [samples, proofs] = [KINDS.map(() => []), []];
  for (let round = -3; round < ROUNDS; round++) {
    for (let turn = 0; turn < KINDS.length; turn++) {
      const kind = (round + 3 + turn) % KINDS.length;
      const [ms, proof] = timed(() => work(interpreters[kind], KINDS[kind]));
      proofs.push(proof);
      if (round >= 0) samples[kind].push(ms * scale);
    }
  }
  checkProofs(name, proofs);
  const ratio = (kind) => short(median(samples[kind].map((sample, round) => sample / samples[0][round])));
  return [name, summary(samples[0]), summary(samples[1]), ratio(1), summary(samples[2]), ratio(2)];
}

function makeAndUse(_, options) {
  using tcl = new Tcl(options);
  return tcl.eval("expr {6 * 7}");
}

function smallCalls(tcl) {
  let sum = 0;
  for (let i = 0; i < CALLS; i++) sum += tcl.call("set", "x", i);
  return sum;
}

const megabyte = "x".repeat(2 ** 20);
printTable(
  `Isolated sandboxes on Tcl ${interpreters[0].version}`,
  ["", "full Tcl", "isolated", "ratio", "with limits", "ratio"],
  [
    measure("make, use once, close (ms)", makeAndUse),
    measure("a small call (µs)", smallCalls, 1000 / CALLS),
    measure("Tcl calls a function (µs)", (tcl) => tcl.call("callHost", CALLS), 1000 / CALLS),
    measure("1 MiB of text in and out (ms)", (tcl) => tcl.setVar("text", megabyte).length),
    measure("arithmetic loop (ms)", (tcl) => tcl.call("squares")),
    measure("recursive procedure (ms)", (tcl) => tcl.call("fib", 22)),
    measure("strings and dicts (ms)", (tcl) => tcl.call("tally")),
  ],
);
for (const tcl of interpreters) tcl.close();
