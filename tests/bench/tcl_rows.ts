// The interpreter's rows. `ours` and `floor` do `n` operations, and give `[milliseconds, proof]` as peer.py does.

import { Tcl } from "../../mod.ts";
import { timed } from "./measure.ts";

const tcl = new Tcl();
// Like tkinter's setvar, and unlike setVar, it does not convert the value back.
tcl.eval("proc store value {set ::x $value; return}");
const text = (script) => tcl.evalAs("string", script);

/** Times `body` in a compiled Tcl loop over `i`. */
function tclLoop(n, body) {
  return timed(() => tcl.call("apply", ["n", `for {set i 0} {$i < $n} {incr i} {${body}}`], n))[0];
}

function repeated(n, work) {
  return timed(() => {
    let result;
    for (let i = 0; i < n; i++) result = work();
    return result;
  });
}

// The floor of a transfer is one copy of the same data inside Tcl. Each of these makes every object anew.
const COPY_INTEGERS = "set ::y [lmap e $::x {expr {$e + 1}}]";
const COPY_STRINGS = "set ::y [lmap e $::x {string cat $e .}]";
const COPY_TEXT = "set ::y $::x; append ::y .";
const COPY_BYTES = "set ::y [string range $::x 1 end]";

function send(key, name, aim, value, proof, copy) {
  return {
    key,
    name,
    aim,
    count: 10,
    unit: "ms",
    ours: (n) => [repeated(n, () => tcl.call("store", value))[0], text(proof)],
    floor: (n) => (tcl.call("store", value), [tclLoop(n, copy), text(proof)]),
  };
}

/** Every way keeps its results until the round ends, so that none gets the memory of the last one back for nothing. */
function receive(key, name, aim, make, copy) {
  const proofOf = (value) => `${value.length} ${value.at(-1)}`;
  return {
    key,
    name,
    aim,
    count: 10,
    unit: "ms",
    ours(n) {
      tcl.eval(`set x [${make}]; list`);
      const [ms, values] = timed(() => Array.from({ length: n }, () => tcl.getVar("x")));
      return [ms, proofOf(values.at(-1))];
    },
    floor(n) {
      tcl.eval(`set x [${make}]; list`);
      return [tclLoop(n, `${copy}; lappend kept $::y`), proofOf(tcl.getVar("x"))];
    },
  };
}

const integers = Array.from({ length: 100_000 }, (_, i) => i);
const strings = integers.map((i) => `item${i}`);
const longText = new TextDecoder().decode(new TextEncoder().encode("0123456789".repeat(1_000_000)));
const bytes = Uint8Array.from({ length: 10_000_000 }, (_, i) => i % 250);

export const version = tcl.version;

export const tclRows = [
  {
    key: "call",
    name: '`call("set", "x", i)`',
    aim: 1.4,
    count: 200_000,
    ours: (n) => [
      timed(() => {
        for (let i = 0; i < n; i++) tcl.call("set", "x", i);
      })[0],
      text("set x"),
    ],
    // Through a variable, so that the command is called and not compiled away.
    floor: (n) => [tclLoop(n, "set set set; $set ::x $i"), text("set x")],
  },
  {
    key: "eval",
    name: "`eval` of a repeated small script",
    aim: 4,
    count: 100_000,
    ours(n) {
      tcl.setVar("x", 0);
      const [ms] = timed(() => {
        for (let i = 0; i < n; i++) tcl.eval("set x [expr {$x + 1}]");
      });
      return [ms, text("set x")];
    },
    floor: (n) => (tcl.setVar("x", 0), [tclLoop(n, "uplevel #0 {set x [expr {$x + 1}]}"), text("set x")]),
  },
  {
    key: "callback",
    name: "Tcl calls a function with an integer",
    aim: 1.4,
    count: 200_000,
    ours(n) {
      let total = 0;
      tcl.register("add", (i) => void (total += i));
      return [tclLoop(n, "add $i"), total];
    },
    floor(n) {
      tcl.eval("set total 0; proc add i {incr ::total $i}");
      return [tclLoop(n, "add $i"), text("set total")];
    },
  },
  send("integersIn", "100,000 integers in", 1, integers, "lindex $x end", COPY_INTEGERS),
  receive(
    "integersOut",
    "100,000 integers out",
    4,
    "apply {{} {for {set i 0} {$i < 100000} {incr i} {lappend l $i}; set l}}",
    COPY_INTEGERS,
  ),
  send("stringsIn", "100,000 short strings in", 1, strings, "lindex $x end", COPY_STRINGS),
  receive(
    "stringsOut",
    "100,000 short strings out",
    1,
    "split [apply {{} {for {set i 0} {$i < 100000} {incr i} {lappend l item$i}; join $l}}]",
    COPY_STRINGS,
  ),
  send("textIn", "a 10 MB string in", 1, longText, "string length $x", COPY_TEXT),
  receive("textOut", "a 10 MB string out", 1, "string repeat 0123456789 1000000", COPY_TEXT),
  send("bytesIn", "10 MB of bytes in", 1, bytes, "string length $x", COPY_BYTES),
  receive("bytesOut", "10 MB of bytes out", 1, "binary format x9999999c 7", COPY_BYTES),
];
