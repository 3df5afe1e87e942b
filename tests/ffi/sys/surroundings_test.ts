// A process with many open files, an old Deno, and a Tcl without threads.

import { assertEquals, assertMatch } from "@std/assert";
import { loadTcl } from "../../../ffi/sys/load.ts";
import { outputOf, projectUrl } from "../../support/process.ts";

const LINUX = { ignore: Deno.build.os !== "linux" };
const ALL = { flags: ["-A"] };
const tcl9 = loadTcl().series === "9.0";
const FILL = 'const held = Array.from({ length: 1100 }, () => Deno.openSync("/dev/null"));';

/** Source that prints what `body` posts from a Worker. */
const inWorker = (body) => `
  const source = ${
    JSON.stringify(`import * as tk from "${projectUrl("mod.ts")}";
    try { postMessage(await (async () => { ${body} })()); } catch (error) { postMessage(error.message); } close();`)
  };
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })), { type: "module" });
  console.log(await new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data)));`;

Deno.test("with 1,100 files open, a window shows, and pipes and programs are waited on", LINUX, async () => {
  const output = await outputOf(
    `${FILL}
    const win = tk.main([tk.label("x")]).show();
    await new Promise((resolve) => win.bind("<Expose>", resolve));
    const tcl = tk.interpreter();
    for (let i = 0; i < 30; i++) {
      held.push(Deno.openSync("/dev/null"));
      await tcl.evalAsync(\`
        lassign [chan pipe] in out; fileevent $in readable {set got [gets $in]}; puts $out a; close $out; vwait got; close $in
        set in [open {|echo b}]; fileevent $in readable {append got [gets $in]}; vwait got; close $in; after 1\`);
    }
    console.log(tcl.getVar("got"));
    win.destroy();`,
    ALL,
  );
  assertEquals(output, "ab\n");
});

Deno.test("files that are opened between an interpreter's start and its first wait do no harm", LINUX, async () => {
  const source = `const tcl = new Tcl(); ${FILL} console.log(tcl.eval("after 1 {set x 1}; vwait x; set x"));`;
  assertEquals(await outputOf(source, ALL), "1\n");
});

Deno.test(
  "a channel that Tcl 8.6 cannot wait on can be used, and each way to wait on it is an error",
  LINUX,
  async () => {
    const waits = [
      "fileevent $in readable list",
      "chan event $out writable list",
      "fcopy $in stdout -command list",
      "chan configure $out -blocking false",
      "socket -server list -myaddr 127.0.0.1 0",
    ];
    const output = await outputOf(
      `const tcl = new Tcl();
    tcl.eval("time {lassign [chan pipe] in out} 600");
    console.log(tcl.eval("puts $out text; flush $out; gets $in"));
    for (const wait of ${JSON.stringify(waits)}) {
      try { tcl.eval(wait); console.log("done"); } catch (error) { console.log(error.errorCode[1]); }
    }`,
      ALL,
    );
    assertEquals(output, `text\n${(tcl9 ? "done\n" : "EMFILE\n").repeat(waits.length)}`);
  },
);

Deno.test("a Worker that finds no low descriptor for Tcl 8.6 gets an error, or what needs none", LINUX, async () => {
  const script = 'return await new tk.Tcl().evalAsync("after 1; list ran")';
  const [alone, second, window] = await Promise.all([
    outputOf(FILL + inWorker(script), ALL),
    outputOf(`new Tcl(); ${FILL} ${inWorker(script)}`, ALL),
    outputOf(`new Tcl(); ${FILL} ${inWorker('tk.main([]).show().destroy(); return "ran"')}`, ALL),
  ]);
  assertMatch(alone, tcl9 ? /ran/ : /^Cannot start Tcl: the process has too many open files/);
  assertMatch(second, /ran/);
  // Deno may have closed a low one of its own meanwhile.
  assertMatch(window, tcl9 ? /ran/ : /ran|^Cannot open a window: the process has too many open files/);
});

Deno.test("a Deno older than 2.5 is refused by name", async () => {
  const source = `
    for (const deno of ["1.46.3", "2.4.4", "2.10.0"]) {
      Object.defineProperty(Deno, "version", { value: { deno }, configurable: true });
      try { new Tcl(); console.log("fine"); } catch (error) { console.log(error.message.split(".  ")[0]); }
    }`;
  assertMatch(await outputOf(source), /this is Deno 1\.46\.3, and 2\.5 or later.*\n.*this is Deno 2\.4\.4.*\nfine\n$/);
});

Deno.test("a Tcl without threads serves one thread, and refuses a second", LINUX, async () => {
  // Such a Tcl gives 0 as the id of any thread, as sched_yield does.
  const unthreaded = `
    const { dlopen } = Deno;
    const id = "Tcl_GetCurrentThread";
    Deno.dlopen = (path, symbols) =>
      dlopen(path, id in symbols ? { ...symbols, [id]: { ...symbols[id], name: "sched_yield" } } : symbols);`;
  const source = `${unthreaded} console.log(await new Tcl().evalAsync("after 1; list first"));
    ${inWorker(`${unthreaded} new tk.Tcl(); return "started";`)}`;
  assertMatch(
    await outputOf(source, ALL),
    /first.*\nCannot start Tcl in a second thread: .* was built without threads/,
  );
});

Deno.test("a channel that is written in Tcl, and so has no descriptor, can be waited on", async () => {
  const script = `
    proc driver {method args} {if {$method eq "initialize"} {list initialize finalize watch read}}
    set channel [chan create read driver]
    fconfigure $channel -blocking 0
    fileevent $channel readable list
    close $channel
    puts closed`;
  assertEquals(await outputOf(`new Tcl().eval(${JSON.stringify(script)});`), "closed\n");
});
