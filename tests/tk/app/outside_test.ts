// What the rest of the machine can do to a program: its X server, signals, pipes, locales and keyboards.

import { assertEquals, assertMatch } from "@std/assert";
import * as tk from "../../../mod.ts";
import { outputOf, projectUrl, runProgram, startProgram } from "../../support/process.ts";
import { withOwnServer, xdotool } from "../../support/x11.ts";
import { lacksOnWindows } from "../../support/platform.ts";

const SHOWN = 'const win = tk.main([tk.label("x")]).show(); win.bind("<Expose>", () => console.log("ready"));';
const STATES = {
  "idle": SHOWN,
  "under a dialog": 'tk.messageBox({ message: "x" }); setTimeout(() => console.log("ready"), 200);',
};

for (const [state, source] of Object.entries(STATES)) {
  Deno.test(
    `when the X server goes away the program says so, unloads and fails: ${state}`,
    lacksOnWindows("X server"),
    () =>
      withOwnServer(async (display, kill) => {
        const program = startProgram(`addEventListener("unload", () => console.log("unloaded")); ${source}`, {
          env: { DISPLAY: display },
        });
        await program.printed("ready");
        kill();
        const { code, signal, stdout, stderr } = await program.result;
        assertEquals([code, signal, stdout.endsWith("unloaded\n")], [1, null, true], stderr);
        assertMatch(stderr, /X connection|X server/);
      }),
  );

  for (const signal of ["SIGINT", "SIGTERM"]) {
    Deno.test(
      `${signal} ends the program, or reaches its listener: ${state}`,
      lacksOnWindows("signals that another process can send"),
      async () => {
        const listener = `Deno.addSignalListener("${signal}", () => tk.exit(5));`;
        for (const [prelude, expected] of [["", signal], [listener, 5]]) {
          const program = startProgram(prelude + source);
          await program.printed("ready");
          program.child.kill(signal);
          const result = await program.result;
          assertEquals([result.signal ?? result.code, result.stderr], [expected, ""]);
        }
      },
    );
  }
}

Deno.test(
  "an unload listener can still read what was typed when the X server has gone",
  lacksOnWindows("X server"),
  () =>
    withOwnServer(async (display, kill) => {
      const source = `const text = tk.text({ current: "unsaved" });
      tk.main([text]).show().bind("<Expose>", () => console.log("ready"));
      addEventListener("unload", () => {
        tk.interpreter().eval("winfo pointerxy .; update");
        console.log(text.current);
      });`;
      const program = startProgram(source, { env: { DISPLAY: display } });
      await program.printed("ready");
      kill();
      const { code, stdout } = await program.result;
      assertEquals([code, stdout.split("\n").at(-2)], [1, "unsaved"]);
    }),
);

