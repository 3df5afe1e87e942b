import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { until } from "../../../support/wait.ts";
import { placed, shown, update } from "../support.ts";

const box = (layout) => tk.frame({ width: 20, height: 10, layout });
const boxes = (count) => Array.from({ length: count }, () => box());
const paths = (widgets) => widgets.map(({ path }) => path);

/** Where widgets are in their container, as `"WxH+X+Y"`. */
function geometries(...widgets) {
  update();
  return widgets.map(({ winfo }) => winfo.geometry());
}

tkTest("a container packs its children from the top", () => {
  const [a, b] = boxes(2);
  shown(tk.frame([a, b]));
  assertEquals(geometries(a, b), ["20x10+0+0", "20x10+0+10"]);
});

tkTest("side, fill and expand apply to all children, and can be changed", () => {
  const [a, b] = boxes(2);
  const frame = shown(tk.ttk.frame([a, b], { side: "left", width: 100, height: 30, propagate: false }));
  assertEquals(geometries(a, b), ["20x10+0+10", "20x10+20+10"]);
  frame.configure({ fill: "both", expand: true });
  assertEquals(geometries(a, b), ["50x30+0+0", "50x30+50+0"]);
  assertEquals([frame.side, frame.fill, frame.expand, frame.propagate], ["left", "both", true, false]);
  assertThrows(() => frame.side = "middle", tk.TclError, "must be top, bottom, left, right");
});

tkTest("a child's own layout wins over its container's", () => {
  const [a, b] = [box({ side: "right", padx: 0 }), box()];
  shown(tk.frame([a, b], { side: "left", childLayout: { padx: [5, 0] } }));
  assertEquals(geometries(a, b), ["20x10+25+0", "20x10+5+0"]);
});

tkTest("assigning a layout changes only what it names", () => {
  const a = box({ padx: 3 });
  shown(tk.frame([a]));
  a.layout = { pady: 4 };
  assertEquals([a.layout, geometries(a)], [{ padx: 3, pady: 4 }, ["20x10+3+4"]]);
});

tkTest("a refused layout leaves the child where it was", () => {
  const a = box({ padx: 3 });
  shown(tk.frame([a]));
  assertThrows(() => a.layout = { padx: 9, anchor: "up" }, tk.TclError, "anchor");
  assertThrows(() => a.layout = { paddx: 9 }, tk.TclError, `unknown option "-paddx"`);
  assertThrows(() => a.layout = { x: "far" }, tk.TclError, "far");
  assertEquals([a.layout, a.winfo.manager(), geometries(a)], [{ padx: 3 }, "pack", ["20x10+3+0"]]);
});

tkTest("a refused childLayout leaves the children where they were", () => {
  const a = box();
  const frame = shown(tk.frame([a]));
  assertThrows(() => frame.childLayout = { padx: 9, anchor: "up" }, tk.TclError, "anchor");
  assertEquals(geometries(a), ["20x10+0+0"]);
});

tkTest("a setting that is taken out of childLayout no longer applies", () => {
  const a = box();
  const frame = shown(tk.frame([a], { childLayout: { padx: 9 } }));
  frame.childLayout = { pady: 2 };
  assertEquals(geometries(a), ["20x10+0+2"]);
});

tkTest("rows make a grid, in which null leaves a cell empty", () => {
  const [a, b, c, d] = boxes(4);
  shown(tk.frame([[a, b, c], [null, d]]));
  assertEquals(geometries(a, b, c, d), ["20x10+0+0", "20x10+20+0", "20x10+40+0", "20x10+20+10"]);
});

tkTest(`"-" and "^" span cells`, () => {
  const [wide, tall, c, d] = boxes(4);
  shown(tk.frame([[wide, "-", tall], [c, d, "^"]], { childLayout: { sticky: "nsew" } }));
  assertEquals(geometries(wide, tall, c, d), ["40x10+0+0", "20x20+40+0", "20x10+0+10", "20x10+20+10"]);
});

