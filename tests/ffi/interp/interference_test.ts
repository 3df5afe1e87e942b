// Arguments that run code in the middle of a call, scripts that break what we set up, and a stack that is full.

import { assertEquals, assertThrows } from "@std/assert";
import { height } from "../../../ffi/obj/ref_stack.ts";
import { Tcl, TclError } from "../../../mod.ts";
import { outputOf, projectUrl, runProgram } from "../../support/process.ts";

function arrayWithGetter(values, index, get) {
  return Object.defineProperty([...values], index, { get });
}

Deno.test("a getter that calls Tcl does not disturb the words before or after it", () => {
  using tcl = new Tcl();
  const many = Array.from({ length: 20_000 }, (_, i) => `other${i}`);
  const nosy = arrayWithGetter(["a", 0, 3], 1, () => {
    for (let i = 0; i < 20; i++) tcl.call("list", "first", i, ...many.slice(0, 600));
    return tcl.call("llength", many);
  });
  assertEquals(tcl.call("list", "first", 1, nosy, "last", 2), ["first", 1, ["a", 20_000, 3], "last", 2]);
  assertEquals(height(), 0);
});

Deno.test("a getter that closes the interpreter stops the call", () => {
  for (const use of [(tcl, value) => tcl.call("list", value), (tcl, value) => tcl.setVar("x", value)]) {
    const tcl = new Tcl();
    assertThrows(() => use(tcl, arrayWithGetter(["a", 0], 1, () => tcl.close())), Error, "it is closed");
  }
  assertEquals(height(), 0);
});

Deno.test("an array that changes, or lies about its length, is read within its bounds", () => {
  using tcl = new Tcl();
  const shrinking = arrayWithGetter([0, "b", "c"], 0, () => (shrinking.length = 1, "a"));
  assertEquals(tcl.call("set", "x", shrinking), ["a", "", ""]);
  const lying = (length) => new Proxy(["a"], { get: (array, key) => key === "length" ? length : array[key] });
  assertEquals(tcl.call("llength", lying(NaN)), 0);
  assertThrows(() => tcl.call("llength", lying(-1)), RangeError);
});

Deno.test("bytes that lie about their length, or are detached by a later word, are copied safely", () => {
  using tcl = new Tcl();
  class Lying extends Uint8Array {
    get length() {
      return 2 ** 27;
    }
  }
  assertEquals(tcl.call("string", "length", new Lying(3)), 3);
  const bytes = Uint8Array.of(1, 2, 3);
  const detaching = arrayWithGetter([0], 0, () => (bytes.buffer.transfer(), "x"));
  assertEquals(tcl.call("list", bytes, detaching, bytes), [Uint8Array.of(1, 2, 3), ["x"], new Uint8Array(0)]);
});

Deno.test("a getter that throws after -0 and other elements leaves -0 usable", () => {
  using tcl = new Tcl();
  const failing = arrayWithGetter([-0, "a", [1], 0], 3, () => tcl.call("error", "no"));
  for (let i = 0; i < 10; i++) assertThrows(() => tcl.call("list", failing), TclError, "no");
  assertEquals(tcl.callAs("string", "set", "x", [-0, "b"]), "-0 b");
});

const SABOTAGE = [
  "namespace delete ::denotk",
  "foreach name [info commands ::denotk::*] {rename $name {}}",
  "foreach name [info commands ::denotk::*] {rename $name $name.old; proc $name args {error replaced}}",
  "foreach name {js exit after vwait coroutine interp destroy wm winfo bind list} {rename $name {}}",
  "namespace delete ::tcl",
  "namespace delete ::",
  "interp delete {}",
  "rename . {}",
];

for (const script of SABOTAGE) {
  Deno.test(`the process survives a script that runs: ${script}`, async () => {
    // Tcl may print that its background errors have no handler left.
    const { code, stdout, stderr } = await runProgram(`
      tk.onError(() => {});
      const tcl = tk.interpreter();
      const button = tk.button("x", { command() {} });
      tk.main([button]).show();
      tcl.register("later", async () => 1);
      const waiting = tcl.evalAsync("after 20; later").catch(() => {});
      const uses = [
        () => tcl.eval(${JSON.stringify(script)}),
        () => button.invoke(),
        () => button.text = "y",
        () => { for (let i = 0; i < 20; i++) tcl.eval("expr {1 + 1}"); },
        () => Promise.race([tcl.evalAsync("later"), new Promise((resolve) => setTimeout(resolve, 60))]),
        () => button.destroy(),
      ];
      for (const use of uses) {
        try { await use(); } catch (error) { if (!(error instanceof Error)) throw error; }
      }
      tcl.close();
      await waiting;
      console.log(tk.main([tk.label("again")]).children[0].text);
      tk.exit();`);
    assertEquals([code, stdout], [0, "again\n"], stderr);
  });
}

Deno.test("a call at any depth of a full stack either works or throws, and the interpreter goes on", async () => {
  const output = await outputOf(`
    import { height } from "${projectUrl("ffi/obj/ref_stack.ts")}";
    const tcl = new Tcl();
    let runs = 0;
    tcl.register("leaf", () => void runs++);
    tcl.setVar("traced", 1);
    tcl.traceVar("traced", null, tk.Flags.TRACE_READS, () => void runs++);
    const seen = new Set();
    for (const use of [() => tcl.call("leaf", [1, "a"], 5), () => tcl.eval("leaf"), () => tcl.getVar("traced")]) {
      function dive() {
        let left = 1500;
        try { left = dive(); } catch {}
        if (left <= 0) return left;
        const before = runs;
        try {
          use();
          seen.add(runs > before ? "worked" : "was skipped");
        } catch (error) {
          seen.add(error.message.includes("call stack size") ? "threw" : error.message);
        }
        return left - 1;
      }
      for (const warmUp of [0, 20, 30_000]) {
        for (let i = 0; i < warmUp; i++) use();
        dive();
      }
    }
    console.log([...seen].sort().join(), await tcl.evalAsync("after 1; list served"), height());`);
  assertEquals(output, 'threw,worked [ "served" ] 0\n');
});
