import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { decode, encodeInto } from "../../../ffi/obj/tcl_utf8.ts";
import { double, Tcl, TclError } from "../../../mod.ts";
import { anyText, forAll } from "../../support/properties.ts";

const edges = [31n, 32n, 53n, 63n, 64n, 128n]
  .flatMap((bits) => [-1n, 0n, 1n].flatMap((step) => [2n ** bits + step, -(2n ** bits) + step]));
const anyBigInt = fc.oneof(fc.constantFrom(...edges), fc.bigInt());
const anyNumber = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.constantFrom(-0, NaN, Infinity, -Infinity, ...edges.map(Number)),
);
const LEAVES = { string: anyText, number: anyNumber, bigint: anyBigInt, boolean: fc.boolean(), bytes: fc.uint8Array() };

const { type: anyType } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...Object.keys(LEAVES)),
    tie("type").map((list) => ({ list })),
    tie("type").map((dict) => ({ dict })),
  ),
}));

function valuesOf(type) {
  if (typeof type === "string") return LEAVES[type];
  if (type.list) return fc.array(valuesOf(type.list), { maxLength: 4 });
  return fc.array(fc.tuple(anyText, valuesOf(type.dict)), { maxLength: 4 }).map((entries) => new Map(entries));
}

const typedValue = anyType.chain((type) => fc.tuple(fc.constant(type), valuesOf(type)));

/** A form in which -0 differs from 0, and the order of a map's entries counts. */
function exact(value) {
  if (value instanceof Map) return { entries: exact([...value]) };
  return Array.isArray(value) ? value.map(exact) : Object.is(value, -0) ? "minus zero" : value;
}

/** Tcl prints some powers of two, such as 2^64, with a wrong last digit. */
function hasPowerOfTwo(value) {
  if (value instanceof Map || Array.isArray(value)) return [...value.values()].some(hasPowerOfTwo);
  return typeof value === "number" && !Number.isSafeInteger(value) &&
    2 ** Math.round(Math.log2(Math.abs(value))) === Math.abs(value) && Number.isFinite(value);
}

function assertSame(actual, expected) {
  assertEquals(exact(actual), exact(expected));
}

Deno.test("any value comes back under its named type, through a call, a variable and a function", async () => {
  using tcl = new Tcl();
  tcl.eval("proc identity value {set value}");
  await forAll(typedValue, ([type, value]) => {
    assertSame(tcl.callAs(type, "identity", value), value);
    tcl.setVar("x", value);
    assertSame(tcl.getVarAs(type, "x"), value);
    tcl.register("echo", (received) => (assertSame(received, value), received), { args: [type] });
    assertSame(tcl.evalAs(type, "echo $x"), value);
  });
});

Deno.test("any value comes back under its named type once Tcl has only its text", async () => {
  using tcl = new Tcl();
  await forAll(typedValue.filter(([, value]) => !hasPowerOfTwo(value)), ([type, value]) => {
    assertSame(tcl.callAs(type, "set", "x", tcl.callAs("string", "set", "x", value)), value);
  });
});

Deno.test("a double stays a double", async () => {
  using tcl = new Tcl();
  await forAll(fc.double({ noNaN: true }), (value) => assertSame(tcl.call("set", "x", double(value)), value));
});

Deno.test("any strings given to call are one word each, unchanged", async () => {
  using tcl = new Tcl();
  let received;
  tcl.register("take", (...words) => void (received = words));
  tcl.eval("proc count args {llength $args}");
  await forAll(fc.array(anyText), (words) => {
    tcl.call("take", ...words);
    assertEquals([received, tcl.call("count", ...words)], [words, words.length]);
  });
});

