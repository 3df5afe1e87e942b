import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { interpOf } from "../../ffi/tcl.ts";
import { readInt } from "../../ffi/sys/memory.ts";
import { height } from "../../ffi/obj/ref_stack.ts";
import { LIBFFI_SYMBOLS, tclSymbols, TK_SYMBOLS } from "../../ffi/sys/symbols.ts";
import { Tcl } from "../../mod.ts";
import { outputOf, projectUrl, runProgram } from "../support/process.ts";

/** Makes each way into Tcl hot, then has a callback deoptimise it while it waits for the native call. */
const DEOPTIMISE = `
  const tcl = new Tcl();
  tcl.setVar("x", 0);
  let poke = () => {};
  tcl.register("poke", () => void poke());
  tcl.traceVar("x", null, tk.Flags.TRACE_READS | tk.Flags.TRACE_WRITES, () => void poke());
  const ways = ['tcl.eval("poke")', 'tcl.eval("poke; # " + i)', 'tcl.call("poke")', 'tcl.getVar("x")', 'tcl.setVar("x", 1)'];
  for (const way of ways) {
    const hot = new Function("tcl", "i", "try { return " + way + " } catch {}");
    poke = () => {};
    for (let i = 0; i < 60_000; i++) hot(tcl, i);
    %PrepareFunctionForOptimization(hot);
    hot(tcl, 0);
    %OptimizeFunctionOnNextCall(hot);
    hot(tcl, 0);
    poke = () => callers.forEach((caller) => %DeoptimizeFunction(caller));
    var callers = [hot, ...FUNCTIONS];
    hot(tcl, 0);
  }
  console.log("survived");`;

function deoptimise(prelude) {
  const url = (name) => JSON.stringify(new URL(`../../ffi/${name}.ts`, import.meta.url).href);
  const source = `${prelude}
    const { RawInterp } = await import(${url("interp/raw_interp")});
    const variables = await import(${url("interp/variables")});
    const methods = ({ prototype }) => Object.values(Object.getOwnPropertyDescriptors(prototype)).map(({ value }) => value);
    const FUNCTIONS = [...methods(RawInterp), ...methods(Tcl), ...Object.values(variables)].filter((f) => typeof f === "function");
    await eval(${JSON.stringify(`(async () => { ${DEOPTIMISE} })()`)});`;
  return runProgram(source, { flags: ["-A", "--v8-flags=--allow-natives-syntax,--no-concurrent-recompilation"] });
}

Deno.test("a callback that deoptimises its hot caller does not abort the process", async () => {
  const { stdout, stderr } = await deoptimise("");
  assertEquals(stdout, "survived\n", stderr);
});

Deno.test("the same program does abort without the guard on re-entrant symbols", async () => {
  const { stdout, stderr } = await deoptimise(`
    const { c, loadTcl } = await import("${projectUrl("ffi/sys/load.ts")}");
    const table = ${JSON.stringify({ Tcl_ObjGetVar2: tclSymbols(8).Tcl_ObjGetVar2 })};
    Object.assign(c, Deno.dlopen(loadTcl().path, table).symbols);`);
  assertEquals(stdout, "");
  assertStringIncludes(stderr, "Lazy deopt after a fast API call");
});

Deno.test("every symbol that runs scripts, traces or events is marked as re-entrant", () => {
  const runsScripts =
    /^Tcl_(NR)?Eval|Init$|DoOneEvent|ServiceAll|Obj[GS]etVar|UnsetVar|Delete(Interp|Command)|CreateCommand|Release|ffi_call/;
  const symbols = Object.entries({ ...tclSymbols(8), ...TK_SYMBOLS, ...LIBFFI_SYMBOLS }).filter(([name]) =>
    runsScripts.test(name)
  );
  assert(symbols.length > 10);
  assertEquals(symbols.filter(([, { reenters }]) => !reenters), []);
});

Deno.test("a callback that fails is never taken for one that succeeded", () => {
  using tcl = new Tcl();
  const hostile = new Proxy(
    {},
    {
      get: () => {
        throw new Error("get");
      },
      getPrototypeOf: () => {
        throw new Error("prototype");
      },
    },
  );
  tcl.register("fail", () => {
    throw hostile;
  });
  tcl.register("odd", () => hostile);
  assertEquals(tcl.evalAs("string", "list [catch fail] [catch odd]"), "1 1");
});

Deno.test("endless recursion through Tcl and JavaScript is an ordinary error", async () => {
  const output = await outputOf(`
    const tcl = new Tcl();
    tcl.register("again", () => tcl.eval("again"));
    try { tcl.eval("again"); } catch (error) { console.log(error.name, error.message, tcl.eval("expr 1")); }`);
  assertMatch(output, /^TclError .*endless recursion.* 1\n$/);
});

Deno.test("closing the last interpreter from a callback does not free the callback under it", async () => {
  const output = await outputOf(
    `
    for (let i = 0; i < 50; i++) {
      const tcl = new Tcl();
      tcl.register("quit", () => { tcl.close(); gc(); return "bye"; });
      if (tcl.call("quit") !== "bye") console.log("lost");
    }
    console.log("survived");`,
    { flags: ["--allow-ffi", "--v8-flags=--expose-gc"] },
  );
  assertEquals(output, "survived\n");
});

Deno.test("a conversion that fails half-way releases what it had taken", () => {
  using tcl = new Tcl();
  const interp = interpOf(tcl);
  // A short word's object is kept, so its references can be counted.
  const word = "counted";
  const obj = interp.use(() => (interp.execute("::tcl::string::cat", [word], 0), interp.result()));
  tcl.eval("list");
  const before = readInt(obj);
  assertThrows(() => interp.invoke("list", [word, [1, [2, { a: Symbol() }]]], "value"), TypeError);
  assertEquals([readInt(obj), height()], [before, 0]);
  assertThrows(() => interp.invoke("list", [word], "number"));
  tcl.eval("list");
  assertEquals([readInt(obj), height()], [before, 0]);
});

Deno.test("failed conversions do not add to the process's memory", async () => {
  const output = await outputOf(`
    const tcl = new Tcl();
    const big = "x".repeat(2 ** 20);
    const fail = () => { try { tcl.call("list", big, [big, { a: big, b: Symbol() }]); } catch { return; } };
    fail();
    const before = Deno.memoryUsage().rss;
    for (let i = 0; i < 300; i++) fail();
    console.log(Deno.memoryUsage().rss - before < 100 * 2 ** 20);`);
  assertEquals(output, "true\n");
});
