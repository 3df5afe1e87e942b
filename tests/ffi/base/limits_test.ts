import { assertEquals } from "@std/assert";
import { outputOf } from "../../support/process.ts";

/** Each is past a limit, in little memory. Without the limit it would fill the heap, or abort Tcl. */
const EXCESSES = {
  "a string of more than 256 MiB": 'tcl.call("list", "x".repeat(2 ** 28 + 1))',
  "bytes of more than 256 MiB": 'tcl.call("list", new Uint8Array(2 ** 28 + 1))',
  "one string many times over": 'tcl.call("list", Array(300).fill("x".repeat(2 ** 20)))',
  "a sparse array of 2^32 - 1 elements": 'tcl.call("list", Array(2 ** 32 - 1))',
  "more than 2^24 words": 'tcl.callt("list", Array(2 ** 24 + 1))',
  "an array that doubles at each of 40 levels":
    'let x = Array(2 ** 16); for (let i = 0; i < 40; i++) x = [x, x]; tcl.call("list", x)',
  "an iterator that never ends":
    'tcl.call("list", new (class extends Map { *[Symbol.iterator]() { for (;;) yield ["k", "x".repeat(2 ** 20)]; } })())',
  "a list that doubles at each of 40 levels, read as a value": "tcl.eval(DOUBLING)",
  "a list that doubles at each of 40 levels, read as text": 'tcl.evalAs("string", DOUBLING)',
  "a list nested 200,000 deep, read as text": 'tcl.evalAs("string", "set x a; time {set x [list $x b]} 200000; set x")',
  "a list nested 200,000 deep, as a function's argument":
    'tcl.eval("set x a; time {set x [list $x b]} 200000; js String $x")',
};

for (const [name, source] of Object.entries(EXCESSES)) {
  Deno.test(`past the limits is a RangeError: ${name}`, async () => {
    const output = await outputOf(
      `
      const tcl = new Tcl();
      const DOUBLING = "set x [string repeat x 1000000]; time {set x [list $x $x]} 40; set x";
      try { ${source}; } catch (error) { console.log((error.cause ?? error).name, tcl.eval("expr 7")); }`,
      {
        flags: ["--allow-ffi", "--v8-flags=--max-old-space-size=1024"],
      },
    );
    assertEquals(output, "RangeError 7\n");
  });
}

Deno.test("values just within the limits pass", async () => {
  const output = await outputOf(`
    const tcl = new Tcl();
    console.log(tcl.call("string", "length", new Uint8Array(2 ** 28)), tcl.call("llength", Array(2 ** 22).fill(1)));`);
  assertEquals(output, `${2 ** 28} ${2 ** 22}\n`);
});
