import { computed, signal } from "@preact/signals-core";
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { BehaviorSubject, throwError } from "rxjs";
import { writable } from "svelte/store";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { assertLeavesNothing, placed } from "../support.ts";
import { countedStore } from "./counted_store.ts";

const { ttk } = tk;

const LIBRARIES = {
  "a Preact signal": [signal, (store, value) => store.value = value],
  "a Svelte store": [writable, (store, value) => store.set(value)],
  "an RxJS subject": [(value) => new BehaviorSubject(value), (store, value) => store.next(value)],
};

for (const [name, [make, set]] of Object.entries(LIBRARIES)) {
  tkTest(`widgets, menu entries and canvas items follow ${name}, before they are in a window and after`, () => {
    const text = make("one");
    const [label, button, entry, canvas] = [ttk.label(text), tk.button({ text }), tk.menuentry(text), tk.canvas()];
    const item = canvas.create("text", [0, 0], { text });
    const texts = () => [label.text, button.text, entry.label, item.text];
    assertEquals(texts(), Array(4).fill("one"));
    set(text, "two");
    assertEquals(texts(), Array(4).fill("two"));
    tk.main([label, button, canvas], { menu: tk.menu([entry]), title: text });
    assertEquals(texts(), Array(4).fill("two"));
    set(text, "three");
    assertEquals([...texts(), tk.wrap(".").title()], Array(5).fill("three"));
  });
}

tkTest("lists, fonts, layouts, functions and aliases follow stores too", () => {
  const [items, font, layout, color] = [signal(["a"]), signal({ size: 9 }), signal({ padx: 1 }), signal("red")];
  const calls = [];
  const command = signal(() => calls.push(1));
  const [list, box, button] = [
    tk.listbox(items, { layout, bg: color }),
    ttk.combobox(items),
    tk.button({ command, font }),
  ];
  tk.main([list, box, button]);
  [items.value, font.value, layout.value, color.value] = [["b", "c"], { size: 20 }, { padx: 7 }, "blue"];
  command.value = () => calls.push(2);
  button.invoke();
  assertEquals([list.items, box.values, list.layout, list.background], [["b", "c"], ["b", "c"], { padx: 7 }, "blue"]);
  assertEquals([calls, button.font], [[2], "-size 20"]);
});

tkTest("an option follows its store until another value or store is assigned", () => {
  const [first, second, color] = [countedStore("a"), countedStore("b"), countedStore("red")];
  const label = placed(tk.label(first, { background: color }));
  label.configure({ text: second });
  first.emit("x");
  assertEquals([label.text, first.subscribers, second.subscribers], ["b", 0, 1]);
  label.text = "plain";
  second.emit("y");
  assertEquals([label.text, second.subscribers, color.subscribers], ["plain", 0, 1]);
  label.configure({ bg: "blue" });
  assertEquals(color.subscribers, 0);
});

tkTest("a refused change leaves the options following what they followed", () => {
  const [old, next] = [countedStore("a"), countedStore("b")];
  const label = placed(tk.label(old));
  assertThrows(() => label.configure({ text: next, background: "no colour" }));
  assertThrows(() => label.configure({ text: "plain", background: "no colour" }));
  assertThrows(() => tk.frame(["no widget"], { background: next }));
  assertThrows(() => tk.toplevel({ background: next }));
  old.emit("c");
  assertEquals([label.text, old.subscribers, next.subscribers], ["c", 1, 0]);
});

tkTest("a value that is refused goes to onError, and the next is taken", ({ errors }) => {
  const color = signal("red");
  const label = placed(tk.label({ background: color }));
  color.value = "no colour";
  color.value = {};
  assertEquals([label.background, errors.splice(0).map(({ name }) => name)], ["red", ["TclError", "TypeError"]]);
  color.value = "blue";
  assertEquals(label.background, "blue");
});

const ENDINGS = {
  "a widget that is destroyed": (text) => placed(tk.label(text)).destroy(),
  "a widget that never was in a window": (text) => tk.frame([tk.label(text)]).destroy(),
  "a widget that a script destroys": (text, tcl) => tcl.call("destroy", placed(tk.entry(text)).path),
  "an entry whose menu is destroyed": (text) =>
    placed(tk.menubutton({ menu: tk.menu([tk.menuentry(text)]) })).destroy(),
  "an entry that is in no menu": (text) => tk.menuentry(text).destroy(),
  "an item that is deleted": (text) => placed(tk.canvas()).create("text", [0, 0], { text }).delete(),
  "an item that is deleted before it is drawn": (text) => tk.canvas().create("text", [0, 0], { text }).delete(),
  "an item whose canvas is destroyed": (text) => tk.canvas().create("text", [0, 0], { text }).canvas.destroy(),
  "an item that a script deletes": (text, tcl) =>
    tcl.call(placed(tk.canvas()).createAll("text", [[0, 0]], { text })[0].canvas.path, "delete", "all"),
  "the application": (text) => tk.main([tk.label(text)]).destroy(),
};

for (const [owner, end] of Object.entries(ENDINGS)) {
  tkTest(`a subscription ends with ${owner}`, ({ tcl }) => {
    const text = countedStore("a");
    end(text, tcl);
    assertEquals(text.subscribers, 0);
  });
}

tkTest("following stores leaves nothing behind in Tcl", ({ app }) => {
  const text = signal("a");
  assertLeavesNothing(app, () => placed(tk.frame([tk.entry(text), tk.text(text), tk.label(text)])).destroy());
});

tkTest("itemconfigure gives a store to all items with a tag, and takes it from them", () => {
  const canvas = placed(tk.canvas());
  const items = canvas.createAll("line", [[0, 0, 1, 1], [0, 0, 2, 2]], { tags: "t" });
  const fill = countedStore("red");
  canvas.itemconfigure("t", { fill });
  fill.emit("blue");
  assertEquals(items.map((item) => item.fill), ["blue", "blue"]);
  canvas.itemconfigure("t", { fill: "green" });
  assertEquals([items.map((item) => item.fill), fill.subscribers], [["green", "green"], 0]);
});

tkTest("a store that throws, or is none, gets a clear error and changes nothing", () => {
  const label = placed(tk.label("old"));
  const good = countedStore("red");
  const broken = computed(() => {
    throw new Error("no data");
  });
  for (const text of [broken, throwError(() => new Error("no data"))]) {
    const message = `Cannot follow the store for "text" of the label: no data`;
    assertThrows(() => label.configure({ background: good, text }), Error, message);
  }
  assertThrows(() => label.configure({ text: { subscribe() {} } }), TypeError, "must return a function or an object");
  assertThrows(() => tk.frame({ class: good }), TypeError, "it never changes");
  assertThrows(() => tk.frame(good), TypeError, "use each()");
  assertEquals([label.text, good.subscribers], ["old", 0]);
});

tkTest("an observable that fails later is reported, and its last value stays", ({ errors }) => {
  const text = new BehaviorSubject("a");
  const label = placed(tk.label(text));
  text.error(new Error("offline"));
  assertMatch(errors.pop().message, /"text" of the label: offline/);
  assertEquals(label.text, "a");
});

tkTest("a subscriber that destroys a widget spares it the same change", () => {
  const text = countedStore("a");
  text.subscribe((value) => value === "b" && label.destroy());
  const label = placed(tk.label(text));
  text.emit("b");
  assert(label.destroyed);
});
