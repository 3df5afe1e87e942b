import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { Tcl, TclError } from "../../../mod.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";

function nested(depth) {
  let value = "x";
  for (let i = 0; i < depth; i++) value = [value];
  return value;
}

Deno.test("strings come back as they went", () => {
  using tcl = new Tcl();
  const long = ["a", "é", "😀", "\0", "\ud800 ", "\ufffd"].map((unit) => `${unit.repeat(5000)}end`);
  const lengths = Array.from({ length: 30 }, (_, n) => "abcdefghijklmnopqrstuvwxyz0123".slice(0, n));
  for (const text of [...AWKWARD_TEXTS, "\udc00\ud800", "42", "1.5", ...long, ...lengths]) {
    assertStrictEquals(tcl.setVar("x", text), text);
    assertStrictEquals(tcl.evalAs("string", "string cat < $x >"), `<${text}>`);
  }
});

Deno.test("text reaches Tcl in its own form", () => {
  using tcl = new Tcl();
  // With plain UTF-8, the first crashes Tcl 8.6, and the others find no key.
  assertEquals(tcl.call("string", "toupper", "a😀b".repeat(200)), "A😀B".repeat(200));
  tcl.setVar("d", new Map([["😀", "face"], ["a\0b", "nul"]]));
  assertEquals(tcl.eval("dict get $d [encoding convertfrom utf-8 [binary decode hex f09f9880]]"), "face");
  assertEquals(tcl.eval("dict get $d a\\x00b"), "nul");
  assertEquals(tcl.call("string", "length", "😀"), tcl.version.startsWith("8") ? 2 : 1);
});

Deno.test("numbers are integers if they are safe ones, and doubles if not", () => {
  using tcl = new Tcl();
  const texts = new Map([
    [1, "1"],
    [-(2 ** 53) + 1, "-9007199254740991"],
    [2 ** 53, "9007199254740992.0"],
    [1.5, "1.5"],
    [Infinity, "Inf"],
  ]);
  for (const [value, text] of texts) assertEquals(tcl.callAs("string", "set", "x", value), text);
  for (const value of [0, -1, 2 ** 31, -(2 ** 31) - 1, 2 ** 32, 2 ** 53 - 1, 0.1, 1e300, -Infinity, NaN]) {
    assertStrictEquals(tcl.setVar("x", value), value);
    assertStrictEquals(tcl.getVarAs("number", "x"), value);
  }
});

Deno.test("negative zero is an integer to Tcl, and keeps its sign", () => {
  using tcl = new Tcl();
  assertEquals(tcl.call("lindex", ["first"], -0), "first");
  assertStrictEquals(tcl.setVar("x", -0), -0);
  tcl.eval("string length $x");
  assertStrictEquals(tcl.getVarAs("number", "x"), -0);
});

Deno.test("integers past 2^53 are bigints", () => {
  using tcl = new Tcl();
  assertStrictEquals(tcl.setVar("x", 5n), 5);
  for (const value of [2n ** 53n, -(2n ** 53n), 2n ** 63n - 1n, -(2n ** 63n), 2n ** 63n, -(10n ** 40n)]) {
    assertStrictEquals(tcl.setVar("x", value), value);
    assertStrictEquals(tcl.eval("expr {$x * 2}"), value * 2n);
    assertStrictEquals(tcl.callAs("bigint", "set", "y", String(value)), value);
  }
});

Deno.test("booleans are 1 and 0, and nothing is the empty string", () => {
  using tcl = new Tcl();
  assertEquals(tcl.call("list", true, false, null, undefined), [1, 0, "", ""]);
  assertEquals([tcl.eval("expr {2 > 1}"), tcl.eval("string equal a b")], [1, 0]);
});

