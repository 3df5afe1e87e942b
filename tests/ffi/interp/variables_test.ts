import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { callbackCounts } from "../../../ffi/sys/c_callbacks.ts";
import { Flags, Tcl, TclError } from "../../../mod.ts";

const { GLOBAL_ONLY, NAMESPACE_ONLY, APPEND_VALUE, LIST_ELEMENT } = Flags;
const { TRACE_READS, TRACE_WRITES, TRACE_UNSETS, TRACE_ARRAY } = Flags;
const ACCESS = TRACE_READS | TRACE_WRITES | TRACE_UNSETS | TRACE_ARRAY;

function record(tcl, name, index, flags) {
  const seen = [];
  tcl.traceVar(name, index, flags, (name, index, flags) => void seen.push([name, index, flags & ACCESS]));
  return seen;
}

Deno.test("a variable is set, read and unset", () => {
  using tcl = new Tcl();
  assertEquals(tcl.setVar("x", 1), 1);
  assertEquals([tcl.getVar("x"), tcl.getVarAs("string", "x"), tcl.getVarAs("boolean", "x")], [1, "1", true]);
  tcl.unsetVar("x");
  assertThrows(() => tcl.getVar("x"), TclError, `can't read "x": no such variable`);
  assertThrows(() => tcl.unsetVar("x"), TclError, `can't unset "x": no such variable`);
});

Deno.test("an array element is reached by index, or by Tcl's syntax", () => {
  using tcl = new Tcl();
  assertEquals(tcl.setArray("a", "k", "v"), "v");
  tcl.setVar("a(2)", "two");
  tcl.setArray("a", "x) \0😀(", 3);
  assertEquals(
    [tcl.getVar("a(k)"), tcl.getArray("a", 2), tcl.getArrayAs("string", "a", "x) \0😀(")],
    ["v", "two", "3"],
  );
  tcl.unsetArray("a", "x) \0😀(");
  tcl.unsetArray("a", "k");
  assertEquals(tcl.evalAs({ list: "string" }, "array names a"), ["2"]);
  assertThrows(() => tcl.getArray("a", "k"), TclError, "no such element in array");
  tcl.unsetVar("a");
  assertEquals(tcl.eval("info exists a"), 0);
});

Deno.test("with no index, the array methods are the plain ones", () => {
  using tcl = new Tcl();
  tcl.setArray("x", null, 5);
  assertEquals(tcl.getArray("x", undefined), 5);
  tcl.unsetArray("x", null);
  assertEquals(tcl.eval("info exists x"), 0);
});

Deno.test("an array and a plain variable are not taken for each other", () => {
  using tcl = new Tcl();
  tcl.eval("set x 1; set a(k) 1");
  assertThrows(() => tcl.getArray("x", "k"), TclError, "isn't array");
  assertThrows(() => tcl.setArray("x", "k", 1), TclError, "isn't array");
  assertThrows(() => tcl.setVar("a", 1), TclError, "variable is array");
  assertThrows(() => tcl.traceVar("x", "k", TRACE_READS, () => {}), TclError, "isn't array");
});

Deno.test("GLOBAL_ONLY and NAMESPACE_ONLY choose where a variable is", () => {
  using tcl = new Tcl();
  const scopes = [0, GLOBAL_ONLY, NAMESPACE_ONLY, GLOBAL_ONLY | NAMESPACE_ONLY];
  tcl.register("probe", () => {
    const before = scopes.map((flags) => tcl.getVar("x", flags));
    tcl.setVar("x", "g2", GLOBAL_ONLY);
    tcl.setArray("a", "k", "n", NAMESPACE_ONLY);
    tcl.unsetVar("x", NAMESPACE_ONLY);
    return before;
  });
  tcl.eval("set x g; namespace eval ns {variable x n; proc p {} {set x l; probe}}");
  assertEquals(tcl.call("ns::p"), ["l", "g", "n", "n"]);
  assertEquals(tcl.evalAs("string", "list $x $ns::a(k) [info exists ns::x]"), "g2 n 0");
});

Deno.test("APPEND_VALUE and LIST_ELEMENT append and quote", () => {
  using tcl = new Tcl();
  assertEquals(tcl.setVar("s", "a", APPEND_VALUE), "a");
  assertEquals(tcl.setVar("s", "b", APPEND_VALUE), "ab");
  assertEquals(tcl.setVar("s", "c d", APPEND_VALUE | LIST_ELEMENT), ["ab", "c d"]);
  assertEquals(tcl.setVar("s", "e f", LIST_ELEMENT), ["e f"]);
  assertEquals(tcl.getVarAs("string", "s", APPEND_VALUE), "{e f}");
  tcl.setVar("s", "{");
  assertThrows(() => tcl.setVar("s", "x", APPEND_VALUE | LIST_ELEMENT), TclError, "unmatched open brace");
  assertEquals(tcl.getVar("s"), "{");
});

Deno.test("flags, names and indexes that make no sense are refused", () => {
  using tcl = new Tcl();
  assertThrows(() => tcl.setVar("x", 1, TRACE_READS), TypeError, "Flags.APPEND_VALUE");
  assertThrows(() => tcl.getVar(1), TypeError, "name must be a string");
  assertThrows(() => tcl.getArray("a", []), TypeError, "the index must be");
  assertThrows(() => tcl.traceVar("x", null, 0x8000 | TRACE_READS, () => {}), TypeError, "flags");
  assertThrows(() => tcl.traceVar("x", null, GLOBAL_ONLY, () => {}), TypeError, "no access");
  assertThrows(() => tcl.traceVar("x", null, TRACE_READS, "puts"), TypeError, "not a function");
});

