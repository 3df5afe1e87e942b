import { assertEquals } from "@std/assert";
import { outputOf } from "../../support/process.ts";

/** Prints what comes of each way that an evaluation can end, at the top and nested. */
const OUTCOMES = `
  const tcl = new Tcl();
  const outcome = (use) => { try { return use(); } catch (error) { return [error.message, error.errorCode]; } };
  const scripts = ["expr 7", "error no", "return 8", "break", "return -code 9", "info level"];
  const all = () => scripts.flatMap((script) => [0, tk.Flags.EVAL_GLOBAL].flatMap((flags) => [
    outcome(() => tcl.call(flags, ...script.split(" "))),
    Array.from({ length: 10 }, () => outcome(() => tcl.eval(flags, script))).at(-1),
  ]));
  tcl.register("nested", () => JSON.stringify([all(), tcl.call("llength", Array(10_000).fill(1))]));
  tcl.eval("proc inside {} nested");
  console.log(JSON.stringify(all()), tcl.call("inside"), tcl.callt("list", Array(10_000).fill(1)).length);`;

function hasLibffi() {
  try {
    Deno.dlopen("libffi.so.8", {}).close();
    return Deno.build.target === "x86_64-unknown-linux-gnu";
  } catch {
    return false;
  }
}

Deno.test("calls through libffi end just as direct ones do (needs libffi)", { ignore: !hasLibffi() }, async () => {
  const relayed = await outputOf(`
    const { dlopen } = Deno;
    let compiled = false;
    Deno.dlopen = (path, symbols) => (compiled ||= Boolean(symbols.ffi_call?.parameters), dlopen(path, symbols));
    using warm = new Tcl();
    for (let i = 0; i < 20_000; i++) warm.call("incr", "x");
    console.log(compiled);
    ${OUTCOMES}`);
  assertEquals(relayed, `true\n${await outputOf(OUTCOMES)}`);
});

Deno.test("where libffi cannot be loaded, calls go on directly", async () => {
  const output = await outputOf(`
    const { dlopen } = Deno;
    let refused = false;
    Deno.dlopen = (path, symbols) => dlopen(path.startsWith("libffi") ? (refused = true, "no such library") : path, symbols);
    const tcl = new Tcl();
    for (let i = 0; i < 20_000; i++) tcl.call("incr", "x");
    console.log(tcl.getVar("x"), refused);`);
  assertEquals(output, `20000 ${Deno.build.target === "x86_64-unknown-linux-gnu"}\n`);
});
