import { assertEquals, assertRejects, assertStrictEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { find, findAll, waitFor } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { projectUrl, runProgram } from "../../support/process.ts";

tkTest("find gives the object that has a text, a kind or both", () => {
  const [label, button, entry] = [tk.label("Save"), tk.ttk.button("Save"), tk.entry("typed")];
  const item = tk.menuentry("Quit");
  const win = tk.main([label, tk.frame([button, entry])], { title: "Title", menu: tk.menu([item]) }).show();
  assertStrictEquals(find(win, { text: "Save", kind: "ttk.button" }), button);
  assertStrictEquals(find(win, { kind: "label" }), label);
  assertStrictEquals(find(win, { text: /yp/g }), entry);
  assertStrictEquals(find(".", { text: "Quit" }), item);
  assertStrictEquals(find(win, { text: "Title" }), win);
  assertEquals(findAll(win, { text: "Save" }).map(({ kind }) => kind), ["label", "ttk.button"]);
  assertEquals([find(win, { kind: "main" }), find(win, { kind: "menu" })], [win, win.menu]);
  assertEquals(findAll(button.parentWidget, { kind: "label" }), []);
});

tkTest("find sees widgets that Tcl made", ({ tcl }) => {
  tcl.eval("pack [ttk::button .raw -text Raw]; menu .m -tearoff 1; .m add command -label Item");
  assertEquals(find(".", { text: "Raw" }).path, ".raw");
  assertEquals(find(".", { kind: "menuentry" }).label, "Item");
});

tkTest("among several, find takes the one on the screen, and else refuses", async () => {
  const [a, b] = [tk.label("same"), tk.label("same")];
  const win = tk.main([a, b]).show();
  await waitFor(() => a.winfo.viewable());
  assertThrows(() => find(win, { text: "same" }), Error, "2 fit");
  win.remove(a);
  assertStrictEquals(find(win, { text: "same" }), b);
});

tkTest("a failure shows the widget tree", async () => {
  const off = tk.ttk.button("Off", { state: "disabled" });
  const [list, gone] = [tk.listbox(["a"]), tk.label("Gone")];
  const row = tk.frame([off, list]);
  const win = tk.main([row, gone], { title: "App" }).show();
  win.remove(gone);
  await waitFor(() => list.winfo.viewable());
  const { message } = assertThrows(() => find(win, { text: "On" }));
  assertEquals(message.replace(" (focus)", "").split("\n"), [
    'Cannot find { text: "On" }: nothing fits',
    "",
    "Widgets:",
    '  main "App"  .',
    `    frame  ${row.path}`,
    `      ttk.button "Off" (disabled)  ${off.path}`,
    `      listbox  ${list.path}`,
    '        item "a"',
    `    label "Gone" (hidden)  ${gone.path}`,
    "",
  ]);
});

tkTest("find refuses a query that can fit nothing", () => {
  const win = tk.main([]);
  assertThrows(() => find(win, { kind: "buton" }), TypeError, "buton");
  assertThrows(() => find(win, { label: "x" }), TypeError, "label");
  assertThrows(() => find(win, { text: 3 }), TypeError, "string or a RegExp");
});

tkTest("waitFor gives the first truthy result, and tries again after a throw", async () => {
  const win = tk.main([]).show();
  const label = tk.label("Done");
  setTimeout(() => win.add(label), 30);
  assertStrictEquals(await waitFor(() => find(win, { text: "Done" })), label);
  assertEquals(await waitFor(() => Promise.resolve(7)), 7);
});

tkTest("waitFor fails with the condition, its last error and one tree", async () => {
  const win = tk.main([tk.label("Here")]).show();
  const { message } = await assertRejects(() => waitFor(() => find(win, { text: "There" }), { timeout: 20 }));
  assertStringIncludes(message, "Waited 20 ms for ");
  assertStringIncludes(message, 'It last threw: Cannot find { text: "There" }');
  assertEquals(message.split('label "Here"').length, 2);
});

Deno.test("waitFor needs no window, and gives up on a condition that never settles", async () => {
  await assertRejects(() => waitFor(() => new Promise(() => {}), { timeout: 20 }), Error, "No window is open");
  await assertRejects(() => waitFor(() => true, { timeout: "1" }), TypeError, '"timeout"');
});

Deno.test("a handler's error fails the step, and opens no error box", async () => {
  const { code, stdout } = await runProgram(`
    import { click, findAll } from "${projectUrl("tk/testing.ts")}";
    const sync = tk.button("a", { command() { throw new Error("at once"); } });
    const later = tk.button("b", { async command() { await null; throw new Error("later"); } });
    const win = tk.main([sync, later]).show();
    for (const button of [sync, later]) await click(button).catch((error) => console.log(error.cause.message));
    console.log(findAll(win, { kind: "toplevel" }).length);
    win.destroy();
  `);
  assertEquals(code, 0);
  assertEquals(stdout, "at once\nlater\n0\n");
});
