import { assertEquals } from "@std/assert";
import { Tcl } from "../../../mod.ts";
import { outputOf } from "../../support/process.ts";

for (const [kind, options] of [["full Tcl", {}], ["a sandbox", { permissions: "none" }]]) {
  Deno.test(`info frame and switch work however ${kind} is entered`, async () => {
    const output = await outputOf(`
      using tcl = new Tcl(${JSON.stringify(options)});
      tcl.eval(\`
        proc all {} {for {set i [info frame]} {$i > 0} {incr i -1} {info frame $i}; return ok}
        proc last {} {tailcall info frame}
        coroutine resumed apply {{} {yield; while 1 {yield [all]}}}
        interp alias {} aliased {} info frame\`);
      const commands = [["info", "frame"], ["info", "frame", 1], ["switch", "a", "a all"], ["all"], ["last"],
        ["resumed"], ["aliased"], ["coroutine", "made", "all"]];
      const results = [];
      for (const words of commands) {
        results.push(tcl.callAs("string", ...words));
        await tcl.callAsync(words);
        await tcl.evalAsync("after 1; " + tcl.callAs("string", "list", ...words));
      }
      console.log(results.join());`);
    assertEquals(output, "1,type eval line 1 cmd {},ok,ok,1,ok,1,ok\n");
  });
}

Deno.test("a script is the outermost frame, also once it is compiled", () => {
  using tcl = new Tcl();
  for (let i = 0; i < 20; i++) assertEquals(tcl.eval("info frame"), 1);
});

Deno.test("under evalFile, frames have the file and its lines, in any encoding and on every run", () => {
  const path = Deno.makeTempFileSync({ suffix: ".tcl" });
  try {
    const script = "\r\n\r\nproc where {} {info frame 0}\r\nlist [where] [info frame 0]";
    const bigEndian = Uint8Array.from(
      `\ufeff${script}`.split("").flatMap((c) => [c.charCodeAt(0) >> 8, c.charCodeAt(0)]),
    );
    using tcl = new Tcl();
    for (const bytes of [bigEndian, ...Array(10).fill(new TextEncoder().encode(script))]) {
      Deno.writeFileSync(path, bytes);
      tcl.setVar("frames", tcl.evalFile(path));
      const places = tcl.getVarAs({ list: { dict: "string" } }, "frames").map((at) => [at.get("file"), at.get("line")]);
      const file = tcl.callAs("string", "file", "normalize", path);
      assertEquals(places, [[file, "3"], [file, "4"]]);
    }
    assertEquals(tcl.eval("dict get [info frame 0] type"), "eval");
  } finally {
    Deno.removeSync(path);
  }
});

Deno.test("a script has the variables that tclsh gives one with no arguments", () => {
  using tcl = new Tcl();
  assertEquals(tcl.evalAs("string", "list $argv0 $argv $argc $tcl_interactive"), "denotk {} 0 0");
});