Deno.test("writing to a closed standard output is an ordinary error, also at exit", async () => {
  const source = `import { Tcl } from "${projectUrl("mod.ts")}";
    const tcl = new Tcl();
    await Deno.stdin.read(new Uint8Array(1));
    try { tcl.eval("puts line; flush stdout"); } catch (error) { console.error(error.errorCode[1]); }
    tcl.eval("catch {puts -nonewline unflushed}");`;
  const child = new Deno.Command(Deno.execPath(), {
    args: ["eval", "--no-config", source],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  await child.stdout.cancel();
  await child.stdin.close();
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["EPIPE\n", 0]);
});

Deno.test("exec and Deno.Command each get the status of their own child", lacksOnWindows("SIGCHLD"), async () => {
  using tcl = new tk.Tcl();
  const statuses = [];
  for (let i = 1; i <= 20; i++) {
    statuses.push(new Deno.Command("sh", { args: ["-c", `exit ${i}`] }).spawn().status);
    tcl.eval("exec true &");
    tcl.call("catch", ["exec", "sh", "-c", `exit ${100 + i}`]);
    assertEquals(tcl.evalAs("number", "lindex $errorCode 2"), 100 + i);
  }
  assertEquals((await Promise.all(statuses)).map(({ code }) => code), Array.from({ length: 20 }, (_, i) => i + 1));
});

const LOCALES = {
  "no locale": {},
  "a decimal comma": { LC_ALL: "de_DE.UTF-8" },
  "a missing locale": { LANG: "xx_YY" },
};

for (const [name, locale] of Object.entries(LOCALES)) {
  Deno.test(`numbers, file names and output are the same with ${name}`, async () => {
    const folder = await Deno.makeTempDir();
    await Deno.writeTextFile(`${folder}/é漢.txt`, "");
    const { DISPLAY, DENO_DIR, HOME } = Deno.env.toObject();
    const output = await outputOf(
      `
      const scale = tk.scale("", { from: 0, to: 2, resolution: 0.01 });
      const canvas = tk.canvas();
      tk.main([scale, canvas]);
      scale.current = 1.25;
      const tcl = tk.interpreter();
      const item = canvas.create("line", [0.5, 1.5, 2.5, 3.5], { width: 1.5 });
      console.log(scale.current, item.coords().join(" "), tcl.evalAs("string", "format {%.1f %s} 1.5 [expr {3 / 2.0}]"));
      tcl.eval("puts [glob *]");
      tk.exit();`,
      { clearEnv: true, env: { DISPLAY, ...DENO_DIR ? { DENO_DIR } : { HOME }, ...locale }, cwd: folder },
    )
      .finally(() => Deno.remove(folder, { recursive: true }));
    assertEquals(output, "1.25 0.5 1.5 2.5 3.5 1.5 1.5\né漢.txt\n");
  });
}

Deno.test(
  "an emoji that another program copied is pasted whole, in a form that Tcl can work on",
  lacksOnWindows("X11 selection"),
  async () => {
    const args = ["-quiet", "-selection", "clipboard"];
    const owner = new Deno.Command("xclip", { args, stdin: "piped", stderr: "null" }).spawn();
    try {
      await new Response("a😀b").body.pipeTo(owner.stdin);
      const output = await outputOf(`
      const fields = [tk.entry(""), tk.ttk.entry(""), tk.text("")];
      tk.main(fields);
      while (tk.clipboard.get() !== "a😀b") await new Promise((resolve) => setTimeout(resolve, 5));
      for (const field of fields) field.eventGenerate("<<Paste>>");
      const upper = tk.interpreter().call("apply", "w {string toupper [$w get]}", fields[0].path);
      console.log(...fields.map((field) => field.current), upper);`);
      assertEquals(output, "a😀b a😀b a😀b A😀B\n");
    } finally {
      owner.kill();
      await owner.status;
    }
  },
);

Deno.test("a typed emoji arrives whole, in the entry and in the event", async () => {
  const program = startProgram(
    `
    const entry = tk.entry("");
    const win = tk.main([entry]).show();
    const upper = () => tk.interpreter().call("apply", "w {string toupper [$w get]}", entry.path);
    let typed = "";
    entry.bind("<Key>", (event) => typed += event.char);
    entry.bind("<Return>", () => { console.log(entry.current, typed.trim(), upper()); win.destroy(); });
    entry.bind("<FocusIn>", () => console.log("ready"));
    entry.bind("<Expose>", () => entry.focus({ force: true }));`,
    { env: { LC_ALL: "C.UTF-8" } },
  );
  await program.printed("ready");
  await xdotool("key", "--delay", 300, "a", "U1F600", "b", "Return");
  const { stdout, stderr } = await program.result;
  assertMatch(stdout, /\na😀b a😀b A😀B\n$/, stderr);
});

Deno.test("a key event with the keycode 0, on which Tk would crash, is refused", async () => {
  const output = await outputOf(`
    import { ltk } from "${projectUrl("tk/ltk.ts")}";
    const entry = tk.entry("");
    tk.main([entry]).show();
    entry.focus({ force: true });
    ltk.update();
    const ways = [
      () => entry.eventGenerate("<Key>", { keycode: 0 }),
      () => ltk.event("generate", entry.path, "<Key>", { keycode: 0 }),
      () => ltk.event("generate", entry.path, "<Key>", "-keyc", "0x0"),
    ];
    for (const way of ways) try { way(); } catch (error) { console.log(error.name); }
    entry.eventGenerate("<Key>", { keysym: "0" });
    console.log(entry.current);
    tk.exit();`);
  assertEquals(output, "RangeError\nRangeError\nRangeError\n0\n");
});

Deno.test("what the X server refuses is reported, and the program goes on", lacksOnWindows("X server"), async () => {
  const output = await outputOf(`
    const refused = new Promise((resolve) => tk.onError(resolve));
    const label = tk.label("x".repeat(4000) + "\\n".repeat(3000), { layout: { x: 0, y: 0 } });
    tk.main([label], { width: 100, height: 100 }).show();
    console.log((await refused).message.includes("BadAlloc"));
    label.text = "small";
    label.updateLayout();
    console.log(label.text);
    tk.exit();`);
  assertEquals(output, "true\nsmall\n");
});

Deno.test("closing an interpreter whose frame has a cursor, and was never shown, is no X error", async () => {
  const output = await outputOf(`
    const own = new Tcl();
    own.eval("package require Tk; wm withdraw .; frame .f -cursor hand2");
    own.close();
    tk.main([tk.frame([], { cursor: "hand2" })]);
    tk.interpreter().close();
    tk.interpreter().eval("update; puts [winfo exists .]");`);
  assertEquals(output, "1\n");
});

Deno.test("closing an interpreter ends the wait that it is blocked in", async () => {
  const output = await outputOf(`
    const tcl = new Tcl();
    tcl.register("quit", () => tcl.close());
    try { tcl.eval("after 1 quit; vwait never"); } catch (error) { console.log(error.message); }`);
  assertEquals(output, "Cannot use the interpreter: it is closed\n");
});

Deno.test("an application that ends inside update or vwait prints nothing, and its script runs up to its next wait", async () => {
  const { code, stdout, stderr } = await runProgram(`
    tk.interpreter().eval("after idle {destroy .}; after idle {winfo children .}");
    tk.interpreter().call("update", "idletasks");
    tk.interpreter().eval("after 0 {destroy .}");
    tk.interpreter().call("update");
    tk.interpreter().eval("destroy .; puts bye");
    try { tk.interpreter().eval("after 1 {destroy .}; vwait never"); } catch (error) { console.log(error.message); }`);
  assertEquals([code, stderr], [0, ""]);
  assertMatch(stdout, /^bye\nCannot use the interpreter: the application has ended/);
});
