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

const SUM = "apply {{} {foreach e $::x {incr sum $e}; set sum}}";
const SEARCH = "apply {{} {foreach e $::x {if {$e ne {}} {incr count}}; set count}}";

/** Tcl then runs `use`, so that no way can gain by putting work off. */
function send(key, name, value, use, copy) {
  const proof = () => `${text(use)} ${text("string length $x")}`;
  return {
    key,
    name,
    count: 10,
    unit: "ms",
    ours: (n) => [repeated(n, () => (tcl.call("store", value), text(use)))[0], proof()],
    floor: (n) => (tcl.call("store", value), [tclLoop(n, `${copy}; uplevel #0 {${use}}`), proof()]),
  };
}

/** A plain loop, which drops each result as it gets the next. */
function receive(key, name, make, copy) {
  const proofOf = (value) => `${value.length} ${value.at(-1)}`;
  return {
    key,
    name,
    count: 10,
    unit: "ms",
    ours(n) {
      tcl.eval(`set x [${make}]; list`);
      const [ms, value] = repeated(n, () => tcl.getVar("x"));
      return [ms, proofOf(value)];
    },
    floor(n) {
      tcl.eval(`set x [${make}]; list`);
      return [tclLoop(n, copy), proofOf(tcl.getVar("x"))];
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
  send("integersIn", "100,000 integers in, and added up", integers, SUM, COPY_INTEGERS),
  receive(
    "integersOut",
    "100,000 integers out",
    "apply {{} {for {set i 0} {$i < 100000} {incr i} {lappend l $i}; set l}}",
    COPY_INTEGERS,
  ),
  send("stringsIn", "100,000 short strings in, and each compared", strings, SEARCH, COPY_STRINGS),
  receive(
    "stringsOut",
    "100,000 short strings out",
    "split [apply {{} {for {set i 0} {$i < 100000} {incr i} {lappend l item$i}; join $l}}]",
    COPY_STRINGS,
  ),
  send("textIn", "a 10 MB string in", longText, "string equal $x {}", COPY_TEXT),
  receive("textOut", "a 10 MB string out", "string repeat 0123456789 1000000", COPY_TEXT),
  send("bytesIn", "10 MB of bytes in", bytes, "string length $x", COPY_BYTES),
  receive("bytesOut", "10 MB of bytes out", "binary format x9999999c 7", COPY_BYTES),
];
