import { assert, assertEquals, assertStrictEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { generateClick, parkPointer, placed, shown, takeFocus } from "../support.ts";

const ids = (items) => items.map(({ id }) => id);
const square = (canvas, at, options) =>
  canvas.create("rectangle", [at, at, at + 10, at + 10], { fill: "red", ...options });

tkTest("an item has its type, coordinates and canvas", () => {
  const canvas = placed(tk.canvas());
  const line = canvas.create("line", [[1, 2], [3.5, "1i"]]);
  assertEquals([line.type, canvas.type(line), line.canvas === canvas], ["line", "line", true]);
  assertEquals(line.coords().map(Math.round), [1, 2, 4, 96]);
});

tkTest("an item moves, scales and takes new coordinates, before and after its canvas exists", () => {
  for (const prepare of [placed, (canvas) => canvas]) {
    const canvas = prepare(tk.canvas());
    const line = canvas.create("line", [0, 0, 1, 1]);
    line.coords([[0, 0], [10, 20]]);
    line.move(5, 5);
    line.scale(0, 0, 2, 1);
    canvas.move(line, 1, 0);
    line.width = 3;
    placed(canvas);
    assertEquals([line.coords(), line.width], [[11, 5, 31, 25], 3]);
  }
});

tkTest("an item is the same object however it is found", ({ tcl }) => {
  const canvas = placed(tk.canvas());
  const [a, b] = [square(canvas, 0, { tags: "first" }), square(canvas, 50)];
  const found = [canvas.findWithtag("first")[0], canvas.findBelow(b), canvas.findClosest(1, 1), canvas.findAll()[0]];
  for (const item of [...found, canvas.findEnclosed(-5, -5, 20, 20)[0]]) assertStrictEquals(item, a);
  assertStrictEquals(canvas.findAbove(b), null);
  tcl.call(canvas.path, "create", "text", 0, 0, "-text", "by a script");
  assertEquals(canvas.findAbove(b).text, "by a script");
});

tkTest("items are restacked", () => {
  const canvas = placed(tk.canvas());
  const [a, b, c] = [0, 1, 2].map((at) => square(canvas, at));
  a.raise();
  c.lower(b);
  assertEquals(ids(canvas.findAll()), ids([c, b, a]));
  canvas.raise(c, b);
  assertEquals(ids(canvas.findAll()), ids([b, c, a]));
});

tkTest("tags are added, taken off and combined", () => {
  const canvas = placed(tk.canvas());
  const [a, b] = [square(canvas, 0, { tags: ["x", "y"] }), square(canvas, 50, { tags: "x" })];
  canvas.addtag("z", "withtag", b);
  canvas.addtag("near", "overlapping", 0, 0, 5, 5);
  canvas.dtag("y");
  assertEquals([a.tags, canvas.gettags(b), ids(canvas.findWithtag("x && !z"))], [["x", "near"], ["x", "z"], [a.id]]);
});

tkTest("a tag of digits is a tag, and only a number is an id", () => {
  const canvas = placed(tk.canvas());
  const [first, tagged] = [square(canvas, 0), square(canvas, 50, { tags: ["1", "0x1"] })];
  assertEquals([ids(canvas.findWithtag(1)), ids(canvas.findWithtag("0x1"))], [[first.id], [tagged.id]]);
  canvas.itemconfigure("1", { fill: "blue" });
  canvas.move("1", 1, 1);
  canvas.dtag("0x1");
  assertEquals([canvas.bbox("1"), canvas.itemcget("1", "fill"), tagged.tags], [tagged.bbox(), "blue", ["1"]]);
  canvas.delete("1");
  assertEquals([first.deleted, tagged.deleted], [false, true]);
});

tkTest("itemconfigure changes all the items or none", () => {
  const canvas = placed(tk.canvas());
  const items = [square(canvas, 0), square(canvas, 1), canvas.create("line", [0, 0, 1, 1], { fill: "red" })];
  assertThrows(() => canvas.itemconfigure("all", { fill: "blue", outline: "blue" }), tk.TclError, "-outline");
  assertThrows(() => canvas.itemconfigure("all", { fill: "blue", width: -1 }), tk.TclError);
  assertEquals(items.map(({ fill }) => fill), ["red", "red", "red"]);
  canvas.itemconfigure("all", { fill: "green" });
  assertEquals(items.map(({ fill }) => fill), ["green", "green", "green"]);
});

tkTest("a deleted item refuses use, whichever way it was deleted", () => {
  const canvas = placed(tk.canvas());
  const items = [square(canvas, 0), square(canvas, 0), square(canvas, 0), square(canvas, 0, { tags: "t" })];
  items[0].delete();
  canvas.delete(items[0], items[1], items[2].id, "t");
  for (const item of items) {
    assert(item.deleted);
    item.delete();
    for (const use of [() => item.fill, () => item.move(1, 1), () => canvas.coords(item)]) {
      assertThrows(use, Error, "has been deleted");
    }
  }
});

tkTest("an item that a script deleted says so", ({ tcl }) => {
  const canvas = placed(tk.canvas());
  const item = square(canvas, 0);
  tcl.call(canvas.path, "delete", "all");
  assert(item.deleted);
  assertThrows(() => item.fill, Error, "has been deleted");
  assertThrows(() => item.coords(), Error, "has been deleted");
});

tkTest("an item that is deleted before its canvas exists is never drawn", () => {
  const canvas = tk.canvas();
  const [a, b] = [square(canvas, 0), square(canvas, 5)];
  a.move(1, 1);
  a.delete();
  assertEquals(ids(placed(canvas).findAll()), [b.id]);
});

tkTest("a bad item is refused, and nothing is drawn", () => {
  const canvas = placed(tk.canvas());
  assertThrows(() => canvas.create("blob", [0, 0]), tk.TclError, "must be arc, bitmap");
  assertThrows(() => canvas.create("line", "0 0 1 1"), TypeError, "must be an array");
  assertThrows(() => canvas.create("line", [0, 0, 1]), tk.TclError, "wrong # coordinates");
  assertThrows(() => canvas.create("line", [0, 0, 1, 1], { fill: "nope" }), tk.TclError, "unknown color");
  assertThrows(() => canvas.move(square(placed(tk.canvas()), 0), 1, 1), Error, "on another canvas");
  assertEquals(canvas.findAll(), []);
});

tkTest("createAll draws many items, with shared options or each with its own", () => {
  const canvas = placed(tk.canvas());
  const shapes = [[0, 0, 1, 1], [2, 2, 3, 3]];
  const shared = canvas.createAll("line", shapes, { fill: "red" });
  const own = canvas.createAll("oval", shapes, [{ fill: "green" }, { fill: "blue" }]);
  assertEquals([...shared, ...own].map((item) => item.fill), ["red", "red", "green", "blue"]);
  assertEquals([own.map((item) => item.coords()), ids(canvas.findAll())], [shapes, ids([...shared, ...own])]);
});

tkTest("createAll draws nothing if one item is refused", () => {
  const canvas = placed(tk.canvas());
  assertThrows(() => canvas.createAll("line", [[0, 0, 1, 1], [0]]), tk.TclError, "wrong # coordinates");
  assertThrows(() => canvas.createAll("line", [[0, 0, 1, 1]], []), RangeError, "1 shapes, but options for 0");
  assertEquals(canvas.findAll(), []);
});

tkTest("a window item makes its widget a child of the canvas", () => {
  const [canvas, button] = [tk.canvas(), tk.button("In")];
  const item = canvas.create("window", [30, 40], { window: button, anchor: "nw" });
  shown(canvas);
  assertEquals([button.winfo.x(), button.winfo.y(), item.window === button], [30, 40, true]);
  assertEquals(canvas.children.map(({ path }) => path), [button.path]);
  button.destroy();
  assertStrictEquals(item.window, null);
});

tkTest("a text item is edited and selected", () => {
  const canvas = placed(tk.canvas());
  const item = canvas.create("text", [0, 0], { text: "abcd" });
  canvas.insert(item, "end", "-e {");
  canvas.dchars(item, 0, 1);
  canvas.selectFrom(item, 0);
  canvas.selectTo(item, 1);
  canvas.focusItem(item);
  assertEquals([item.text, canvas.index(item, "sel.last")], ["cd-e {", 1]);
  assertEquals([canvas.selectItem() === item, canvas.focusItem() === item], [true, true]);
  canvas.focusItem(null);
  assertStrictEquals(canvas.focusItem(), null);
});

tkTest("a binding on an item, and one on a tag, get the item as `this`", async () => {
  await parkPointer();
  const canvas = tk.canvas();
  const [a, b] = [square(canvas, 10, { tags: "box" }), square(canvas, 50, { tags: "box" })];
  const calls = [];
  const note = (name) =>
    function ({ x }) {
      calls.push([name, this.id, x]);
    };
  const binding = a.bind("<Button-1>", note("item"));
  canvas.itemBind("box", "<Button-1>", note("tag"));
  generateClick(shown(canvas), 15, 15);
  generateClick(canvas, 55, 55);
  binding[Symbol.dispose]();
  generateClick(canvas, 16, 16);
  assertEquals(calls, [["tag", a.id, 15], ["item", a.id, 15], ["tag", b.id, 55], ["tag", a.id, 16]]);
});

tkTest("a key goes to the bindings of the item with the focus", async () => {
  const canvas = shown(tk.canvas());
  const item = canvas.create("text", [20, 20], { tags: "note" });
  canvas.itemBind("note", "<Key>", function ({ char }) {
    this.text += char;
  });
  canvas.focusItem(item);
  await takeFocus(canvas);
  canvas.eventGenerate("<Key-a>");
  assertEquals(item.text, "a");
});

tkTest("a handler may delete its own item", async () => {
  await parkPointer();
  const canvas = shown(tk.canvas());
  const item = square(canvas, 10);
  item.bind("<Button-1>", () => item.delete());
  generateClick(canvas, 15, 15);
  assertEquals(canvas.findAll(), []);
});

tkTest("a canvas prints itself as PostScript", () => {
  const canvas = shown(tk.canvas());
  canvas.create("text", [20, 20], { text: "Printed" });
  assertStringIncludes(canvas.postscript({ colormode: "gray" }), "(Printed)");
});
