import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { callbackCounts } from "../../../ffi/sys/c_callbacks.ts";
import { Flags, Tcl, TclError } from "../../../mod.ts";
import { outputOf } from "../../support/process.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { delay, until } from "../../support/wait.ts";

Deno.test("evalAsync runs at global level in the same interpreter, at once up to its first wait", async () => {
  using tcl = new Tcl();
  let done;
  tcl.register("start", () => void (done = tcl.evalAsync("set level [info level]; after 1; set late 1; expr {6 * 7}")));
  tcl.eval("apply {{} start}");
  assertEquals([tcl.getVar("level"), tcl.eval("info exists late")], [0, 0]);
  assertEquals([await done, tcl.eval("info exists late")], [42, 1]);
  assertEquals(await tcl.evalAsync("return early; error late"), "early");
});

Deno.test("after suspends the script for its time, while JavaScript goes on", async () => {
  using tcl = new Tcl();
  const order = [];
  setTimeout(() => order.push("javascript"));
  const waited = await tcl.evalAsync("set t [clock milliseconds]; after 50; expr {[clock milliseconds] - $t}");
  assert(waited >= 49, `${waited}`);
  assertEquals(order, ["javascript"]);
});

Deno.test("a script's wait keeps its place among its own timers", async () => {
  using tcl = new Tcl();
  const script = "after 1 {lappend order a}; after 300 {lappend order c}; after 5; lappend order b";
  assertEquals(await tcl.evalAsync(script), ["a", "b"]);
});

Deno.test("vwait suspends until the variable is written or unset, also deep in procedures", async () => {
  using tcl = new Tcl();
  tcl.eval("namespace eval ns {proc get {} {vwait flag(a); list $::flag(a)}}");
  const written = tcl.evalAsync("lmap _ {1} {ns::get}", { as: "string" });
  await delay(5);
  tcl.setArray("flag", "a", "yes");
  assertEquals(await written, "yes");
  const unset = tcl.evalAsync("vwait flag; info exists flag");
  tcl.unsetVar("flag");
  assertEquals(await unset, 0);
  assertEquals(callbackCounts().traces, 0);
});

Deno.test("callAsync passes words as they are, and reads the named type", async () => {
  using tcl = new Tcl();
  tcl.eval("proc slow args {after 1; return $args}");
  assertEquals(await tcl.callAsync(["slow", ...AWKWARD_TEXTS], { as: { list: "string" } }), AWKWARD_TEXTS);
  await assertRejects(() => tcl.callAsync(["slow", "x"], { as: "number" }), TclError, '"x"');
});

Deno.test("an async function suspends the script, and its value is the command's result", async () => {
  using tcl = new Tcl();
  tcl.register("twice", async (n) => (await delay(1), n * 2), { args: ["number"] });
  tcl.register("promised", (text) => Promise.resolve([text, text]));
  assertEquals(await tcl.evalAsync("list [twice [twice 3]] [promised a] [js Promise.resolve b]"), [
    12,
    ["a", "a"],
    "b",
  ]);
});

Deno.test("a rejection is a Tcl error, and the cause if nothing catches it", async () => {
  using tcl = new Tcl();
  const reason = new Error("refused");
  tcl.register("fail", () => Promise.reject(reason));
  tcl.register("odd", () => Promise.resolve(new Date()));
  assertEquals(await tcl.evalAsync("list [catch fail message] $message"), [1, "refused"]);
  const error = await assertRejects(() => tcl.evalAsync("proc p {} {fail}; p"), TclError, "refused");
  assertStrictEquals(error.cause, reason);
  assertStringIncludes(error.errorInfo, 'procedure "p"');
  await assertRejects(() => tcl.evalAsync("odd"), TclError, "Date");
});

Deno.test("several scripts wait at once, and finish in any order", async () => {
  using tcl = new Tcl();
  const gates = new Map();
  const finished = [];
  tcl.register("gate", (name) => new Promise((resolve) => gates.set(name, resolve)));
  const scripts = ["a", "b", "c"].map((name) => tcl.callAsync(["gate", name]).then((value) => finished.push(value)));
  for (const [i, name] of ["c", "a", "b"].entries()) {
    gates.get(name)(`${name}!`);
    await until(() => finished.length > i);
  }
  await Promise.all(scripts);
  assertEquals(finished, ["c!", "a!", "b!"]);
});

Deno.test("where Tcl cannot suspend, an async function is an error that says why, and is not started", async () => {
  using tcl = new Tcl();
  let started = 0;
  tcl.register("wait", async () => void started++ || await null);
  tcl.register("nested", () => tcl.eval("wait"));
  assertThrows(() => tcl.eval("wait"), TclError, 'async function "wait"');
  const places = [
    "nested",
    "lsort -command wait {a b}",
    "time wait",
    "trace add variable v write wait; set v 1",
    "interp create child; interp alias child w {} wait; child eval w",
    "coroutine own wait",
  ];
  for (const script of places) await assertRejects(() => tcl.evalAsync(script), TclError, "evalAsync or callAsync");
  assertThrows(() => tcl.eval("wait"), TclError, "plain eval");
  assertEquals(started, 0);
});

