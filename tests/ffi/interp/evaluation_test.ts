import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { checkFlags, double, Flags, makeArgList, REVISION, Tcl, TclError, vals, VERSION } from "../../../mod.ts";
import { outputOf, runProgram } from "../../support/process.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";

Deno.test("eval runs a whole script, and gives its last result", () => {
  using tcl = new Tcl();
  assertEquals(tcl.eval("set a 6\nproc seven {} {return 7}; expr {$a * [seven]}"), 42);
  assertEquals(tcl.eval(""), "");
  assertEquals(tcl.eval("return early; error late"), "early");
});

Deno.test("an interpreter has Tcl's script library", () => {
  using tcl = new Tcl();
  assertEquals(tcl.evalAs("string", "clock format 0 -gmt 1 -format %Y-%m-%d"), "1970-01-01");
});

Deno.test("call makes each argument exactly one word", () => {
  using tcl = new Tcl();
  tcl.eval("proc words args {return $args}");
  assertEquals(tcl.callAs({ list: "string" }, "words", ...AWKWARD_TEXTS), AWKWARD_TEXTS);
  assertThrows(() => tcl.call("set x 1"), TclError, 'invalid command name "set x 1"');
});

Deno.test("call takes more words than its array starts with", () => {
  using tcl = new Tcl();
  const numbers = Array.from({ length: 300_000 }, (_, i) => i);
  tcl.register("inner", () => tcl.callt("::tcl::mathfunc::max", numbers));
  tcl.eval("proc outer {a b} {list $a [inner] $b}");
  assertEquals(tcl.call("outer", "a", "b"), ["a", 299_999, "b"]);
});

Deno.test("EVAL_GLOBAL ignores the procedure that is running", () => {
  using tcl = new Tcl();
  tcl.register("probe", () => [
    tcl.eval("set x"),
    tcl.eval(Flags.EVAL_GLOBAL, "set x"),
    tcl.call("set", "x"),
    tcl.call(Flags.EVAL_GLOBAL, "set", "x"),
    tcl.callt(0, "set", ["x"]),
    tcl.callt(Flags.EVAL_GLOBAL, "set", ["x"]),
    tcl.evalAs("string", Flags.EVAL_GLOBAL, "set x"),
    tcl.callAs("string", Flags.EVAL_GLOBAL, "set", "x"),
  ]);
  tcl.eval("set x g; proc p {} {set x l; probe}");
  // Often enough for the scripts to be compiled.
  for (let i = 0; i < 20; i++) assertEquals(tcl.eval("p"), ["l", "g", "l", "g", "l", "g", "g", "g"]);
});

Deno.test("vals spreads into the words of call and callt", () => {
  using tcl = new Tcl();
  assertEquals(tcl.call("list", vals(1, 2), 3), [1, 2, 3]);
  assertEquals(tcl.callt("list", vals(1, vals(2, [3])), [vals(4, 5), 6]), [1, 2, [3], 4, 5, 6]);
});

Deno.test("vals is refused where it is empty or cannot spread", () => {
  using tcl = new Tcl();
  assertThrows(() => vals(), TypeError, "at least one");
  assertThrows(() => tcl.call("list", [vals(1)]), TypeError, "vals");
  assertThrows(() => tcl.setVar("x", vals(1)), TypeError, "vals");
});

Deno.test("callt takes the elements of its last argument as words", () => {
  using tcl = new Tcl();
  assertEquals(tcl.callt("lsort", ["-integer", [3, 1, 2]]), [1, 2, 3]);
  assertEquals(tcl.callt("list", [1], [2, 3]), [[1], 2, 3]);
  assertEquals(tcl.callt("list", 1, { a: 2 }), [1, "-a", 2]);
  assertThrows(() => tcl.callt("list", 1), TypeError, "must be an array");
});

Deno.test("makeArgList puts the values first, then the options", () => {
  using tcl = new Tcl();
  assertEquals(makeArgList([1, 2, { a: "b" }, 3]), [1, 2, 3, "-a", "b"]);
  assertEquals(makeArgList([{ a: undefined, b: null }, [1]]), [[1], "-b", null]);
  assertEquals(tcl.callt("list", makeArgList({ pos: vals(1, 2) })), ["-pos", 1, 2]);
  assertThrows(() => makeArgList("a"), TypeError, "not an array");
});

Deno.test("double sends a whole number as a double", () => {
  using tcl = new Tcl();
  assertEquals([tcl.call("expr", double(1), "/", 2), tcl.call("expr", 1, "/", 2)], [0.5, 0]);
  assertThrows(() => double("1"), TypeError, "not a number");
});

Deno.test("checkFlags gives back each flag that is set", () => {
  const { TRACE_READS: reads, TRACE_WRITES: writes, GLOBAL_ONLY: global } = Flags;
  assertEquals(checkFlags(writes | global, reads, writes), [undefined, writes]);
  assertEquals(checkFlags(writes | global, writes | global, writes | reads), [writes | global, undefined]);
  assertEquals(checkFlags(writes), []);
  assertThrows(() => checkFlags(1, Flags.NO_SUCH_FLAG), TypeError, "not an integer");
});

Deno.test("arguments of the wrong type are refused by name", () => {
  using tcl = new Tcl();
  assertThrows(() => tcl.eval(42), TypeError, "the script must be a string");
  assertThrows(() => tcl.eval("set x", Flags.EVAL_GLOBAL), TypeError, "flags come before");
  assertThrows(() => tcl.eval(0x40000, "set x"), TypeError, "only Flags.EVAL_GLOBAL");
  assertThrows(() => tcl.call(), TypeError, "name must be a string");
  assertThrows(() => tcl.call(Flags.EVAL_GLOBAL, 1), TypeError, "name must be a string");
  assertThrows(() => tcl.evalAs("int", "expr 1"), TypeError, 'as "int"');
  assertThrows(() => new Tcl({ permission: "none" }), TypeError, "permission");
});