Deno.test("any string can name a command, a variable and an element", async () => {
  using tcl = new Tcl();
  await forAll(anyText.filter((name) => !/::|^:|\)$/.test(name)), (text) => {
    const name = `my${text}`;
    tcl.register(name, () => name);
    tcl.setVar(name, 1);
    tcl.setArray("table", text, 2);
    assertEquals(
      [tcl.call(name), tcl.call("set", name), tcl.callAs({ list: "string" }, "array", "get", "table")],
      [name, 1, [text, "2"]],
    );
    tcl.unregister(name);
    tcl.unsetVar(name);
    tcl.unsetVar("table");
  });
});

const USES = ["expr {$x + 1}", "incr x 0", "llength $x", "dict size $x", "string length $x", "binary scan $x a* _"]
  .concat("string is double $x", "if {$x} {}", "lindex {a b} $x", "format %d $x", "regexp -- $x a", "set $x");

Deno.test("however a script has used a string, what is read back has that text", async () => {
  using tcl = new Tcl();
  await forAll(fc.tuple(anyText, fc.array(fc.constantFrom(...USES), { maxLength: 3 })), ([text, uses]) => {
    tcl.call("set", "kept", text);
    for (const use of uses) tcl.call("apply", ["x", `catch {${use}}`], text);
    assertEquals(tcl.getVar("kept"), text, "an equal string was used, not this one");
    for (const use of uses) tcl.eval(`apply {x {catch {${use}}}} $kept`);
    assertEquals(tcl.getVarAs("string", "kept"), text);
    const value = tcl.getVar("kept");
    const same = typeof value === "number" && /[.e]/.test(text) ? double(value) : value;
    // A whole double inside a list arrives as an integer, as the docs say.
    if (!/\d\.0\b/.test(text)) assertEquals(tcl.callAs("string", "set", "y", same), text);
  });
});

Deno.test("a word that is sent again is never changed by, and never changes, the one sent before", async () => {
  using tcl = new Tcl();
  const word = fc.oneof(fc.constantFrom("1", "a b", "x", "set y 5"), fc.integer({ min: -2, max: 2 }));
  const use = fc.constantFrom("llength", "expr", "catch", "list");
  await forAll(fc.array(fc.tuple(fc.nat(11), word, use), { size: "medium" }), (steps) => {
    const model = new Map();
    for (const [slot, value, command] of steps) {
      tcl.call("set", `slot${slot}`, value);
      model.set(`slot${slot}`, value);
      try {
        tcl.call(command, value);
      } catch (error) {
        if (!(error instanceof TclError)) throw error;
      }
    }
    for (const [name, value] of model) assertEquals(tcl.getVar(name), value);
  });
});

Deno.test("the reader of Tcl's text reads both versions' forms", async () => {
  await forAll(fc.tuple(anyText, fc.boolean()), ([text, joinPairs]) => {
    const bytes = new Uint8Array(text.length * 3);
    const encoded = bytes.subarray(0, encodeInto(text, bytes, joinPairs));
    assert(!encoded.includes(0));
    assertEquals(decode(encoded), text);
  });
});

Deno.test("the reader of Tcl's text takes any bytes, and loses none of the ASCII among them", async () => {
  const byte = fc.oneof(fc.constantFrom(0x80, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xa0, 0xf0, 0xf4, 0x90, 0xff), fc.nat(255));
  await forAll(fc.array(byte.filter(Boolean)), (bytes) => {
    const units = decode(Uint8Array.from(bytes)).split("").map((unit) => unit.charCodeAt(0));
    assert(units.length <= bytes.length);
    assertEquals(units.filter((unit) => unit > 0 && unit < 0x80), bytes.filter((byte) => byte < 0x80));
  });
});

Deno.test("any text read as any type gives a value or an ordinary error", async () => {
  using tcl = new Tcl();
  await forAll(fc.tuple(anyText, anyType), ([text, type]) => {
    try {
      assert(tcl.callAs(type, "set", "x", text) !== undefined);
    } catch (error) {
      assert(error instanceof TclError || /would be rounded/.test(error.message), error.message);
    }
    assertEquals(tcl.getVar("x"), text);
  });
});