Deno.test("after and vwait still work where Tcl cannot suspend, with their own messages", async () => {
  using tcl = new Tcl();
  assertEquals(await tcl.evalAsync("time {after 1}; time {after 1 {set v 1}; vwait v}; set v", { as: "number" }), 1);
  assertEquals(tcl.evalAs("number", "after 1 {set v 2}; vwait v; set v"), 2);
  assertThrows(() => tcl.eval("after"), TclError, 'wrong # args: should be "after option');
  await assertRejects(() => tcl.evalAsync("after 1x"), TclError, '"1x"');
  await assertRejects(() => tcl.evalAsync("set s 1; vwait s(x)"), TclError, "isn't array");
});

Deno.test("a script's own coroutines work, and a bare yield is an error", async () => {
  using tcl = new Tcl();
  assertEquals(await tcl.evalAsync("coroutine gen apply {{} {yield; yield a}}; after 1; gen"), "a");
  await assertRejects(() => tcl.evalAsync("yield"), TclError, "yield can only be called in a coroutine");
  assertEquals(tcl.evalAs("string", "info commands ::denotk::task*"), "");
});

Deno.test("an abort rejects with its reason, and unwinds the script", async () => {
  using tcl = new Tcl();
  tcl.register("never", () => new Promise(() => {}));
  for (const wait of ["after 100000", "vwait forever", "never"]) {
    const controller = new AbortController();
    const script = `set steps {}; try {${wait}; lappend steps rest} finally {lappend steps cleanup}; lappend steps end`;
    const done = tcl.evalAsync(script, { signal: controller.signal });
    controller.abort("stop");
    assertEquals(await done.catch((reason) => reason), "stop");
    assertEquals(tcl.evalAs("string", "list $steps [after info] [trace info variable forever]"), "cleanup {} {}");
  }
});

Deno.test("a script cannot outlast its abort by catching it", async () => {
  using tcl = new Tcl();
  const controller = new AbortController();
  const done = tcl.evalAsync("while 1 {incr rounds; catch {after 100000}}", { signal: controller.signal });
  controller.abort();
  await assertRejects(() => done, DOMException);
  assertEquals(tcl.evalAs("string", "list $rounds [info commands ::denotk::task*]"), "2 {}");
});

Deno.test("an abort before the start runs nothing, and one from inside takes effect at the next wait", async () => {
  using tcl = new Tcl();
  await assertRejects(() => tcl.evalAsync("set ran 1", { signal: AbortSignal.abort() }), DOMException);
  const controller = new AbortController();
  tcl.register("abort", () => controller.abort());
  await assertRejects(
    () => tcl.evalAsync("abort; after 100000; set ran 1", { signal: controller.signal }),
    DOMException,
  );
  assertEquals(tcl.eval("info exists ran"), 0);
});

Deno.test("bad arguments reject, and never throw", async () => {
  const tcl = new Tcl();
  await assertRejects(() => tcl.evalAsync(1), TypeError, "must be a string");
  await assertRejects(() => tcl.evalAsync("list", { as: "int" }), TypeError, '"int"');
  await assertRejects(() => tcl.evalAsync("list", { timeout: 1 }), TypeError, '"timeout"');
  await assertRejects(() => tcl.callAsync("list"), TypeError, "must be an array");
  await assertRejects(() => tcl.callAsync(["list", Symbol()]), TypeError, "a symbol");
  await assertRejects(() => tcl.callAsync(["nonesuch"]), TclError, 'invalid command name "nonesuch"');
  tcl.close();
  await assertRejects(() => tcl.evalAsync("list"), Error, "it is closed");
});

Deno.test("closing the interpreter rejects every script that waits", async () => {
  const tcl = new Tcl();
  const slow = Promise.withResolvers();
  tcl.register("slow", () => slow.promise);
  tcl.traceVar("stop", null, Flags.TRACE_WRITES, () => tcl.close());
  const waits = ["after 100000", "vwait forever", "slow", "after 1; set stop 1"].map((script) => tcl.evalAsync(script));
  for (const { reason } of await Promise.allSettled(waits)) assertStringIncludes(reason.message, "closed");
  slow.resolve("too late");
  await delay(20);
});

Deno.test("a waiting script keeps the process alive, and closing lets it end in silence", async () => {
  assertEquals(await outputOf(`new Tcl().evalAsync("after 200; puts done")`), "done\n");
  assertEquals(
    await outputOf(`const tcl = new Tcl(); tcl.evalAsync("vwait forever"); setTimeout(() => tcl.close(), 20);`),
    "",
  );
});