Deno.test("a trace sees the accesses that it names, from Tcl and from JavaScript", () => {
  using tcl = new Tcl();
  const [reads, both] = [record(tcl, "x", null, TRACE_READS), record(tcl, "x", null, TRACE_WRITES | TRACE_UNSETS)];
  tcl.eval("set x 1; set x");
  tcl.setVar("x", 2);
  tcl.getVar("x");
  tcl.unsetVar("x");
  assertEquals(reads, [["x", null, TRACE_READS], ["x", null, TRACE_READS]]);
  assertEquals(both, [["x", null, TRACE_WRITES], ["x", null, TRACE_WRITES], ["x", null, TRACE_UNSETS]]);
});

Deno.test("a trace on an array sees every element, and one on an element sees only that", () => {
  using tcl = new Tcl();
  const [one, all] = [record(tcl, "a", "é", TRACE_WRITES), record(tcl, "a", null, TRACE_WRITES)];
  tcl.eval("set a(é) 1; set a(k) 2; unset a(k); set a(k) 3");
  assertEquals(all.map(([, index]) => index), ["é", "k", "k"]);
  assertEquals(one, [["a", "é", TRACE_WRITES]]);
});

Deno.test("an array trace runs before the array command, and can fill the array", () => {
  using tcl = new Tcl();
  const seen = record(tcl, "z", null, TRACE_WRITES | TRACE_ARRAY);
  tcl.call("array", "set", "z", ["x", 1]);
  assertEquals(seen, [["z", null, TRACE_ARRAY], ["z", "x", TRACE_WRITES]]);
  tcl.traceVar("lazy", null, TRACE_ARRAY, (name) => void tcl.setArray(name, "made", 1));
  assertEquals(tcl.evalAs("string", "array names lazy"), "made");
});

Deno.test("the newest trace runs first", () => {
  using tcl = new Tcl();
  const order = [];
  for (const n of [1, 2, 3]) tcl.traceVar("x", null, TRACE_WRITES, () => void order.push(n));
  tcl.setVar("x", 1);
  assertEquals(order, [3, 2, 1]);
});

Deno.test("a trace can change the value that is read or written, without running again", () => {
  using tcl = new Tcl();
  let runs = 0;
  tcl.traceVar("r", null, TRACE_READS, (name) => void tcl.setVar(name, ++runs));
  assertEquals([tcl.getVar("r"), tcl.eval("set r")], [1, 2]);
  tcl.traceVar("w", null, TRACE_WRITES, (name) => void tcl.setVar(name, tcl.getVar(name) * 2));
  assertEquals(tcl.setVar("w", 21), 42);
});

Deno.test("a trace is given the scope to reach its variable with", () => {
  using tcl = new Tcl();
  let seen;
  tcl.traceVar("x", null, TRACE_WRITES | GLOBAL_ONLY, (name, _index, flags) => {
    seen = tcl.getVar(name, flags & (GLOBAL_ONLY | NAMESPACE_ONLY));
  });
  tcl.register("write", () => tcl.setVar("x", "global", GLOBAL_ONLY));
  tcl.eval("apply {{} {set x local; write}}");
  assertEquals(seen, "global");
});

Deno.test("an unset trace runs after the variable is gone, and then ends", () => {
  using tcl = new Tcl();
  const seen = [];
  tcl.setVar("x", 1);
  tcl.traceVar("x", null, TRACE_UNSETS | TRACE_WRITES, () => void seen.push(tcl.eval("info exists x")));
  tcl.eval("unset x; set x 2; unset x");
  assertEquals(seen, [0]);
});

Deno.test("a string from a trace fails the access, and an exception is its cause", () => {
  using tcl = new Tcl();
  tcl.traceVar("x", null, TRACE_WRITES, () => "read-only 😀");
  assertThrows(() => tcl.eval("set x 1"), TclError, `can't set "x": read-only 😀`);
  const thrown = new RangeError("no");
  tcl.traceVar("y", null, TRACE_READS, () => {
    throw thrown;
  });
  assertStrictEquals(assertThrows(() => tcl.getVar("y"), TclError, `can't read "y": no`).cause, thrown);
  tcl.traceVar("z", null, TRACE_WRITES, () => Promise.reject(thrown));
  assertThrows(() => tcl.setVar("z", 1), TclError, "cannot suspend");
});

Deno.test("a trace leaves the result of the running command alone", () => {
  using tcl = new Tcl();
  tcl.traceVar("x", null, TRACE_WRITES, () => void tcl.eval("catch {error inner}; expr 99"));
  assertEquals(tcl.eval("regexp {(b)} abc x"), 1);
});

Deno.test("a trace's function is freed when it is disposed of, or its variable or interpreter goes", () => {
  const before = callbackCounts().traces;
  const tcl = new Tcl();
  let runs = 0;
  const trace = (name, index = null) => tcl.traceVar(name, index, TRACE_WRITES, () => void runs++);
  const disposed = trace("x");
  disposed[Symbol.dispose]();
  disposed[Symbol.dispose]();
  tcl.setVar("x", 1);
  assertEquals([runs, tcl.evalAs("string", "trace info variable x")], [0, ""]);
  trace("x");
  trace("a", "k");
  tcl.register("traceLocal", () => void trace("local"));
  tcl.eval("unset x a; apply {{} {set local 0; traceLocal; set local 1}}");
  assertEquals([runs, callbackCounts().traces], [1, before]);
  trace("y");
  tcl.close();
  assertEquals(callbackCounts().traces, before);
});

Deno.test("a trace can dispose of itself", () => {
  using tcl = new Tcl();
  let runs = 0;
  const trace = tcl.traceVar("x", null, TRACE_WRITES, () => {
    runs++;
    trace[Symbol.dispose]();
  });
  tcl.eval("set x 1; set x 2");
  assertEquals(runs, 1);
});
