import { assert, assertEquals, assertGreater } from "@std/assert";
import * as tk from "../../mod.ts";
import { until } from "../support/wait.ts";
import { photograph } from "../tk/theme/support.ts";
import { desktopTest } from "./harness.ts";
import { activated, becomes, boxOf, clickOn, input, keys, pointAt } from "./tools.ts";

const { ttk } = tk;
const [UP, DOWN] = [{ button: 4 }, { button: 5 }];
const rows = (count) => Array.from({ length: count }, (_, i) => ttk.label(`row ${i}`));
const viewOf = (box) => box.children.find(({ kind }) => kind === "canvas");
const show = (box) => activated(tk.main([box], { geometry: "300x300+50+50" }).show());

function isInView(widget, box) {
  const [inner, outer] = [boxOf(widget), boxOf(viewOf(box))];
  return widget.winfo.viewable() && inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
}

desktopTest("the view follows content that grows, shrinks, widens and empties", async () => {
  const all = rows(100);
  const frame = ttk.frame(all);
  const box = tk.scrolled(frame);
  const view = viewOf(box);
  await show(box);
  view.yview("moveto", 1);
  await until(() => isInView(all[99], box));
  for (const row of all.splice(3)) row.destroy();
  await becomes(() => [view.yview(), isInView(all[0], box)], [[0, 1], true]);
  all[0].text = "wide ".repeat(30);
  await becomes(() => view.winfo.reqwidth(), all[0].winfo.reqwidth());
  frame.add(rows(50));
  await until(() => view.yview()[1] < 0.5);
  frame.visible = false;
  await becomes(() => [view.yview(), all[0].winfo.viewable()], [[0, 1], false]);
  frame.visible = true;
  await until(() => view.yview()[1] < 0.5 && isInView(all[0], box));
  for (const row of frame.children) row.destroy();
  await becomes(() => view.yview(), [0, 1]);
});

/** Blocks of 1,000 pixels, each in a colour that tells its number. The first is narrow, so that strays would show. */
const blocks = (first, count) =>
  Array.from(
    { length: count },
    (_, i) => tk.frame({ width: 20 + first + i, height: 1000, background: tint(first + i) }),
  );
const tint = (number) => `#${(0x800000 + number).toString(16)}`;

const LONG = {
  packed: (all) => ttk.frame(all),
  "in a grid": (all) => tk.frame(all.map((block) => [block])),
  nested: (all) => ttk.frame([all[0], ttk.frame([ttk.frame(all.slice(1, 80))]), all[80], tk.frame(all.slice(81))]),
};

for (const [name, arrange] of Object.entries(LONG)) {
  desktopTest(`content of 150,000 pixels shows the right part wherever it is scrolled: ${name}`, async ({ tcl }) => {
    const all = blocks(0, 150);
    const box = tk.scrolled(arrange(all));
    const view = viewOf(box);
    await show(box);
    const shown = async () => (await photograph(tcl, view.path)).colors.filter((color) => color.startsWith("#8000"));
    async function check(numbers) {
      await becomes(() => view.scrollregion[3], all.length * 1000);
      for (const number of numbers) {
        view.yview("moveto", (number + 0.3) / all.length);
        await becomes(shown, [tint(number)]);
      }
    }
    await check([0, 149, 33, 66, 79, 80, 81, 131, 1]);
    view.yview("moveto", 100.3 / 150);
    tk.theme("dark");
    await becomes(shown, [tint(100)]);
    view.yview("moveto", 1);
    await becomes(shown, [tint(149)]);
    for (const block of all.splice(90)) block.destroy();
    await becomes(shown, [tint(89)]);
    await check([5, 85]);
    for (const block of all.splice(2)) block.destroy();
    await becomes(shown, [tint(1)]);
  });
}

desktopTest("content that grows past the limit, across too, keeps its place and takes clicks", async () => {
  const frame = ttk.frame([tk.frame({ width: 1000, height: 50 })], { side: "left" });
  const box = tk.scrolled(frame, { bars: "x" });
  await show(box);
  viewOf(box).xview("moveto", 0.5);
  let clicks = 0;
  const last = ttk.button("Last", { command: () => clicks++ });
  frame.add([...Array.from({ length: 70 }, () => tk.frame({ width: 1000 })), last]);
  await becomes(() => viewOf(box).scrollregion[2], 71_000 + last.winfo.reqwidth());
  assertEquals(viewOf(box).canvasx(0), 500);
  viewOf(box).xview("moveto", 1);
  await until(() => last.winfo.viewable() && last.winfo.rootx() < 400);
  await clickOn(last);
  await becomes(() => clicks, 1);
});

