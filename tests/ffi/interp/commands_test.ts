import { assert, assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import { callbackCounts } from "../../../ffi/sys/c_callbacks.ts";
import { Tcl, TclError } from "../../../mod.ts";

function thrower(value) {
  return () => {
    throw value;
  };
}

Deno.test("a registered function is a command like any other", () => {
  using tcl = new Tcl();
  tcl.register("add", (a, b) => Number(a) + Number(b));
  tcl.register("ns::words", (...words) => words);
  assertEquals(tcl.eval("expr {[add 1 2] * 2}"), 6);
  assertEquals(tcl.evalAs({ list: "number" }, "lmap n {1 2} {add $n 10}"), [11, 12]);
  assertEquals(tcl.call("ns::words", 1, 2.5, "three", [4]), [1, 2.5, "three", [4]]);
});

Deno.test("a function that returns nothing gives the empty string, whatever it called", () => {
  using tcl = new Tcl();
  tcl.register("nothing", () => void tcl.eval("expr 1"));
  assertStrictEquals(tcl.eval("nothing"), "");
});

Deno.test("typed arguments are converted and counted", () => {
  using tcl = new Tcl();
  tcl.register("greet", (name, n) => name.repeat(n), { args: ["string", "number"] });
  tcl.register("sum", (list) => list.reduce((a, b) => a + b, 0), { args: [{ list: "number" }] });
  assertEquals([tcl.call("greet", 7, "3"), tcl.eval("sum {1 2 3}"), tcl.eval("sum {}")], ["777", 6, 0]);
  assertThrows(() => tcl.eval("greet a"), TclError, 'wrong # args: should be "greet string number"');
  assertThrows(() => tcl.eval("greet a b"), TclError, 'expected number but got "b"');
  assertThrows(() => tcl.register("f", () => {}, { args: ["int"] }), TypeError, '"int"');
  assertThrows(() => tcl.register("f", "code"), TypeError, "not a function");
});

Deno.test("unregister removes a registered function, and nothing else", () => {
  using tcl = new Tcl();
  tcl.register("f", () => 1);
  tcl.unregister("f");
  assertThrows(() => tcl.eval("f"), TclError, 'invalid command name "f"');
  for (const name of ["f", "set"]) assertThrows(() => tcl.unregister(name), TclError, "no function is registered");
  assertEquals(tcl.call("set", "x", 1), 1);
});

Deno.test("a function is freed when Tcl deletes or replaces its command, and works when it is renamed", () => {
  const before = callbackCounts().commands;
  const tcl = new Tcl();
  const builtIn = callbackCounts().commands;
  for (const name of ["a", "b", "c", "c", "ns::d"]) tcl.register(name, () => name);
  assertEquals(callbackCounts().commands, builtIn + 4);
  assertEquals(tcl.eval("rename a moved; moved"), "a");
  tcl.eval("rename moved {}; proc b {} {}; namespace delete ns");
  assertEquals(callbackCounts().commands, builtIn + 1);
  tcl.close();
  assertEquals(callbackCounts().commands, before);
});

Deno.test("an exception is a Tcl error that catch sees", () => {
  using tcl = new Tcl();
  tcl.register("fail", thrower(new RangeError("too far")));
  assertEquals(tcl.evalAs({ list: "string" }, "list [catch fail message] $message $::errorCode"), [
    "1",
    "too far",
    "DENO EXCEPTION RangeError",
  ]);
});

Deno.test("an exception that nothing catches is the cause of the TclError", () => {
  using tcl = new Tcl();
  for (const thrown of [new Error("plain"), "text", 3, null, undefined, Symbol("s"), Object.create(null)]) {
    tcl.register("fail", thrower(thrown));
    const error = assertThrows(() => tcl.eval("try {fail} finally {catch {error other}}"), TclError);
    assert("cause" in error);
    assertStrictEquals(error.cause, thrown);
  }
});

Deno.test("an exception that was caught is not the cause of a later error", () => {
  using tcl = new Tcl();
  tcl.register("fail", thrower(new Error("same")));
  assert(!("cause" in assertThrows(() => tcl.eval("catch fail; error same"), TclError)));
});

Deno.test("a TclError keeps its code and stack on its way through JavaScript", () => {
  using tcl = new Tcl();
  tcl.eval("proc inner {} {throw {MY CODE} deep}; proc outer {} {middle}");
  tcl.register("middle", () => tcl.call("inner"));
  const error = assertThrows(() => tcl.call("outer"), TclError, "deep");
  assertEquals(error.errorCode, ["MY", "CODE"]);
  assertMatch(error.errorInfo, /procedure "inner"[^]*"middle"[^]*procedure "outer"/);
  tcl.register("own", thrower(new TclError("mine", { errorCode: ["APP", "FULL"] })));
  assertEquals(tcl.eval("try own trap {APP FULL} message {set message}"), "mine");
});

Deno.test("a result that has no Tcl form is an error", () => {
  using tcl = new Tcl();
  tcl.register("odd", () => new Date());
  assert(assertThrows(() => tcl.eval("odd"), TclError, "Date").cause instanceof TypeError);
});

Deno.test("js calls a function by its dotted name from globalThis", () => {
  using tcl = new Tcl();
  assertEquals(tcl.eval("js Math.max 1 2"), 2);
  globalThis.counter = {
    count: 5,
    add(n) {
      return this.count += n;
    },
  };
  try {
    assertEquals(tcl.eval("js counter.add [expr 2]"), 7);
  } finally {
    delete globalThis.counter;
  }
  assert(assertThrows(() => tcl.eval("js JSON.parse \\{"), TclError).cause instanceof SyntaxError);
  for (const name of ["no.such.thing", "Math.PI", "1+1"]) {
    assertThrows(() => tcl.call("js", name), TclError, `Cannot call "${name}"`);
  }
  assertThrows(() => tcl.eval("js"), TclError, "wrong # args");
});

Deno.test("a command can unregister or replace itself", () => {
  using tcl = new Tcl();
  tcl.register("once", () => (tcl.unregister("once"), "done"));
  tcl.register("grow", () => (tcl.register("grow", () => 2), 1));
  assertEquals(tcl.evalAs("string", "list [once] [catch once] [grow] [grow]"), "done 1 1 2");
});

Deno.test("a command can close its interpreter, which stops the script", () => {
  const tcl = new Tcl();
  let later = false;
  tcl.register("later", () => later = true);
  tcl.register("quit", () => {
    tcl.close();
    assertThrows(() => tcl.eval("list"), Error, "it is closed");
  });
  assertThrows(() => tcl.eval("proc p {} {quit; later}; p"), TclError, "deleted interpreter");
  assertEquals(later, false);
  using next = new Tcl();
  assertEquals(next.eval("expr 1"), 1);
});
