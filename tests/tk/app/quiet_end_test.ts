import { assertEquals, assertStringIncludes } from "@std/assert";
import { outputOf, projectUrl, runProgram } from "../../support/process.ts";

/** A window that is closed from outside the program's own code, as the user would close it. */
const CLOSING = `
  addEventListener("unload", () => console.log("unloaded"));
  const label = tk.label("x"), canvas = tk.canvas();
  const win = tk.main([label, canvas]).show();
  const tcl = tk.interpreter();
  tcl.eval("after 20 {destroy .}");`;

const QUIET = {
  "an interval that writes to a label": 'setInterval(() => label.text = "y", 1);',
  "an async loop": "for (;;) await new Promise((resolve) => setTimeout(resolve, label.text.length));",
  "an item of a canvas": 'const line = canvas.create("line", [0, 0, 9, 9]); setInterval(() => line.width = 2, 1);',
  "work that starts another application first": "setInterval(() => label.font = tk.font({ size: 9 }), 1);",
  "the interpreter": 'setInterval(() => tcl.eval("list"), 1);',
  "a script that waits": 'setInterval(() => {}, 1000); await tcl.evalAsync("vwait forever");',
  "work that a widget's signal cancels": `import { setTimeout as sleep } from "node:timers/promises";
    await sleep(60_000, 0, { signal: label.signal });`,
  "ltk": `import { ltk } from "${
    projectUrl("tk/ltk.ts")
  }"; setInterval(() => ltk.wm("title", ".", "y"), 1); ltk.update();`,
};

for (const [what, source] of Object.entries(QUIET)) {
  Deno.test(`closing the main window ends the program quietly under ${what}`, async () => {
    assertEquals(await outputOf(CLOSING + source), "unloaded\n");
  });
}

const LOUD = {
  "another error after the end": ['await win.tkwait(); throw new Error("mine");', "mine"],
  "an error that only has that use as its cause": [
    'await win.tkwait(); try { label.text; } catch (cause) { throw new Error("mine", { cause }); }',
    "mine",
  ],
  "a closed interpreter of the program's own": [
    'await win.tkwait(); const own = new Tcl(); own.close(); own.eval("");',
    "closed",
  ],
  "a destroyed widget while the application lives": ["label.destroy(); label.text;", "has been destroyed"],
  "the same, when the window goes before the error is seen": [
    "label.destroy(); try { label.text; } finally { win.destroy(); }",
    "has been destroyed",
  ],
  "an old widget while a new window shows": [
    'await win.tkwait(); tk.main([]).show(); await tk.interpreter().evalAsync("after 20"); label.text;',
    "has been destroyed",
  ],
};

for (const [what, [source, message]] of Object.entries(LOUD)) {
  Deno.test(`the program still fails on ${what}`, async () => {
    const { code, stderr } = await runProgram(CLOSING + source);
    assertEquals(code, 1);
    assertStringIncludes(stderr, message);
  });
}

Deno.test("a program that catches the error itself goes on", async () => {
  const source = `${CLOSING}
    addEventListener("error", (event) => event.preventDefault());
    await win.tkwait();
    setTimeout(() => label.text);
    setTimeout(() => console.log("on"), 10);`;
  assertEquals(await outputOf(source), "on\nunloaded\n");
});

Deno.test("a handler that its widget's signal cancels reports nothing", async () => {
  const source = `import { setTimeout as sleep } from "node:timers/promises";
    const button = tk.button("x", { command: () => sleep(60_000, 0, { signal: button.signal }) });
    const win = tk.main([button]).show();
    button.invoke();
    button.destroy();
    await sleep(10);
    win.destroy();`;
  assertEquals(await outputOf(source), "");
});
