import { assertEquals } from "@std/assert";
import { Tcl } from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf } from "../../support/process.ts";

Deno.test("an async script leaves no alias, procedure or hidden command where a script would look", async () => {
  using tcl = new Tcl();
  const seen = () => tcl.evalAs("string", "list [interp aliases] [info procs] [interp hidden] [lsort [info commands]]");
  const before = seen();
  await tcl.evalAsync("after 1");
  assertEquals(seen(), before);
});

Deno.test("after and vwait fail with Tcl's own message and stack, before and after an async script", async () => {
  using tcl = new Tcl();
  const scripts = ["after", "after cancel", "after info nothing", "vwait", "after never"];
  const errors = () => scripts.map((script) => tcl.evalAs("string", `catch {${script}}; set errorInfo`));
  const before = errors();
  await tcl.evalAsync("after 1");
  assertEquals(errors(), before);
});

Deno.test("a script's own wrapper round after still suspends", async () => {
  using tcl = new Tcl();
  await tcl.evalAsync("rename after real; proc after {args} {incr ::calls; real {*}$args}");
  const waited = tcl.evalAsync("after 1; set calls");
  tcl.setVar("calls", 41);
  assertEquals(await waited, 41);
});

Deno.test("a yield outside the script's own coroutines is an error that it can catch, as in tclsh", async () => {
  using tcl = new Tcl();
  const script = "catch yield message options; after 1; list $message [dict get $options -errorcode]";
  assertEquals(await tcl.evalAsync(script, { as: "string" }), tcl.evalAs("string", script));
});

Deno.test("a script that destroys the main window can still use after and exit", async () => {
  const source = `const tcl = tk.interpreter();
    await tcl.evalAsync("after 1");
    tcl.register("finish", () => tcl.eval("destroy ."));
    tcl.eval("finish; after 1; puts [llength [after idle list]]; exit 0");
    console.log("not reached");`;
  assertEquals(await outputOf(source), "1\n");
});

tkTest("a script can load Tk into a child interpreter, as in wish", ({ tcl }) => {
  tcl.eval("interp create child; load {} Tk child; child eval {pack [label .l -text inside]; update}");
  assertEquals(tcl.eval("child eval {.l cget -text}"), "inside");
  assertEquals(tcl.evalAs("boolean", "winfo exists .l"), false);
});
