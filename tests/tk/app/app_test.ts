import { assert, assertEquals, assertMatch, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { copyScreen } from "../../../ffi/win32/mod.ts";
import * as tk from "../../../mod.ts";
import { application } from "../../../tk/app/application.ts";
import { addBinding } from "../../../tk/command/bindings.ts";
import { ScriptHandler } from "../../../tk/command/callbacks.ts";
import { tkTest } from "../../support/app.ts";
import { outputOf, runProgram, startProgram } from "../../support/process.ts";
import { delay, until } from "../../support/wait.ts";
import { lacksOnWindows, WINDOWS } from "../../support/platform.ts";
import { centreOf } from "../../support/x11.ts";

function button(app, run) {
  return app.createWindow("button", ".", { command: new ScriptHandler(run) });
}

tkTest("tkwait suspends a script for a window, its visibility or a variable", async ({ tcl }) => {
  await tcl.evalAsync("toplevel .t; tkwait visibility .t");
  assertEquals(tcl.eval("winfo viewable .t"), 1);
  const waits = ["tkwait window .t; winfo exists .t", "tkwait var v; set v"].map((script) => tcl.evalAsync(script));
  await delay(5);
  tcl.call("destroy", ".t");
  tcl.setVar("v", 5);
  assertEquals(await Promise.all(waits), [0, 5]);
  await assertRejects(() => tcl.evalAsync("tkwait window .none"), tk.TclError, 'bad window path name ".none"');
  await assertRejects(
    () => tcl.evalAsync("frame .f; after 1 {destroy .f}; tkwait visibility .f"),
    tk.TclError,
    "was deleted",
  );
  await assertRejects(() => tcl.evalAsync("tkwait v x"), tk.TclError, "ambiguous");
});

tkTest("destroying the main window ends the application, and a new one can follow", async ({ app, tcl }) => {
  const waits = [app.root.ended(), button(app, () => {}).ended()];
  const script = tcl.evalAsync("vwait forever");
  tcl.call("destroy", ".");
  assertThrows(() => tcl.eval("list"), Error, "main window was destroyed");
  await Promise.all(waits);
  await assertRejects(() => script, Error, "closed");
  assert(tk.interpreter() !== tcl);
  assertEquals(tk.interpreter().eval("winfo exists ."), 1);
});

tkTest("a script that waits for the main window ends with it", async ({ tcl }) => {
  const waiting = tcl.evalAsync("tkwait window .");
  tcl.eval("after 1 {destroy .}");
  await assertRejects(() => waiting, Error, "closed");
});

tkTest("closing its interpreter ends the application too", async ({ app, tcl }) => {
  const ended = button(app, () => {}).ended();
  tcl.close();
  await ended;
  assert(application() !== app);
});

tkTest("a handler can end its application and start the next", async ({ app, tcl }) => {
  const { path } = button(app, () => {
    tcl.call("destroy", ".");
    tk.interpreter().eval("wm title . Next");
  });
  tcl.call("after", 1, [path, "invoke"]);
  await app.root.ended();
  assertEquals(tk.interpreter().eval("wm title ."), "Next");
});

tkTest("onError gets what handlers throw or reject with, <Destroy> handlers too", async ({ app, tcl, errors }) => {
  const fail = (error) => () => {
    throw error;
  };
  tcl.call(button(app, fail("thrown")).path, "invoke");
  tcl.call(button(app, () => delay(1).then(fail("rejected"))).path, "invoke");
  await until(() => errors.length === 2);
  const { path } = button(app, () => {});
  addBinding(app, app.windows.get(path), ["bind", path], "<Destroy>", String, fail("child"));
  addBinding(app, app.root, ["bind", "."], "<Destroy>", String, (event) => event.path === "." && fail("root")());
  tcl.call("destroy", ".");
  assertEquals(errors.splice(0), ["thrown", "rejected", "child", "root"]);
});

tkTest("onError gets the error of a background script, with its stack, code and cause", async ({ tcl, errors }) => {
  const cause = new Error("inner");
  tcl.register("fail", () => {
    throw cause;
  });
  tcl.eval("after 0 {throw {MY {CODE 1}} outer}; after 1 fail");
  await until(() => errors.length === 2);
  const [first, second] = errors.splice(0);
  assertEquals([first.message, first.errorCode], ["outer", ["MY", "CODE 1"]]);
  assertStringIncludes(first.errorInfo, '("after" script)');
  assert(second.cause === cause);
});

Deno.test("by default an error is printed with both stacks and shown once, and the program goes on", async () => {
  const { code, stdout, stderr } = await runProgram(`
    const tcl = tk.interpreter();
    const b = tk.button("x", { command: function broken() { throw new Error("boom " + ticks); } });
    tk.main([b]).show();
    tcl.eval("proc press b {$b invoke}");
    const boxes = () => tcl.evalAs({ list: "string" }, "winfo children .").filter((path) => path !== b.path);
    let ticks = 0;
    let dismissedAt;
    tk.timer(5, () => {
      ticks++;
      tcl.call("press", b.path);
      if (dismissedAt === undefined && ticks >= 20) {
        console.log(boxes().join(), tcl.evalAs("string", ".bgerrorDialog.msg cget -text").trim());
        tcl.eval(".bgerrorDialog.ok invoke");
        dismissedAt = ticks;
      } else if (ticks === dismissedAt + 20) {
        console.log(boxes().length);
        tk.exit(3);
      }
    });`);
  assertEquals([code, stdout], [3, ".bgerrorDialog Error: boom 1\n0\n"], stderr);
  assertMatch(stderr, /Error: boom 1\n\s+at .*broken[^]*Tcl stack: [^]*by Tk\n +invoked from within\n"\$b invoke"/);
});

Deno.test("an error in the onError function is printed, with the one that it was given", async () => {
  const { code, stderr } = await runProgram(`
    tk.onError(() => { throw new Error("second"); });
    const timer = tk.timer(1, () => { tk.deleteTimer(timer); throw new Error("first"); });`);
  assertEquals(code, 0);
  assertMatch(stderr, /Error: first[^]*Error: second/);
});

Deno.test("the process lives just while a window is shown", async () => {
  const run = (script) => outputOf(`tk.interpreter().eval(${JSON.stringify(script)})`, { timeout: 20_000 });
  assertEquals(await run("after 5000 {puts late}"), "");
  assertEquals(await run("wm deiconify .; after 200 {puts closing; destroy .}"), "closing\n");
  assertEquals(await run("toplevel .t; after 200 {puts closing; destroy .t}; after 9000 {puts late}"), "closing\n");
  assertEquals(await run("wm deiconify .; after 200 {puts hiding; wm withdraw .}"), "hiding\n");
});

Deno.test("when the main window goes, all that waits settles in silence, and the process ends", async () => {
  const output = await outputOf(
    `
    const tcl = tk.interpreter();
    const out = tk.label("");
    const slow = tk.button("x", { command: async () => { await new Promise((r) => setTimeout(r, 200)); out.text = "late"; } });
    const waiting = tk.button("x", { command: () => tcl.evalAsync("vwait forever") });
    const win = tk.main([out, slow, waiting]).show();
    slow.invoke();
    waiting.invoke();
    tk.timer(1, () => out.text = "tick");
    tk.idle(() => out.text);
    tcl.evalAsync("after 100000");
    tcl.eval("after 50 {destroy .; after 10 {puts late}}");
    console.log(await Promise.all([tk.dialog("x"), win.tkwait()]));`,
    { timeout: 20_000 },
  );
  assertEquals(output, "[ null, undefined ]\n");
});

Deno.test("exit runs <Destroy> handlers, and ends the process with its code", async () => {
  const { code, stdout } = await runProgram(`
    tk.interpreter().eval("wm deiconify .; bind . <Destroy> {puts -nonewline bye}");
    setInterval(() => {}, 10);
    tk.timer(5, () => tk.exit(4));`);
  assertEquals([code, stdout], [4, "bye"]);
  assertThrows(() => tk.exit("1"), TypeError, "must be an integer");
});

Deno.test(
  "Ctrl-C ends a program that is waiting on its window",
  lacksOnWindows("signals that another process can send"),
  async () => {
    const program = startProgram(`await tk.interpreter().evalAsync("wm deiconify .; tkwait visibility .; puts up");`);
    await program.printed("up");
    program.child.kill("SIGINT");
    assertEquals((await program.result).signal, "SIGINT");
  },
);

tkTest("a change made from JavaScript is drawn with no further call", async ({ tcl }) => {
  await tcl.evalAsync("wm geometry . 50x50+0+0; . configure -bg white; wm deiconify .; tkwait visibility .");
  // Another connection reads the screen, so this one is left to flush by itself.
  const pixel = async () => {
    if (WINDOWS) return [...copyScreen({ x, y, width: 1, height: 1 }).subarray(0, 3)].reverse();
    const { stdout } = await new Deno.Command("xwd", { args: ["-silent", "-nobdrs", "-id", id] }).output();
    return [...stdout.subarray(-4, -1)];
  };
  const id = tcl.evalAs("string", "winfo id .");
  const [x, y] = centreOf(tcl, ".");
  tcl.eval(". configure -bg #102030");
  await until(async () => (await pixel()).join() === "48,32,16");
});
