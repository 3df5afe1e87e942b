import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import * as tk from "../../../mod.ts";
import { answerDialog, click, drag, find, hover, waitFor } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { centreOf, xdotool } from "../../support/x11.ts";

for (const [name, kinds] of [["classic", tk], ["themed", tk.ttk]]) {
  tkTest(`click fires a ${name} button once, and not while it is disabled`, async () => {
    let count = 0;
    const button = kinds.button("Go", { command: () => count++ });
    tk.main([button]).show();
    await click(button);
    await click(button.path);
    assertEquals(count, 2);
    button.state = "disabled";
    await click(button);
    assertEquals(count, 2);
  });

  tkTest(`click toggles a ${name} checkbutton and chooses a radiobutton`, async () => {
    const check = kinds.checkbutton("On");
    const first = kinds.radiobutton("First");
    const second = kinds.radiobutton("Second", { master: first });
    tk.main([check, first, second]).show();
    await click(check);
    await click(second);
    assertEquals([check.current, first.current], [1, "Second"]);
    await click(check);
    assertEquals(check.current, 0);
  });

  tkTest(`click opens a ${name} menubutton's menus on the way to an entry`, async () => {
    const chosen = [];
    const deep = tk.menuentry("Deep", { command: () => chosen.push("deep") });
    const near = tk.menuentry("Near", { command: () => chosen.push("near") });
    const menu = tk.menu([near, tk.menuentry("More", { type: "cascade", menu: tk.menu([deep]) })]);
    tk.main([kinds.menubutton("Menu", { menu })]).show();
    for (const entry of [deep, near, deep]) await click(entry);
    assertEquals(chosen, ["deep", "near", "deep"]);
    assertEquals(menu.winfo.viewable(), false);
  });
}

tkTest("click refuses what is hidden, covered or destroyed, and it does not fire", async () => {
  let count = 0;
  const button = tk.button("Go", { command: () => count++ });
  const win = tk.main([button], { geometry: "200x100" });
  await assertRejects(() => click(button), Error, 'Cannot click the button "Go": it is not on the screen');
  win.show().remove(button);
  await assertRejects(() => click(button), Error, "it is not on the screen");
  win.add(button);
  win.add(tk.label("Lid"), { x: 0, y: 0, relwidth: 1, relheight: 1 });
  await assertRejects(() => click(button), Error, 'the label "Lid" covers it');
  button.destroy();
  await assertRejects(() => click(button), Error, "it has been destroyed");
  assertEquals(count, 0);
});

tkTest("click refuses what a dialog shuts out", async () => {
  let count = 0;
  const button = tk.button("Go", { command: () => count++ });
  tk.main([button]).show();
  const answer = tk.messageBox("Busy", "Wait");
  await assertRejects(() => click(button), Error, '"Busy" holds a grab');
  await answerDialog("OK");
  await answer;
  await click(button);
  assertEquals(count, 1);
});

tkTest("two clicks are no double click, unless count says so", async () => {
  const seen = [];
  const label = tk.label("Here");
  label.bind("<Button-1>", () => seen.push("single"));
  label.bind("<Double-Button-1>", () => seen.push("double"));
  tk.main([label]).show();
  await click(label);
  await click(label);
  await click(label, { count: 2 });
  assertEquals(seen, ["single", "single", "single", "double"]);
});

tkTest("click gives handlers its point, button and modifiers", async () => {
  const seen = [];
  const canvas = tk.canvas();
  canvas.bind("<Button>", (e) => seen.push([e.x, e.y, e.rootX - canvas.winfo.rootx(), e.button, e.shift, e.control]));
  tk.main([canvas], { geometry: "+30+40" }).show();
  await click(canvas, { at: [12, 34], button: 3, modifiers: ["Shift"] });
  assertEquals(seen, [[12, 34, 12, 3, true, false]]);
});

tkTest("a click that closes the application resolves", async () => {
  const win = tk.main([tk.button("Quit", { command: () => win.destroy() })]).show();
  await click(find(win, { text: "Quit" }));
  assert(win.destroyed);
});

