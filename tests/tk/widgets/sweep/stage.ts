// Puts one object of any scope on the screen, with content and with those features on that make Tk do the most.

import * as tk from "../../../../mod.ts";
import { WINDOWS } from "../../../support/platform.ts";
import { MODELS, subjectOf } from "../subjects.ts";
import { update } from "../support.ts";

/** Runs work that may be refused. The sweep asks only that the process goes on. */
export function attempt(work) {
  try {
    return work();
  } catch { /* A refusal is a right answer. */ }
}

const TEXT = { text: "two words\nand\tmore" };
const FIELD = { current: "two words" };
const STROKE = { outline: "black", fill: "red", dash: [4, 2] };
const POINTS = [5, 5, 50, 30, 80, 5, 90, 60];

/** What an object is created with, by the last part of its scope's id. */
const STARTS = {
  ...Object.fromEntries(
    ["button", "checkbutton", "radiobutton", "label", "menubutton", "message"].map((id) => [id, TEXT]),
  ),
  entry: FIELD,
  spinbox: { from: 0, to: 9 },
  combobox: { ...FIELD, values: ["a", "b"] },
  labelframe: TEXT,
  listbox: { items: ["a", "b"] },
  scale: { tickinterval: 25, label: "a" },
  "ttk.scale": {},
  "ttk.progressbar": { value: 30 },
  treeview: { columns: ["name"] },
  text: { current: "two words\nand\tmore", undo: true, width: 20, height: 4 },
  "item.text": TEXT,
  "item.bitmap": { bitmap: "error" },
  line: { arrow: "both", dash: [4, 2], smooth: true },
  polygon: { ...STROKE, smooth: true },
  arc: STROKE,
  oval: STROKE,
  rectangle: STROKE,
};

const twoChildren = (container) => container.add([tk.label("a"), tk.label("b")]);

/** Gives an object something to draw, and for its methods to work on. */
const FILLERS = {
  canvas(canvas) {
    canvas.create("line", POINTS, { tags: "line", ...STARTS.line });
    for (const type of ["arc", "oval", "rectangle"]) canvas.create(type, [5, 5, 50, 30], STROKE);
    canvas.create("polygon", POINTS, STROKE);
    canvas.create("window", [5, 5], { window: tk.label("a") });
    canvas.create("image", [5, 5], { image: tk.photo({ width: 2, height: 2 }) });
    canvas.focusItem(canvas.create("text", [5, 5], { text: "abc", tags: "name" }));
  },
  "item.line": (item) => item.coords(POINTS),
  "item.polygon": (item) => item.coords(POINTS),
  "item.window": (item) => item.window ??= tk.label("a"),
  "item.image": (item) => item.image ??= tk.photo({ width: 2, height: 2 }),
  menu: (menu) => menu.add(tk.menuentry("a", { type: "cascade", menu: tk.menu([tk.menuentry("b")]) })),
  text(text) {
    text.insert("end", "abc", "name");
    text.markSet("name", "1.1");
    text.tagAdd("sel", "1.0", "1.2");
    text.windowCreate("end", { window: tk.label("a") });
  },
  "text.tag"(tag) {
    tag.add("1.1", "end");
    if (tag.background === "") tag.background = "red";
    if (tag.relief === "") tag.relief = "raised";
  },
  entry: (entry) => entry.selectionRange(0, 2),
  listbox: (list) => list.selectionSet(0),
  scrollbar: (bar) => bar.set(0.2, 0.4),
  frame: twoChildren,
  labelframe: twoChildren,
  toplevel: twoChildren,
  panedwindow: twoChildren,
  notebook: twoChildren,
  photo(photo) {
    photo.put("red", { to: [0, 0, 4, 4] });
    tk.wrap(".").add(tk.label({ image: photo }));
  },
  bitmap: (image) => tk.wrap(".").add(tk.label({ image })),
  font: (font) => tk.wrap(".").add(tk.label("a", { font })),
  treeview(tree) {
    tree.insert("", "end", { id: "name", text: "a", tags: "name", open: true });
    tree.insert("name", "end", { id: "inner", values: ["b"] });
  },
  "tree.tag": () => tk.wrap(".").children[0].tagAdd("t", "row"),
};

const lookUp = (table, id) => table[id] ?? table[id.replace(/^(ttk|item)\.(?!text)/, "")];

/** A new object of a scope, in a window that is shown. It has not been drawn yet. */
export function staged(model, options = {}) {
  if (model.id === "style") return tk.ttk.style;
  if (model.id === "winfo") return staged(MODELS.find(({ id }) => id === "label")).winfo;
  const start = { ...lookUp(STARTS, model.id) };
  if (model.options.some(({ name }) => name === "relief") && model.isWidget) start.relief = "raised";
  if (/^menuentry\.(?!separator)/.test(model.id)) start.label = "a";
  const [object] = subjectOf(model, { ...start, ...options });
  attempt(() => lookUp(FILLERS, model.id)?.(object));
  if (model.id === "toplevel") object.show().maxsize(800, 600);
  // On Windows and macOS, a menu that is posted waits for the user.
  if (model.id.startsWith("menu") && Deno.build.os === "linux") {
    attempt(() => (object.kind === "menu" ? object : object.parentWidget).post(5, 5));
  }
  return object;
}

/** Draws, and does to each widget what a user would: Tk works much out only for the focus or the pointer. */
export function exercise(object) {
  update();
  for (const widget of object?.kind ? [object] : tk.wrap(".").children) {
    attempt(() => widget.focus({ force: true }));
    // These open a list, and wait until it shows. Windows' own scrollbar waits for the real button to be let go.
    const opens = /menu|combobox/.test(widget.kind) || (WINDOWS && widget.kind === "scrollbar");
    for (const sequence of ["<Enter>", "<Motion>", ...opens ? [] : ["<Button-1>", "<ButtonRelease-1>", "<Right>"]]) {
      attempt(() => widget.eventGenerate(sequence, { x: 9, y: 9 }));
    }
    attempt(() => widget.yview("scroll", 1, "pages"));
    attempt(() => widget.xview("moveto", 0.5));
  }
  update();
}

/** Destroys all that a case made, lets other data take the freed memory, and draws again. */
export function clearStage(object) {
  attempt(() => object.kind === undefined ? object.delete() : object.destroy());
  const tcl = tk.interpreter();
  tcl.eval("destroy {*}[winfo children .]");
  tcl.eval("set filler [lmap size {24 56 120 248 376 504 760 1016} {string repeat @ $size}]");
  update();
}