Deno.test("a TclError has Tcl's message, stack and code", () => {
  using tcl = new Tcl();
  tcl.eval("proc divide {a b} {expr {$a / $b}}");
  const error = assertThrows(() => tcl.call("divide", 1, 0), TclError);
  assertEquals([error.name, error.message], ["TclError", "divide by zero"]);
  assertEquals(error.errorCode, ["ARITH", "DIVZERO", "divide by zero"]);
  assertMatch(error.errorInfo, /^divide by zero\n[^]*procedure "divide" line 1[^]*"divide 1 0"$/);
  assert(!("cause" in error));
  assertStringIncludes(error.stack, "evaluation_test.ts");
});

Deno.test("an error's stack and code hold nothing of the one before", () => {
  using tcl = new Tcl();
  assertThrows(() => tcl.eval("error first {} {MY CODE}"));
  const second = assertThrows(() => tcl.getVar("missing"), TclError);
  assertEquals(second.errorInfo, second.message);
  assertEquals(assertThrows(() => tcl.eval("error third")).errorCode, ["NONE"]);
});

Deno.test("an incomplete script is an error", () => {
  using tcl = new Tcl();
  assertThrows(() => tcl.eval("if {1} {"), TclError, "missing close-brace");
});

Deno.test("return, break and other codes mean the same in a nested call", () => {
  using tcl = new Tcl();
  const check = () => {
    assertEquals(tcl.eval("return done"), "done");
    assertEquals(assertThrows(() => tcl.eval("return -code error -errorcode {A B} bad"), TclError, "bad").errorCode, [
      "A",
      "B",
    ]);
    assertThrows(() => tcl.eval("break"), TclError, 'invoked "break" outside of a loop');
    assertThrows(() => tcl.call("continue"), TclError, 'invoked "continue" outside of a loop');
    assertThrows(() => tcl.eval("return -level 0 -code 7"), TclError, "command returned bad code: 7");
    return "checked";
  };
  check();
  tcl.register("check", check);
  assertEquals(tcl.eval("check"), "checked");
});

Deno.test("interpreters are independent", () => {
  using first = new Tcl();
  const second = new Tcl();
  first.setVar("x", 1);
  first.register("only", () => 1);
  assertThrows(() => second.getVar("x"), TclError);
  assertThrows(() => second.call("only"), TclError);
  second.register("across", () => first.eval("incr x"));
  assertEquals(second.call("across"), 2);
  second.close();
  assertEquals(first.call("only"), 1);
});

Deno.test("every use of a closed interpreter throws, and closing again does not", () => {
  const tcl = new Tcl();
  const trace = tcl.traceVar("x", null, Flags.TRACE_WRITES, () => {});
  tcl.close();
  tcl.close();
  trace[Symbol.dispose]();
  const uses = [
    () => tcl.eval("list"),
    () => tcl.call("list"),
    () => tcl.getVar("x"),
    () => tcl.setArray("a", "k", 1),
    () => tcl.unsetVar("x"),
    () => tcl.traceVar("x", null, Flags.TRACE_READS, () => {}),
    () => tcl.register("f", () => {}),
    () => tcl.unregister("js"),
    () => tcl.toUtf8(new Uint8Array(1)),
    () => tcl.fromUtf8("a", "utf-8"),
    () => tcl.getEncs(),
    () => tcl.evalFile("x.tcl"),
  ];
  for (const use of uses) assertThrows(use, Error, "it is closed");
});

Deno.test("the versions are on the module and on the interpreter", () => {
  using tcl = new Tcl();
  const [major, minor, patch] = JSON.parse(Deno.readTextFileSync(new URL("../../../deno.json", import.meta.url)))
    .version
    .split(".");
  assertEquals([VERSION, REVISION], [Number(`${major}.${minor}`), Number(patch)]);
  assertEquals([tcl.VERSION, tcl.REVISION], [VERSION, REVISION]);
  assertMatch(tcl.version, /^(8\.6|9\.0)\.\d+$/);
});

Deno.test("exit goes through Deno.exit", async () => {
  const { code, stdout } = await runProgram(`
    addEventListener("unload", () => console.log("unload"));
    new Tcl().eval("puts before; exit 7; puts after");`);
  assertEquals([code, stdout], [7, "before\nunload\n"]);
  using tcl = new Tcl();
  assertThrows(() => tcl.eval("exit soon"), TclError, 'expected integer but got "soon"');
  assertThrows(() => tcl.eval("exit 1 2"), TclError, "wrong # args");
});

Deno.test("output is flushed however the process ends", async () => {
  const file = Deno.makeTempFileSync();
  const write = `const tcl = new Tcl(); tcl.setVar("path", ${JSON.stringify(file)});
    tcl.eval("puts -nonewline out; puts -nonewline [open $path w] file");`;
  try {
    for (
      const ending of ["", "tcl.close()", "Deno.exit()", `tcl.eval("exit")`, "throw 1", "setTimeout(() => { throw 1 })"]
    ) {
      Deno.writeTextFileSync(file, "");
      assertEquals([(await runProgram(write + ending)).stdout, Deno.readTextFileSync(file)], ["out", "file"], ending);
    }
  } finally {
    Deno.removeSync(file);
  }
});

Deno.test("closing one interpreter leaves the standard channels to the others", async () => {
  assertEquals(
    await outputOf(`for (const n of [1, 2]) { using tcl = new Tcl(); tcl.call("puts", n); } console.log(3);`),
    "1\n2\n3\n",
  );
});
