import { signal } from "@preact/signals-core";
import { assert, assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import { writable } from "svelte/store";
import * as tk from "../../../../mod.ts";
import { type } from "../../../../tk/testing.ts";
import { tkTest } from "../../../support/app.ts";
import { forAll } from "../../../support/properties.ts";
import { assertLeavesNothing, placed, shown, update } from "../support.ts";
import { countedStore } from "./counted_store.ts";
import * as fc from "fast-check";

const { ttk } = tk;
const texts = (widgets) => widgets.map(({ text }) => text);
const key = ({ id }) => id;

for (const [manager, layout] of [["pack", undefined], ["grid", { sticky: "w" }]]) {
  tkTest(`children in a ${manager} follow any change of the array, on the screen and for the Tab key`, async () => {
    const items = signal([]);
    const list = shown(tk.each(items, (text) => ttk.button(text, { layout, visible: text !== "c" })));
    await forAll(fc.shuffledSubarray([..."abcdef"]), (next) => {
      const kept = list.children.filter(({ text }) => next.includes(text));
      items.value = next;
      update();
      const visible = list.children.filter((child) => child.winfo.ismapped());
      assertEquals([texts(list.children), texts(list.winfo.children())], [next, next]);
      assertEquals(texts(visible.sort((a, b) => a.winfo.y() - b.winfo.y())), next.filter((text) => text !== "c"));
      assert(kept.every(({ destroyed }) => !destroyed));
    }, 0.2);
  });
}

tkTest("an item that stays keeps its widget, text and focus, and one that is replaced is rendered again", async () => {
  const [a, b] = [{ id: 1, text: "a" }, { id: 2, text: "b" }];
  const items = signal([a, b]);
  const list = shown(tk.each(items, ({ text }) => ttk.entry(text), { key, padding: 3 }));
  const [first, second] = list.children;
  await type(first, "typed", { replace: true });
  items.value = [{ id: 3, text: "c" }, { ...b, text: "B" }, a];
  update();
  assertEquals([list.children.map(({ current }) => current), second.destroyed], [["c", "B", "typed"], true]);
  assertStrictEquals(tk.focused(), first);
  assertEquals([list.padding, list.key], [[3], undefined]);
});

tkTest("a list follows an array that is changed in place, also before it is in a window", () => {
  const items = writable(["a"]);
  const list = tk.each(items, (text) => ttk.label(text));
  items.update((array) => (array.unshift("b"), array));
  assertEquals(texts(placed(list).winfo.children()), ["b", "a"]);
});

tkTest("a list that is emptied gives its room back", () => {
  const items = signal(["a", "b"]);
  const list = shown(tk.each(items, (text) => ttk.label(text)));
  items.value = [];
  update();
  assertEquals([list.winfo.reqheight(), list.height], [1, 0]);
});

tkTest("bad items get a clear error, and the children stay as they were", ({ errors }) => {
  const text = countedStore("x");
  const RENDERERS = {
    throws: () => JSON.parse("no"),
    nothing: () => undefined,
    refused: () => tk.label(text, { background: "no colour" }),
    fine: () => tk.label(text),
  };
  const items = signal([{ id: "fine" }]);
  const list = placed(tk.each(items, ({ id, how = id }) => RENDERERS[how](), { key }));
  const [only] = list.children;
  const fine = { id: 2, how: "fine" };
  for (
    const [next, message] of [
      [[fine, { id: 1 }, { id: 1 }], /items 1 and 2 have the duplicate key 1/],
      [[fine, { id: "throws" }], /JSON/],
      [[fine, { id: "nothing" }], /item 1 of the list: undefined is not a widget/],
      [[fine, { id: "refused" }], /no colour/],
      ["text", /holds "text", not an array/],
    ]
  ) {
    items.value = next;
    assertMatch(errors.pop().message, message);
    assertEquals([list.winfo.children().map(({ path }) => path), text.subscribers], [[only.path], 1]);
  }
});

tkTest("a list that cannot be made throws, and follows nothing", () => {
  const items = countedStore(["a", "a"]);
  assertThrows(() => tk.each(items, tk.label), Error, "duplicate key");
  assertThrows(() => tk.each(["a"], tk.label), TypeError, "is not a store");
  assertThrows(() => tk.each(items, tk.label, { key: "id" }), TypeError);
  assertEquals(items.subscribers, 0);
});

tkTest("rendering may change the store, and a child's command may remove that child", () => {
  const items = countedStore([]);
  const list = placed(tk.each(items, (text) => {
    if (text === "a") items.emit(["a", "b"]);
    return ttk.button(text, { command: () => items.emit(items.get().filter((other) => other !== text)) });
  }));
  items.emit(["a"]);
  assertEquals(texts(list.children), ["a", "b"]);
  list.children[0].invoke();
  assertEquals(texts(list.children), ["b"]);
});

tkTest("a list's subscriptions end with it", ({ app }) => {
  const [items, text] = [countedStore([1, 2]), countedStore("a")];
  assertLeavesNothing(app, () => placed(tk.each(items, () => tk.entry(text))).destroy());
  assertEquals([items.subscribers, text.subscribers], [0, 0]);
});