tkTest("a span in a child's layout moves its neighbours on", () => {
  const [wide, tall] = [box({ columnspan: 2 }), box({ rowspan: 2 })];
  const [b, c, d] = boxes(3);
  shown(tk.frame([[tall, wide, b], [c, d]], { childLayout: { sticky: "nsew" } }));
  assertEquals(geometries(wide, b, c, d), ["40x10+20+0", "20x10+60+0", "20x10+20+10", "20x10+40+10"]);
});

tkTest("weights share out the spare room", () => {
  const [a, b] = boxes(2);
  const size = { width: 100, height: 50, propagate: false };
  const frame = shown(tk.frame([[a, b]], { ...size, columnweights: [1, 2], childLayout: { sticky: "nsew" } }));
  frame.rowconfigure(0, { weight: 1 });
  assertEquals(geometries(a, b), ["40x50+0+0", "60x50+40+0"]);
  frame.columnweights = [1];
  assertEquals(geometries(a, b), ["80x50+0+0", "20x50+80+0"]);
});

tkTest("children that name a row or column make a grid, and later ones go below", () => {
  const [a, b, c, d] = [box({ row: 1, column: 1 }), box({ row: 0, column: 0 }), box(), box()];
  const frame = shown(tk.frame([a, b]));
  frame.add(c);
  frame.add([[null, d]]);
  assertEquals(geometries(a, b, c, d), ["20x10+20+10", "20x10+0+0", "20x10+0+20", "20x10+20+30"]);
});

tkTest("a child with a position is placed", () => {
  const a = box({ relx: 0.5, y: 7, relwidth: 0.25 });
  shown(tk.frame([a], { width: 200, height: 50 }));
  assertEquals(geometries(a), ["50x10+100+7"]);
});

tkTest("rows that make no sense are refused", () => {
  assertThrows(() => tk.frame([[box()], box()]), TypeError, "is not a row");
  assertThrows(() => tk.frame([["-", box()]]), TypeError, "no widget to extend");
  assertThrows(() => tk.frame([box(), [box()]]), TypeError, "is not a widget");
});

tkTest("remove takes a child out alive, and add puts it back at the end", () => {
  const [a, b] = [tk.entry("kept"), box()];
  const frame = shown(tk.frame([a, b]));
  frame.remove(a);
  assertEquals([a.winfo.manager(), a.current, paths(frame.children)], ["", "kept", [b.path]]);
  frame.add(a, { pady: 1 });
  assertEquals([paths(frame.children), geometries(a)[0].endsWith("+11")], [paths([b, a]), true]);
});

tkTest("a child of a grid goes back to its cell", () => {
  const [a, b] = boxes(2);
  const frame = shown(tk.frame([[a, b]]));
  frame.remove(a);
  frame.add(a);
  assertEquals(geometries(a, b), ["20x10+0+0", "20x10+20+0"]);
});

tkTest("a widget cannot go into a second container, or into itself", () => {
  const a = box();
  const frame = tk.frame([a]);
  assertThrows(() => tk.frame([a]), Error, "Tk cannot re-parent");
  assertThrows(() => a.add(frame), Error, "inside itself");
  placed(frame).remove(a);
  assertThrows(() => placed(a), Error, "Tk cannot re-parent");
  assertThrows(() => tk.frame().remove(a), Error, "not a child");
});

tkTest("a labelframe's labelwidget becomes its child", () => {
  const caption = tk.checkbutton("On");
  const frame = shown(tk.labelframe([box()], { labelwidget: caption }));
  assertStrictEquals(frame.labelwidget, caption);
  assert(caption.winfo.viewable());
});

tkTest("a notebook's tabs come from its children's layouts", () => {
  const [a, b, c] = ["A", "B", "C"].map((text) => box({ text }));
  const notebook = shown(tk.ttk.notebook([a, b]));
  notebook.insert(1, c, { underline: 0 });
  assertEquals(notebook.tabs().map((child) => notebook.tab(child).text), ["A", "C", "B"]);
  notebook.select(b);
  assertEquals([notebook.select() === b, notebook.index("current"), notebook.index("end")], [true, 2, 3]);
  b.layout = { text: "Bee" };
  notebook.hide(a);
  assertEquals([notebook.tab(2).text, notebook.tab(a).state, notebook.tab(c).underline], ["Bee", "hidden", 0]);
});