tkTest("click goes through a menu bar, and a disabled entry does not fire", async ({ tcl }) => {
  const chosen = [];
  const entry = (label, options) => tk.menuentry(label, { command: () => chosen.push(label), ...options });
  const cascade = (label, entries) => tk.menuentry(label, { type: "cascade", menu: tk.menu(entries) });
  const menu = tk.menu([
    cascade("File", [entry("Open"), entry("Off", { state: "disabled" }), cascade("Recent", [entry("a.txt")])]),
    cascade("Edit", [entry("Copy")]),
  ]);
  const win = tk.main([], { menu, geometry: "300x200" }).show();
  for (const text of ["Open", "Off", "a.txt", "Copy"]) await click(find(win, { text }));
  assertEquals(chosen, ["Open", "a.txt", "Copy"]);
  assertEquals(tcl.evalAs("string", "grab current"), "");
});

tkTest("a pop-up menu's entry can be clicked only while it is open", async () => {
  let count = 0;
  const entry = tk.menuentry("Cut", { command: () => count++ });
  const menu = tk.menu([tk.menuentry("First"), entry]);
  const canvas = tk.canvas();
  canvas.bind("<Button-3>", ({ x, y }) => menu.popup(canvas, x, y));
  tk.main([canvas]).show();
  for (let i = 0; i < 2; i++) {
    await click(canvas, { button: 3 });
    await click(entry);
  }
  await assertRejects(() => click(entry), Error, "its menu is not open");
  assertEquals(count, 2);
});

tkTest("click finds a tab, a listbox item and a combobox's choice by their text", async () => {
  const list = tk.listbox(Array.from({ length: 100 }, (_, i) => `item ${i}`));
  const combobox = tk.ttk.combobox(["red", "green", "blue"]);
  const page = tk.frame([list, combobox], { layout: { text: "Second" } });
  const notebook = tk.ttk.notebook([tk.frame({ layout: { text: "First" } }), page]);
  tk.main([notebook]).show();
  await assertRejects(() => click(list), Error, "not on the screen");
  await click(notebook, { text: "Second" });
  await click(list, { text: "item 77" });
  assertEquals(list.curselection(), [77]);
  await click(combobox, { text: /^gr/ });
  assertEquals(combobox.current, "green");
  await assertRejects(() => click(list, { text: "item 100" }), Error, 'it shows no "item 100"');
  await assertRejects(() => click(combobox, { text: "pink" }), Error, 'it offers no "pink"');
});

tkTest("click opens a combobox that can be typed in, under the theme too", async () => {
  tk.theme("dark");
  const combobox = tk.ttk.combobox(["red", "green", "blue"]);
  tk.main([combobox]).show();
  for (const text of ["blue", "red"]) {
    await click(combobox, { text });
    assertEquals(combobox.current, text);
  }
});

tkTest("click finds a treeview's heading and row by their text", async () => {
  let sorted = 0;
  const tree = tk.ttk.treeview({ columns: ["size"] });
  tk.main([tree]).show();
  tree.heading("size", { text: "Size", command: () => sorted++ });
  for (let i = 0; i < 50; i++) tree.insert("", "end", { id: `r${i}`, text: `row ${i}`, values: [`${i} kB`] });
  await click(tree, { text: "Size" });
  await click(tree, { text: "row 40" });
  await click(tree, { text: "2 kB", modifiers: ["Control"] });
  assertEquals([sorted, tree.selection()], [1, ["r2", "r40"]]);
});

tkTest("click finds a word of a text", async () => {
  const text = tk.text(`${"filler\n".repeat(80)}one two three`);
  tk.main([text]).show();
  await click(text, { text: "two", count: 2 });
  assertEquals(text.get("sel.first", "sel.last"), "two");
});

tkTest("click scrolls to a widget that is out of view", async () => {
  const pressed = [];
  const buttons = Array.from({ length: 40 }, (_, i) => tk.button(`b${i}`, { command: () => pressed.push(i) }));
  tk.main([tk.scrolled(tk.frame(buttons))], { geometry: "200x150" }).show();
  await click(buttons[35]);
  await click(buttons[0]);
  assertEquals(pressed, [35, 0]);
});

