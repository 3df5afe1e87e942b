// Scripts that would end or hang the host of a sandbox in its own process.

import { assert, assertEquals, assertMatch, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { Tcl, TclError } from "../../../mod.ts";
import { runProgram } from "../../support/process.ts";
import { assertEnds, BACKTRACKING, isGone, isolated, MIB, pidOf } from "./support.ts";

Deno.test("a script that passes the memory limit closes its sandbox, however it allocates", () => {
  const scripts = [
    "string repeat x 2147483647",
    "set text x; while 1 {append text $text}",
    "while 1 {lappend list [string repeat x 1000]}",
    "lrepeat 100000000 x",
    "catch {set text x; while 1 {append text $text}}",
    // This fits within the room that is left for JavaScript.
    "set text [string repeat x 30000000]; list",
  ];
  for (const script of scripts) {
    using tcl = new Tcl({ permissions: "none", limits: { memory: 16 * MIB } });
    const pid = pidOf(tcl);
    assertEnds(tcl, script, "TCL LIMIT MEMORY", true);
    assert(isGone(pid));
    assertThrows(() => tcl.eval("list"), Error, "memory limit exceeded");
  }
});

Deno.test("scripts can use their memory, and use it again", () => {
  using tcl = isolated({ limits: { memory: 32 * MIB } });
  for (let i = 0; i < 4; i++) assertEquals(tcl.eval(`string length [string repeat x ${30 * MIB}]`), 30 * MIB);
});

Deno.test("the values that have crossed do not count against the memory limit", () => {
  using tcl = isolated({ limits: { memory: 4 * MIB } });
  const text = "x".repeat(MIB);
  tcl.register("echo", (value) => value);
  for (let i = 0; i < 60; i++) assertEquals(tcl.call("echo", text).length, MIB);
  assertEquals(tcl.eval("for {set i 0} {$i < 60} {incr i} {echo [string repeat y 1000000]}; set i"), 60);
});

Deno.test("a script that crashes Tcl closes its sandbox", () => {
  const scripts = [
    "set list {}; for {set i 0} {$i < 200000} {incr i} {set list [list $list]}; string length $list",
    "eval [string repeat {[list } 100000]",
  ];
  for (const script of scripts) {
    using tcl = isolated();
    assertEnds(tcl, script, "DENO CRASHED", true);
  }
});

Deno.test("time is a hard limit, and closes the sandbox only if Tcl does not stop by itself", () => {
  using tcl = isolated({ limits: { time: 100 } });
  for (const script of ["while 1 {}", "after 100000"]) assertEnds(tcl, script, "TCL LIMIT TIME", false);
  const pid = pidOf(tcl);
  assertEnds(tcl, BACKTRACKING, "TCL LIMIT TIME", true);
  assert(isGone(pid));
});

Deno.test("a function of the host's that outlasts the limit leaves the sandbox usable", () => {
  using tcl = isolated({ limits: { time: 20 } });
  tcl.register("slow", () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1700));
  assertEnds(tcl, "slow; while 1 {}", "TCL LIMIT TIME", false);
});

Deno.test("a loss inside a nested call ends every call under way, even if a function catches it", () => {
  using tcl = isolated({ limits: { memory: 8 * MIB } });
  let inner;
  tcl.register("nest", () => void (inner = assertThrows(() => tcl.eval("string repeat x 1000000000"), TclError)));
  assertEnds(tcl, "catch nest", "TCL LIMIT MEMORY", true);
  assertEquals(inner.errorCode, ["TCL", "LIMIT", "MEMORY"]);
});

Deno.test("an async script has the same limits after its waits, and its loss rejects the others", async () => {
  const codeOf = async (script) => (await assertRejects(() => script, TclError)).errorCode.join(" ");
  using timed = isolated({ limits: { time: 300 } });
  assertEquals([await codeOf(timed.evalAsync("vwait never")), timed.closed], ["TCL LIMIT TIME", false]);
  using stuck = isolated({ limits: { time: 2000 } });
  assertEquals([await codeOf(stuck.evalAsync(`after 1; ${BACKTRACKING}`)), stuck.closed], ["TCL LIMIT TIME", true]);
  using small = isolated({ limits: { memory: 8 * MIB } });
  const scripts = [small.evalAsync("vwait never"), small.evalAsync("after 1; string repeat x 1000000000")];
  assertEquals(await Promise.all(scripts.map(codeOf)), ["TCL LIMIT MEMORY", "TCL LIMIT MEMORY"]);
});

Deno.test("a loss in a handler is printed, and thrown by the next call, and the host lives", async () => {
  const { code, stdout, stderr } = await runProgram(`
    const tcl = new Tcl({ permissions: "none", isolate: true, limits: { time: 100 } });
    tcl.call("after", 0, ${JSON.stringify(BACKTRACKING)});
    while (!tcl.closed) await new Promise((resolve) => setTimeout(resolve, 5));
    try { tcl.eval("list") } catch (error) { console.log(error.errorCode.join(" ")) }
    new Tcl({ permissions: "none", limits: { memory: 1e6 } }).evalAsync("string repeat x 1000000000");`);
  assertEquals([code, stdout], [0, "TCL LIMIT TIME\n"]);
  assertMatch(stderr, /^An isolated Tcl sandbox was closed: time limit exceeded\n$/);
});

Deno.test("a script that is stuck writing to a full stdout is ended", async () => {
  const source = `import { Tcl } from "${import.meta.resolve("../../../mod.ts")}";
    const tcl = new Tcl({ permissions: "none", isolate: true, limits: { time: 100 } });
    try { tcl.eval("puts [string repeat x 1000000]") } catch (error) { console.error(error.errorCode.join(" ")) }`;
  const child = new Deno.Command(Deno.execPath(), {
    args: ["eval", "--no-config", source],
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  assertStringIncludes(await child.stderr.text(), "TCL LIMIT TIME");
  await child.stdout.cancel();
  assert((await child.status).success);
});

Deno.test("a function that calls back in with the host's stack nearly full gets an error, and the sandbox lives", () => {
  using tcl = isolated();
  let refusals = 0;
  function dive() {
    try {
      return dive();
    } catch {
      refusals++;
      return tcl.eval("expr {6 * 7}");
    }
  }
  tcl.register("dive", dive);
  assertEquals([tcl.eval("dive"), refusals > 1, tcl.closed], [42, true, false]);
});