Deno.test("bytes are byte arrays", () => {
  using tcl = new Tcl();
  const bytes = Uint8Array.from({ length: 256 }, (_, i) => i);
  assertEquals(tcl.setVar("x", bytes), bytes);
  assertEquals(tcl.callAs("string", "binary", "encode", "hex", bytes.subarray(254)), "feff");
  assertEquals(tcl.eval("binary format c2 {0 -1}"), Uint8Array.of(0, 255));
  assertEquals(tcl.callAs("bytes", "set", "x", new Uint8Array()), new Uint8Array());
});

Deno.test("arrays are lists, and maps and plain objects are dicts", () => {
  using tcl = new Tcl();
  assertEquals(tcl.setVar("x", [1, ["a b", [2.5]], "c"]), [1, ["a b", [2.5]], "c"]);
  assertEquals(tcl.setVar("x", { a: 1, b: { c: [2] } }), new Map([["a", 1], ["b", new Map([["c", [2]]])]]));
  assertEquals(tcl.setVar("x", new Map([[1, "one"]])), new Map([["1", "one"]]));
  assertEquals(tcl.eval("dict get $x 1"), "one");
});

Deno.test("what has no Tcl form is a TypeError", () => {
  using tcl = new Tcl();
  const cycle = [1];
  cycle.push({ again: cycle });
  const refused = [
    [() => {}, "a function"],
    [Symbol(), "a symbol"],
    [new Date(), "Date"],
    [new Int32Array(1), "Int32Array"],
    [cycle, "contains itself"],
  ];
  for (const [value, name] of refused) assertThrows(() => tcl.call("list", ["fine", value]), TypeError, name);
  const shared = [1];
  assertEquals(tcl.call("list", [shared, shared]), [[[1], [1]]]);
});

Deno.test("nesting past 1,000 is a RangeError, both ways", () => {
  using tcl = new Tcl();
  assertEquals(JSON.stringify(tcl.setVar("x", nested(1000))), JSON.stringify(nested(1000)));
  assertThrows(() => tcl.setVar("x", nested(1001)), RangeError, "nested");
  tcl.eval("set x x; for {set i 0} {$i < 200000} {incr i} {set x [list $x]}");
  assertThrows(() => tcl.getVar("x"), RangeError, "nested");
  assertThrows(() => tcl.getVarAs("string", "x"), RangeError, "nested");
});

Deno.test("text that Tcl has used as a number, list or dict is kept", () => {
  using tcl = new Tcl();
  const uses = [
    ["expr {$x + 1}", ["007", "0x10", "1.10", "+1", " 1", "1e3", "-0", "0x10000000000000000000"]],
    ["llength $x", ["a  b", " a", "{a} b", '"a"', "a\nb", " "]],
    ["dict size $x", ["a 1 a 2", "a  1"]],
    ["if {$x} {}", ["yes", "true"]],
    ["catch {binary encode hex $x}", ["漢字"]],
  ];
  for (const [use, texts] of uses) {
    for (const text of texts) {
      tcl.setVar("x", text);
      tcl.eval(use);
      assertStrictEquals(tcl.getVar("x"), text);
    }
  }
});

Deno.test("text that is just what Tcl would print takes Tcl's type", () => {
  using tcl = new Tcl();
  const after = (text, use) => (tcl.setVar("x", text), tcl.eval(use), tcl.getVar("x"));
  assertStrictEquals(after("7", "expr {$x + 1}"), 7);
  assertStrictEquals(after("1.0", "expr {$x + 1}"), 1);
  assertEquals(after("word", "llength $x"), ["word"]);
  assertEquals(after("a {b c}", "dict size $x"), new Map([["a", "b c"]]));
  assertStrictEquals(tcl.setVar("x", []), "");
  assertStrictEquals(tcl.eval("lreplace {a} 0 0"), "");
});

Deno.test("a string is untouched by what equal strings were used for", () => {
  using tcl = new Tcl();
  for (let i = 0; i < 20; i++) {
    for (const text of ["set", "5", "a b"]) {
      tcl.call("llength", text);
      tcl.call("string", "is", "integer", text);
      assertStrictEquals(tcl.call("set", "x", text), text);
    }
  }
});

