// What a run under --watch leaves to the next, with no window. tests/desktop/watch_test.ts has the windows.

import { assertEquals } from "@std/assert";
import { projectUrl } from "../../support/process.ts";
import { until } from "../../support/wait.ts";

Deno.test("a run that ends without an unload has its timers and handlers freed by the next", async () => {
  const folder = Deno.makeTempDirSync();
  const [program, marker] = [`${folder}/app.js`, `${folder}/deleted`];
  const save = (body) =>
    Deno.writeTextFileSync(program, `import { Tcl } from "${projectUrl("mod.ts")}"; const tcl = new Tcl(); ${body}`);
  // Closing the transform's channel is the sign that the interpreter was deleted: only then is the file written.
  save(`
    tcl.register("say", (text) => console.log(text));
    tcl.call("apply", ["path", "zlib push gzip [open $path wb]"], ${JSON.stringify(marker)});
    tcl.eval("say first; after 500 {say stale; puts stale}");
    throw new Error("no unload");`);
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--watch", "--no-config", "--allow-ffi", program],
    env: { NO_COLOR: "1" },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const output = { stdout: "", stderr: "" };
  const collected = Object.keys(output).map(async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) output[name] += text;
  });
  try {
    await until(() => output.stderr.includes("no unload"), 60_000);
    const sizeBefore = Deno.statSync(marker).size;
    // Deno misses a save that comes just after a start.
    await until(() => {
      save('tcl.register("say", (text) => console.log(text)); await tcl.evalAsync("after 600; say second");');
      return until(() => output.stderr.includes("Restarting!"), 1000).catch(() => false);
    });
    await until(() => output.stdout.includes("second"), 60_000);
    assertEquals([...new Set(output.stdout.trim().split(/\s+/))], ["first", "second"]);
    assertEquals(Deno.statSync(marker).size > sizeBefore, true);
  } finally {
    child.kill("SIGKILL");
    await Promise.all([child.status, ...collected]);
    Deno.removeSync(folder, { recursive: true });
  }
});
