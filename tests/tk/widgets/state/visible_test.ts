import { signal } from "@preact/signals-core";
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { placed, shown, takeFocus, update } from "../support.ts";

const { ttk } = tk;

function inText(children) {
  const text = tk.text();
  for (const window of children) text.windowCreate("end", { window });
  return text;
}

function onCanvas(children) {
  const canvas = tk.canvas();
  children.forEach((window, at) => canvas.create("window", [20, 20 + 30 * at], { window }));
  return canvas;
}

const CONTAINERS = {
  "a packed frame": (children) => ttk.frame(children, { childLayout: { pady: 3 } }),
  "a grid": (children) => ttk.frame([children]),
  "a frame that places them": (children) => {
    children.forEach((child, at) => child.layout = { y: 30 * at });
    return tk.frame(children, { width: 99, height: 99 });
  },
  "a panedwindow": (children) => tk.panedwindow(children),
  "a themed panedwindow": (children) => ttk.panedwindow(children, { height: 200 }),
  "a text": inText,
  "a canvas": onCanvas,
};

/** The texts of those that are on the screen, in reading order. */
function onScreen(labels) {
  update();
  const place = ({ winfo }) => 1000 * winfo.y() + winfo.x();
  return labels.filter(({ winfo }) => winfo.ismapped()).sort((a, b) => place(a) - place(b)).map(({ text }) => text)
    .join("");
}

for (const [name, contain] of Object.entries(CONTAINERS)) {
  tkTest(`widgets in ${name} hide, and come back to their places in any order`, () => {
    const visible = signal(false);
    const labels = [ttk.label("a"), ttk.label("b", { visible }), ttk.label("c")];
    const container = shown(contain(labels));
    assertEquals([onScreen(labels), labels.map((label) => label.visible)], ["ac", [true, false, true]]);
    labels[0].visible = false;
    assertEquals(onScreen(labels), "c");
    visible.value = true;
    assertEquals(onScreen(labels), "bc");
    labels[0].visible = true;
    assertEquals([onScreen(labels), container.children.length], ["abc", 3]);
  });
}

for (const manager of ["pack", "grid"]) {
  tkTest(`a widget that a script laid out with ${manager} hides and comes back`, ({ tcl }) => {
    tcl.eval(`foreach name {a b c} {${manager} [label .$name -text $name]}`);
    const labels = [".a", ".b", ".c"].map((path) => tk.wrap(path));
    tk.wrap(".").show();
    labels[1].visible = false;
    assertEquals(onScreen(labels), "ac");
    labels[1].visible = true;
    assertEquals(onScreen(labels), "abc");
  });
}

tkTest("a hidden widget stays hidden, and a child, while its layout or its container's changes", () => {
  const labels = [ttk.label("a", { visible: false }), ttk.label("b")];
  const frame = shown(ttk.frame(labels));
  frame.side = "left";
  labels[0].layout = { padx: 9 };
  assertEquals([onScreen(labels), frame.children.length], ["b", 2]);
  labels[0].visible = true;
  assertEquals([onScreen(labels), labels[0].winfo.x()], ["ab", 9]);
});

tkTest("a notebook hides the tab of a hidden child", () => {
  const pages = [ttk.label({ visible: false, layout: { text: "a" } }), ttk.label({ layout: { text: "b" } })];
  const book = shown(ttk.notebook(pages));
  assertEquals([book.tab(0).state, book.index("current")], ["hidden", 1]);
  pages[1].visible = false;
  pages[0].layout = { text: "A" };
  pages[0].visible = true;
  assertEquals([book.tab(0).text, book.tab(0).state, book.index("current")], ["A", "normal", 0]);
});

tkTest("a labelframe's own label hides", () => {
  const label = ttk.label("a", { visible: false });
  shown(ttk.labelframe([ttk.label("b")], { labelwidget: label }));
  assertEquals(onScreen([label]), "");
  label.visible = true;
  assertEquals(onScreen([label]), "a");
});

tkTest("a window's visible shows and withdraws it", () => {
  const visible = signal(true);
  const win = tk.toplevel([ttk.label("a")], { visible });
  assertEquals([win.state(), tk.main({ visible: false }).visible], ["normal", false]);
  visible.value = false;
  assertEquals([win.state(), win.visible], ["withdrawn", false]);
  assert(win.show().visible);
});

tkTest("a widget that hides passes the focus on, and its frame shrinks", async () => {
  const [first, second] = [ttk.entry(), ttk.entry()];
  const frame = ttk.frame([first]);
  shown(ttk.frame([frame, second]));
  await takeFocus(first);
  first.visible = false;
  update();
  assertStrictEquals(tk.focused(), second);
  assertEquals(frame.winfo.reqheight(), 1);
  assertThrows(() => first.visible = "no", TypeError, "is not a boolean");
});

tkTest("false, null and undefined are skipped among children, rows, panes and menu entries", () => {
  const some = (make) => [false, make(), undefined, null, make()];
  for (const make of [tk.frame, ttk.notebook, tk.panedwindow]) {
    const container = placed(make(some(tk.label)));
    container.add(false);
    assertEquals(container.children.length, 2);
  }
  const menu = tk.menu(some(tk.menuentry));
  menu.add(...some(tk.menuentry));
  assertEquals(menu.entries.length, 4);
  const last = tk.label();
  placed(tk.frame([false, [tk.label(), tk.label()], undefined, [false, last]]));
  assertEquals(tk.interpreter().eval(`lmap key {-row -column} {dict get [grid info ${last.path}] $key}`), [1, 1]);
});

tkTest("a wrong child is blamed by its place and its value", () => {
  assertThrows(() => tk.frame([false, tk.label(), "oops"]), TypeError, `child at index 2: "oops" is not a widget`);
  assertThrows(() => tk.frame([[tk.label()], [null, 5]]), TypeError, "child in row 1, column 1: 5 is not a widget");
});