Deno.test("a script gives the same types however often it has run", () => {
  using tcl = new Tcl();
  for (let i = 0; i < 40; i++) {
    assertStrictEquals(tcl.eval("set x 5"), "5");
    assertStrictEquals(tcl.getVar("x"), "5");
    assertStrictEquals(tcl.eval("expr {$x + 5}"), 10);
    assertStrictEquals(tcl.eval("set l {a b}"), "a b");
    assertStrictEquals(tcl.eval("llength $l"), 2);
    assertStrictEquals(tcl.eval("set r [expr {6 * 7}]"), 42);
    assertStrictEquals(tcl.eval("llength $r"), 1);
  }
});

Deno.test("a compiled script sees a command that is redefined, and survives being dropped while it runs", () => {
  using tcl = new Tcl();
  let flood = false;
  tcl.register("flood", () => {
    for (let i = 0; flood && i < 1000; i++) tcl.eval(`set n ${i}`);
  });
  for (let i = 0; i < 30; i++) {
    tcl.eval(`proc answer {} {expr {${i}}}`);
    flood = i === 20;
    assertEquals(tcl.evalAs("number", "flood; answer"), i);
  }
});

Deno.test("a named type is what comes back, whatever Tcl holds", () => {
  using tcl = new Tcl();
  const read = (type, value) => tcl.callAs(type, "set", "x", value);
  assertStrictEquals(tcl.evalAs("string", "expr {1.0}"), "1.0");
  assertStrictEquals(read("string", [1, "a b"]), "1 {a b}");
  assertEquals(["42", " 0x10 ", "1e3", "-.5", "Inf", "NaN"].map((text) => read("number", text)), [
    42,
    16,
    1000,
    -0.5,
    Infinity,
    NaN,
  ]);
  assertEquals(["7", "0xff", 3].map((value) => read("bigint", value)), [7n, 255n, 3n]);
  assertEquals(["yes", "off", "TRUE", 2, "0", 0.5].map((value) => read("boolean", value)), [
    true,
    false,
    true,
    true,
    false,
    true,
  ]);
  assertEquals(read("bytes", "é\0"), Uint8Array.of(0xe9, 0));
  assertEquals(read({ list: "string" }, ""), []);
  assertEquals(read({ list: "string" }, "word"), ["word"]);
  assertEquals(read({ list: { list: "number" } }, "{1 2} {} 3"), [[1, 2], [], [3]]);
  assertEquals(read({ dict: { list: "boolean" } }, ["a", "1 0"]), new Map([["a", [true, false]]]));
  assertEquals(read({ list: "string" }, { a: 1 }), ["a", "1"]);
  assertEquals(tcl.callAs({ list: "number" }, "lsort", "-real", [2.5, 1]), [1, 2.5]);
});

Deno.test("a value that is not of the named type is an error that quotes it", () => {
  using tcl = new Tcl();
  const refused = [
    ["number", "abc", 'expected number but got "abc"'],
    ["number", "", 'expected number but got ""'],
    ["bigint", 1.5, 'expected integer but got "1.5"'],
    ["boolean", "maybe", '"maybe"'],
    ["bytes", "漢", "past U+00FF"],
    [{ list: "string" }, "{", "unmatched open brace"],
    [{ list: "number" }, "1 x", '"x"'],
    [{ dict: "string" }, "a", "missing value"],
  ];
  for (const [type, value, message] of refused) {
    assertThrows(() => tcl.callAs(type, "set", "x", value), TclError, message);
  }
  assertThrows(() => tcl.callAs("number", "set", "x", 2n ** 53n + 1n), RangeError, "rounded");
});

Deno.test("reading a value as a type does not change how it is read next", () => {
  using tcl = new Tcl();
  tcl.setVar("x", "1.5");
  for (const type of ["number", "boolean", "bytes", { list: "number" }]) assert(tcl.getVarAs(type, "x"));
  assertStrictEquals(tcl.getVar("x"), "1.5");
});