tkTest("click hits a canvas item that is hollow, partly covered or scrolled away", async () => {
  const hits = [];
  const canvas = tk.canvas({ scrollregion: [0, 0, 2000, 2000] });
  const items = {
    buried: canvas.create("rectangle", [60, 60, 70, 70], { fill: "red" }),
    ring: canvas.create("oval", [150, 10, 250, 110]),
    under: canvas.create("rectangle", [10, 10, 110, 110], { fill: "red" }),
    over: canvas.create("rectangle", [30, 30, 90, 90], { fill: "blue" }),
    far: canvas.create("line", [1500, 1500, 1600, 1520]),
  };
  for (const [name, item] of Object.entries(items)) item.bind("<Button-1>", () => hits.push(name));
  tk.main([canvas]).show();
  for (const name of ["ring", "under", "far", "over"]) await click(items[name]);
  assertEquals(hits, ["ring", "under", "far", "over"]);
  await assertRejects(() => click(items.buried), Error, "hidden or covered");
});

tkTest("click keeps clear of the edge of an item above", async () => {
  const canvas = tk.canvas();
  const under = canvas.create("rectangle", [13, 27, 113, 77], { fill: "red", width: 0 });
  canvas.create("rectangle", [33, 47, 133, 97], { fill: "blue", width: 0 });
  tk.main([canvas]).show();
  await click(under);
  assertEquals(canvas.findWithtag("current").map(({ id }) => id), [under.id]);
});

tkTest("drag moves with the button down, by a distance or to a point", async () => {
  const seen = [];
  const canvas = tk.canvas();
  canvas.bind("<B1-Motion>", ({ x, y }) => seen.push([x, y]));
  canvas.bind("<ButtonRelease-1>", ({ x, y }) => seen.push(["up", x, y]));
  tk.main([canvas]).show();
  await drag(canvas, { at: [10, 10], by: [40, 80] });
  assertEquals(seen, [[20, 30], [30, 50], [40, 70], [50, 90], ["up", 50, 90]]);
  await drag(canvas, { at: [10, 10], to: [5, 6] });
  assertEquals(seen.at(-1), ["up", 5, 6]);
});

tkTest("hover enters a widget and leaves it for the next, wherever the real pointer was", async ({ tcl }) => {
  const [a, b] = [tk.ttk.button("a"), tk.ttk.button("b")];
  tk.main([a, b]).show();
  await waitFor(() => b.winfo.viewable());
  await xdotool("mousemove", ...centreOf(tcl, b.path));
  await waitFor(() => b.instate("active"));
  await hover(a);
  assertEquals([a.instate("active"), b.instate("active")], [true, false]);
  await hover(b);
  assertEquals([a.instate("active"), b.instate("active")], [false, true]);
});

tkTest("the mouse refuses bad arguments by name", async () => {
  const label = tk.label("x");
  tk.main([label]).show();
  await assertRejects(() => click(undefined), TypeError, "no widget or path");
  await assertRejects(() => click(".nope"), Error, "no such window");
  await assertRejects(() => click(label, { button: 9 }), RangeError, '"button"');
  await assertRejects(() => click(label, { buton: 1 }), TypeError, "buton");
  await assertRejects(() => click(label, { modifiers: ["Ctrl"] }), TypeError, "Control");
  await assertRejects(() => click(label, { at: [1] }), TypeError, "[x, y]");
  await assertRejects(() => drag(label, {}), TypeError, '"to" and "by"');
  const outside = await assertRejects(() => click(label, { at: [500, 1] }), Error, "is outside it");
  assertStringIncludes(outside.message, `label "x"  ${label.path}`);
});

for (const [name, kinds] of [["classic", tk], ["themed", tk.ttk]]) {
  tkTest(`a ${name} scrollbar pages at a click on its trough, and follows a drag of its slider`, async () => {
    const list = tk.listbox({ items: Array.from({ length: 50 }, (_, i) => `row ${i}`), height: 10 });
    const bar = kinds.scrollbar({ layout: { fill: "y" } });
    const win = tk.main([list, bar], { side: "left" }).show();
    tk.interpreter().call(bar.path, "configure", "-command", [list.path, "yview"]);
    tk.interpreter().call(list.path, "configure", "-yscrollcommand", [bar.path, "set"]);
    await hover(win);
    const height = bar.winfo.height();
    await drag(bar, { at: [7, 25], by: [0, height] });
    assertEquals(list.yview(), [0.8, 1]);
    await click(bar, { at: [7, 30] });
    assert(list.yview()[0] > 0.5 && list.yview()[0] < 0.7, `it shows ${list.yview()}`);
  });
}