desktopTest("the wheel moves the innermost thing that can move, and only that", async () => {
  const innerRows = rows(30);
  const inner = tk.scrolled(ttk.frame(innerRows));
  viewOf(inner).height = 60;
  const [list, short] = [30, 1].map((length) => tk.listbox(Array.from({ length }, String), { height: 2 }));
  const drawing = tk.canvas({ height: 40, scrollregion: [0, 0, 100, 900] });
  const outer = tk.scrolled(ttk.frame([inner, list, short, tk.scrolled(drawing), ...rows(60)]));
  await show(outer);
  const views = { inner: viewOf(inner), outer: viewOf(outer), list, drawing };
  async function moves(target, turn, expected) {
    const before = Object.values(views).map((view) => view.yview()[0]);
    await clickOn(target, turn);
    await becomes(() => Object.keys(views).filter((name, i) => views[name].yview()[0] !== before[i]), expected);
    views.outer.yview("moveto", 0);
    await input("sleep", 0);
  }
  await moves(innerRows[1], DOWN, ["inner"]);
  await moves(inner.children.find(({ kind }) => kind === "ttk.scrollbar"), DOWN, ["inner"]);
  await moves(list, DOWN, ["list"]);
  await moves(drawing, DOWN, ["drawing"]);
  await moves(short, DOWN, ["outer"]);
  for (const name of ["inner", "list"]) {
    views[name].yview("moveto", 1);
    await moves(views[name], DOWN, ["outer"]);
    await moves(views[name], UP, [name]);
  }
  let zoomed = 0;
  drawing.bind("<MouseWheel>", () => zoomed++);
  await moves(drawing, DOWN, []);
  assertEquals(zoomed, 1);
});

desktopTest("the wheel changes no value in passing, and still does outside a scrolled frame", async () => {
  const values = ["a", "b", "c"];
  const [choice, outside] = [0, 1].map(() => ttk.combobox({ values, current: "b" }));
  const number = ttk.spinbox({ from: 0, to: 9, current: 5 });
  const tabs = ttk.notebook(values.map((text) => ttk.frame({ layout: { text } })));
  const box = tk.scrolled(ttk.frame([choice, number, tabs, ...rows(60)]));
  await activated(tk.main([outside, box], { geometry: "300x300+50+50" }).show());
  const read = () => [choice.current, String(number.current), tabs.index("current")];
  for (const widget of [choice, number, tabs]) {
    await clickOn(widget, DOWN);
    await until(() => viewOf(box).yview()[0] > 0);
    assertEquals(read(), ["b", "5", 0]);
    viewOf(box).yview("moveto", 0);
    await pointAt(outside);
  }
  await clickOn(outside, DOWN);
  await becomes(() => outside.current, "c");
});

desktopTest("parts of a notch add up, and a touchpad moves by pixels", async ({ app, tcl }) => {
  const all = rows(100);
  const box = tk.scrolled(ttk.frame(all));
  await show(box);
  const offsetAfter = (
    event,
    delta,
  ) => (tcl.call("event", "generate", all[0].path, event, "-delta", delta), viewOf(box).canvasy(0));
  assertEquals(offsetAfter("<MouseWheel>", -60), 0);
  const notch = offsetAfter("<MouseWheel>", -60);
  assertGreater(notch, 0);
  if (app.tk9) assertEquals(offsetAfter("<TouchpadScroll>", -7 & 0xffff), notch + 7);
});

desktopTest("Tab scrolls the focus into view, through every frame around it", async () => {
  const [first, deep, last] = [ttk.entry(), ttk.entry(), ttk.entry()];
  const inner = tk.scrolled(ttk.frame([...rows(40), deep, ...rows(40)]));
  const outer = tk.scrolled(ttk.frame([first, ...rows(40), inner, ttk.frame(blocks(0, 70)), last, ...rows(40)]));
  await show(outer);
  first.focus();
  await keys("Tab");
  await until(() => isInView(deep, inner) && isInView(deep, outer));
  await keys("Tab");
  await until(() => isInView(last, outer));
  assert(tk.focused() === last);
  await keys("shift+Tab", "shift+Tab");
  await until(() => isInView(first, outer));
});
