import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { Tcl, TclError } from "../../../mod.ts";
import { lacksOnWindows } from "../../support/platform.ts";
import { outputOf, runProgram } from "../../support/process.ts";
import { until } from "../../support/wait.ts";

const PENDING = `
  set ran {}
  after 0 {lappend ran timer}
  after idle {lappend ran idle}
  lassign [chan pipe] r w; close $w
  fileevent $r readable {close $r; lappend ran channel}`;

Deno.test("update and vwait serve the sandbox's own events and no other interpreter's", async () => {
  using host = new Tcl();
  using other = new Tcl({ permissions: "none" });
  using tcl = new Tcl({ permissions: "none" });
  const ran = () => [host, other, tcl].map((each) => each.evalAs("string", "lsort $ran"));
  for (const each of [host, other, tcl]) each.eval(PENDING);
  tcl.eval("update idletasks");
  assertEquals(ran(), ["", "", "idle"]);
  tcl.eval("update; after 20 {set done 1}; vwait done; [interp create] eval update");
  assertEquals(ran(), ["", "", "channel idle timer"]);
  await until(() => ran().every((names) => names === "channel idle timer"));
});

Deno.test("after and fileevent behave as in full Tcl", () => {
  const scripts = [
    "after 60 {lappend o c}; after 0 lappend o a; after 0 {lappend o b}; after 61 {set e 1}; vwait e; set o",
    "set id [after 0 {set o ran}]; set o no; after cancel $id; update; set o",
    "after idle {set o ran}; set o no; after cancel set o ran; update; set o",
    "list [after info [after 9999 a b]] [after info [after idle list]] [llength [after info]]",
    "list [catch {after info after#99} message] $message [catch after] [catch {after soon}] [catch {after 1.5}]",
    "after 0 {unset v}; set v 1; vwait v; info exists v",
    "after 0 {after 0 {set inner 1}; vwait inner; set outer 2}; vwait outer",
    "lassign [chan pipe] r w; chan event $r readable {a b}; list [fileevent $r readable] [fileevent $w writable]",
    "lassign [chan pipe] r w; puts $w a\\nb; flush $w; fileevent $r readable {lappend o [gets $r]}; update; set o",
    `lassign [chan pipe] r w; lassign [chan pipe] from to
     fcopy $r $to -command {lappend o}; puts $w abc; close $w; vwait o; close $to; list $o [read $from]`,
    "proc bgerror {message} {set ::o $message}; after 0 {error oops}; vwait o; set o",
    "interp bgerror {} {apply {{m o} {set ::o [dict get $o -errorcode]}}}; after 0 {throw {A B} m}; vwait o; set o",
  ];
  for (const script of scripts) {
    using full = new Tcl();
    using tcl = new Tcl({ permissions: "none" });
    assertEquals(tcl.evalAs("string", script), full.evalAs("string", script), script);
  }
});

Deno.test("without a time limit, a vwait that nothing can end is an error", () => {
  using tcl = new Tcl({ permissions: "none" });
  assertThrows(() => tcl.eval("vwait never"), TclError, "would wait forever");
});

Deno.test("a handler's error is printed with its stack, and the program goes on", async () => {
  const { code, stdout, stderr } = await runProgram(
    `console.log(await new Tcl({ permissions: "none" }).evalAsync("after 0 {error oops}; after 30; string cat on"));`,
  );
  assertEquals([code, stdout], [0, "on\n"]);
  assertStringIncludes(stderr, 'oops\n    while executing\n"error oops"');
});

Deno.test("a sandbox's timers do not keep the process alive, and its output is flushed", async () => {
  const script = "proc tick {} {after 0 tick}; tick; after 600000 list; puts -nonewline end";
  assertEquals(await outputOf(`new Tcl({ permissions: "none", limits: { time: 600000 } }).eval("${script}");`), "end");
});

Deno.test("a sandbox can be closed from its own handler, inside vwait", () => {
  for (const start of ["after 0 quit", "lassign [chan pipe] r w; fileevent $w writable quit"]) {
    const tcl = new Tcl({ permissions: "none", limits: { time: 60_000 } });
    tcl.register("quit", () => tcl.close());
    assertThrows(() => tcl.eval(`interp create child; ${start}; vwait never`));
    assertThrows(() => tcl.eval("list"), Error, "closed");
  }
});

Deno.test(
  "a write that is still going on in the background outlives its sandbox safely",
  lacksOnWindows("sh"),
  async () => {
    const output = await outputOf(
      `const tcl = new Tcl({ permissions: { run: ["sh"] } });
    tcl.eval('set f [open {|sh -c {sleep 0.2; cat > /dev/null}} w]; fconfigure $f -blocking 0');
    tcl.eval('puts $f [string repeat x 1000000]; close $f');
    tcl.close();
    using next = new Tcl();
    console.log(next.eval("after 400 {set done ok}; vwait done; set done"));`,
      { flags: ["-A"] },
    );
    assertEquals(output, "ok\n");
  },
);

Deno.test("a background copy to stdout ends, in vwait and from Deno's loop", async () => {
  const output = await outputOf(`
    using tcl = new Tcl({ permissions: "none" });
    const pipe = "lassign [chan pipe] r w; fconfigure $w -blocking 0; ";
    const copy = pipe + "puts $w [string repeat x 9999]; close $w; fcopy $r stdout -command {set n}";
    tcl.eval(copy + "; vwait n; puts $n");
    await tcl.evalAsync(copy + "; vwait n; puts $n");`);
  assertEquals(output, `${"x".repeat(9999)}\n10000\n`.repeat(2));
});
