import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { Flags, Tcl, TclError } from "../../../mod.ts";
import { lacksOnWindows, WINDOWS } from "../../support/platform.ts";
import { delay, until } from "../../support/wait.ts";
import { assertLimited, folderWith } from "./support.ts";

const LIMITS = { TIME: { time: 150 }, COMMANDS: { commands: 5000 } };

for (const [limit, limits] of Object.entries(LIMITS)) {
  const sandbox = () => new Tcl({ permissions: "none", limits });

  Deno.test(`the ${limit} limit ends every kind of endless loop, and the interpreter stays usable`, () => {
    using tcl = sandbox();
    const loops = [
      "while 1 {}",
      "while 1 {incr i}",
      "apply {{} {for {} 1 {} {}}}",
      "proc again {} {tailcall again}; again",
      "coroutine c apply {{} {while 1 yield}}; while 1 c",
      "lsort -command {apply {{a b} {while 1 {}}}} {1 2}",
      "proc tick {} {after 0 tick}; tick; try {vwait never} finally {}",
    ];
    for (const loop of loops) {
      assertLimited(tcl, loop, limit);
      assertEquals(tcl.eval("expr {6 * 7}"), 42);
    }
  });

  Deno.test(`nothing in a script can swallow the ${limit} limit`, () => {
    using tcl = sandbox();
    tcl.register("swallow", () => void assertThrows(() => tcl.eval("while 1 {}")));
    const scripts = [
      "catch {while 1 {}}",
      "apply {{} {catch {while 1 {}}; set ::after 1}}",
      "try {while 1 {}} on error {} {set after 1} finally {set after 1}",
      "set v 1; trace add variable v unset {apply {args {while 1 {}}}}; unset v",
      "catch {[interp create] eval {while 1 {}}}",
      "after 0 {while 1 {}}; catch update",
      "swallow",
    ];
    for (const script of scripts) {
      assertLimited(tcl, `${script}; set after 1`, limit);
      assertEquals(tcl.eval("info exists after"), 0, script);
    }
  });

  Deno.test(`the ${limit} limit holds for the scripts that other calls set off`, () => {
    using tcl = sandbox();
    tcl.eval("trace add variable v {read write} {apply {args {while 1 {}}}}");
    for (const call of [() => tcl.setVar("v", 1), () => tcl.getVar("v"), () => tcl.call("while", 1, "")]) {
      assertEquals(assertThrows(call, TclError).errorCode, ["TCL", "LIMIT", limit]);
    }
  });

  Deno.test(`the ${limit} limit holds for each handler that runs later`, async () => {
    using tcl = sandbox();
    const errors = [];
    tcl.register("bgerror", () => void errors.push(tcl.evalAs("string", "set ::errorCode")));
    tcl.eval(`
      after 0 {while 1 {}}
      after idle {while 1 {}}
      lassign [chan pipe] r w; close $w
      fileevent $r readable {while 1 {}}
      after 1 {set survived 1}`);
    await until(() => errors.length === 3 && tcl.eval("info exists survived"));
    assertEquals(errors, new Array(3).fill(`TCL LIMIT ${limit}`));
    assertEquals(tcl.eval("fileevent $r readable"), "");
  });

  Deno.test(`the ${limit} limit holds for a script that Tcl starts by itself`, async () => {
    using tcl = sandbox();
    let started = false;
    tcl.register("started", () => void (started = true));
    tcl.eval(`
      proc transform {action args} {
        if {$action eq "initialize"} {return {initialize finalize read}}
        if {$action eq "read"} {started; while 1 {}}
      }
      lassign [chan pipe] r w
      lassign [chan pipe] _ sink
      fconfigure $r -blocking 0
      chan push $r transform
      fcopy $r $sink -command list
      proc bgerror args {}`);
    tcl.eval("puts $w data; flush $w");
    await until(() => started);
    assertEquals(tcl.eval("expr {6 * 7}"), 42);
  });

  Deno.test(`the ${limit} limit covers all the steps of evalAsync together`, async () => {
    using tcl = sandbox();
    tcl.register("pause", () => Promise.resolve());
    for (const script of ["while 1 {catch {after 0}}", "while 1 {catch pause}", "after 1; while 1 {}"]) {
      const error = await assertRejects(() => tcl.evalAsync(script), TclError, "limit exceeded");
      assertEquals(error.errorCode, ["TCL", "LIMIT", limit]);
    }
    assertEquals(await tcl.evalAsync("expr {6 * 7}"), 42);
  });
}

Deno.test("each call, handler and suspended script has the whole allowance of commands", async () => {
  using tcl = new Tcl({ permissions: "none", limits: { commands: 1000 } });
  tcl.eval("proc work {n} {for {set i 0} {$i < $n} {incr i} {}; incr ::done}");
  for (let i = 0; i < 20; i++) tcl.eval("work 900; after 0 {work 900}");
  await Promise.all([1, 2, 3].map(() => tcl.evalAsync("after 1; work 900")));
  await until(() => tcl.getVar("done") === 43);
  assertLimited(tcl, "work 1100", "COMMANDS");
  assertLimited(tcl, "for {set i 0} {$i < 1100} {incr i} {}", "COMMANDS");
});