tkTest("a tab that is removed comes back with its text", () => {
  const [a, b] = ["A", "B"].map((text) => box({ text }));
  const notebook = shown(tk.ttk.notebook([a, b]));
  notebook.tab(a).text = "Changed";
  notebook.remove(a);
  assertEquals(paths(notebook.children), [b.path]);
  notebook.add(a);
  assertEquals(notebook.tab(1).text, "Changed");
  notebook.forget(0);
  notebook.forget("current");
  assertEquals([notebook.tabs(), notebook.select()], [[], null]);
});

for (const [id, make] of [["panedwindow", tk.panedwindow], ["ttk.panedwindow", tk.ttk.panedwindow]]) {
  tkTest(`a ${id} adds, moves and removes panes`, () => {
    const [a, b, c] = boxes(3);
    const panes = make([a, b]);
    panes.insert(0, c);
    assertEquals(paths(shown(panes).panes()), paths([c, a, b]));
    panes.insert("end", c);
    panes.remove(a);
    assertEquals(paths(panes.children), paths([b, c]));
    assertThrows(() => panes.insert(5, a), RangeError, "the positions are");
    assertThrows(() => panes.add(a, { side: "left" }), tk.TclError, `unknown option "-side"`);
    assertEquals([paths(panes.children), a.destroyed], [paths([b, c]), false]);
  });
}

tkTest("panes take their settings from layouts, and their sashes move", () => {
  const classic = shown(tk.panedwindow([box({ minsize: 15 }), box()], { width: 200 }));
  const themed = shown(tk.ttk.panedwindow([box({ weight: 2 }), box()], { orient: "horizontal", width: 200 }));
  classic.sashPlace(0, 70, 0);
  themed.sashpos(0, 60);
  assertEquals([classic.pane(0).minsize, classic.sashCoord(0)[0]], [15, 70]);
  assertEquals([themed.pane(0).weight, themed.sashpos(0)], [2, 60]);
});

const barsOf = (frame) => frame.children.filter(({ kind }) => kind === "ttk.scrollbar");
const shownBars = (frame) => barsOf(frame).filter(({ winfo }) => winfo.ismapped()).map(({ orient }) => orient);

tkTest("scrolled() shows a bar only while it is needed", async () => {
  const list = tk.listbox(["a"], { height: 4, width: 10 });
  const frame = shown(tk.scrolled(list));
  await until(() => shownBars(frame).length === 0);
  list.items = Array.from({ length: 40 }, (_, at) => at);
  await until(() => shownBars(frame).join() === "vertical");
  barsOf(frame)[0].command("moveto", 0.5);
  assertEquals(list.nearest(0), 20);
  list.items = ["w".repeat(200)];
  await until(() => shownBars(frame).join() === "horizontal");
  list.items = [];
  await until(() => shownBars(frame).length === 0);
});

tkTest("scrolled() can keep a bar, and keeps the widget's own scroll command", async () => {
  const heard = [];
  const frame = shown(
    tk.scrolled(tk.text({ yscrollcommand: (...view) => heard.push(view) }), { bars: "y", autohide: false }),
  );
  await until(() => heard.length > 0);
  assertEquals([heard.at(-1), shownBars(frame)], [[0, 1], ["vertical"]]);
});

tkTest("scrolled() scrolls a frame as a whole, by the wheel too", async () => {
  const labels = Array.from({ length: 60 }, (_, at) => tk.label(`Line ${at}`));
  const frame = shown(tk.scrolled(tk.frame(labels)));
  await until(() => shownBars(frame).join() === "vertical" && barsOf(frame)[0].get()[1] < 1);
  const top = labels[0].winfo.rooty();
  labels[1].eventGenerate("<MouseWheel>", { delta: -120 });
  await until(() => labels[0].winfo.rooty() < top);
});

tkTest("scrolled() refuses a widget that has a container, and bad options", () => {
  assertThrows(() => tk.scrolled(placed(tk.text())), Error, "in a container already");
  assertThrows(() => tk.scrolled(tk.text(), { bars: "z" }), TypeError, `"bars" is "z"`);
});