Deno.test("nested calls and child interpreters draw on their caller's allowance", () => {
  using tcl = new Tcl({ permissions: "none", limits: { commands: 1000 } });
  const work = "apply {{} {for {set i 0} {$i < 400} {incr i} {}}}";
  tcl.register("nested", () => tcl.eval(work));
  tcl.eval(`interp create a; interp create b; a eval {${work}}; nested`);
  assertLimited(tcl, "nested; nested; nested", "COMMANDS");
  assertLimited(tcl, `a eval {${work}}; b eval {${work}}; ${work}`, "COMMANDS");
});

Deno.test("loading Tcl's own library does not use up a small allowance", () => {
  using tcl = new Tcl({ permissions: "none", limits: { commands: 300 } });
  assertThrows(() => tcl.eval("nonesuch"), TclError, "invalid command name");
  assertEquals(tcl.evalAs("string", "clock format 0 -gmt 1 -format %Y"), "1970");
  assertLimited(tcl, "set dir $tcl_library; while 1 {source $dir/tclIndex}", "COMMANDS");
});

Deno.test("time between calls is not counted", async () => {
  using tcl = new Tcl({ permissions: "none", limits: { time: 400 } });
  tcl.eval("after 450 {set late 1}");
  await delay(450);
  await until(() => tcl.eval("info exists late"));
});

Deno.test("the time limit ends every kind of wait, past catch", () => {
  using folder = folderWith();
  if (!WINDOWS) new Deno.Command("mkfifo", { args: [folder.at("fifo")] }).outputSync();
  const permissions = { run: ["sleep"], read: [folder.path], write: [folder.path] };
  using tcl = new Tcl({ permissions, limits: { time: 150 } });
  tcl.setVar("fifo", folder.at("fifo"));
  tcl.eval("lassign [chan pipe] r w; lassign [chan pipe] _ full");
  const waits = [
    "after 600000",
    "vwait never",
    "gets $r",
    "chan read $r 1",
    "fcopy $r stdout",
    "puts $full [string repeat x 1000000]",
    "exec sleep 600",
    "exec sleep 600 > $fifo.out",
    "gets [set slow [open {|sleep 600}]]",
    "close [open {|sleep 600} w]",
    "open $fifo w",
    "gets [open $fifo]",
  ];
  // Windows has neither `sleep` nor named pipes in folders. Its programs are in pipelines_test.ts.
  for (const wait of waits.filter((wait) => !WINDOWS || !/sleep|fifo/.test(wait))) {
    assertLimited(tcl, `catch {${wait}}; set after 1`, "TIME");
    assertEquals(tcl.eval("info exists after"), 0, wait);
  }
});

Deno.test("a read that the limit ends loses nothing", () => {
  using tcl = new Tcl({ permissions: "none", limits: { time: 300 } });
  assertLimited(tcl, "lassign [chan pipe] r w; puts -nonewline $w half; flush $w; gets $r", "TIME");
  assertEquals(tcl.eval("puts $w way; flush $w; gets $r"), "halfway");
});

Deno.test("a program that outlasts the limit is ended", lacksOnWindows("sleep and signals"), () => {
  using tcl = new Tcl({ permissions: { run: ["sleep"] }, limits: { time: 1000 } });
  assertLimited(tcl, "set f [open {|sleep 600}]; set pid [pid $f]; close $f", "TIME");
  assertThrows(() => Deno.kill(tcl.getVarAs("number", "pid"), "SIGCONT"), Deno.errors.NotFound);
});

Deno.test("the time limit ends a suspended script's wait, past catch", async () => {
  using tcl = new Tcl({ permissions: "none", limits: { time: 150 } });
  tcl.register("forever", () => new Promise(() => {}));
  for (const wait of ["after 600000", "vwait never", "forever"]) {
    await assertRejects(() => tcl.evalAsync(`catch {${wait}}; set after 1`), TclError, "time limit exceeded");
    assertEquals(tcl.evalAs("string", "list [info exists after] [after info]"), "0 {}", wait);
  }
});

Deno.test("a passed limit says where the script was", () => {
  using tcl = new Tcl({ permissions: "none", limits: { commands: 100 } });
  const error = assertThrows(() => tcl.eval(Flags.EVAL_GLOBAL, "proc spin {} {while 1 {}}; spin"), TclError);
  assert(error.errorInfo.startsWith("command count limit exceeded"));
  assertStringIncludes(error.errorInfo, '"spin"');
});

Deno.test("one sandbox's limit leaves the sandbox that called it running", () => {
  using inner = new Tcl({ permissions: "none", limits: { commands: 100 } });
  using outer = new Tcl({ permissions: "none", limits: { commands: 100 } });
  outer.register("inner", () => inner.eval("while 1 {}"));
  assertEquals(outer.eval("catch inner; expr {6 * 7}"), 42);
});
