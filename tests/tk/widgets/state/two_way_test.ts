import { computed, signal } from "@preact/signals-core";
import { assertEquals } from "@std/assert";
import { get, writable } from "svelte/store";
import * as tk from "../../../../mod.ts";
import { click, press, type } from "../../../../tk/testing.ts";
import { tkTest } from "../../../support/app.ts";
import { until } from "../../../support/wait.ts";
import { xdotool } from "../../../support/x11.ts";
import { parkPointer, placed, shown, takeFocus } from "../support.ts";
import { countedStore } from "./counted_store.ts";

const { ttk } = tk;

for (const kind of ["entry", "text", "ttk.entry", "ttk.combobox", "ttk.spinbox"]) {
  tkTest(`the current of a ${kind} goes both ways, and byUser tells who changed it`, async ({ tcl }) => {
    const name = signal("a");
    const field = (kind.startsWith("ttk.") ? ttk[kind.slice(4)] : tk[kind])({ current: name });
    const changes = [];
    field.onChange((text, { byUser }) => changes.push([text, byUser, name.value]));
    shown(field);
    name.value = "";
    await type(field, "bé");
    field.current = "c";
    field.insert("end", "d");
    tcl.eval(`${field.path} insert end e`);
    name.value = "f";
    const texts = ["", "b", "bé", "c", "cd", "cde", "f"];
    assertEquals(changes, texts.map((text) => [text, text.startsWith("b"), text]));
  });
}

tkTest("a real key is the user's, and what its handler changes is the program's", async () => {
  const [field, copy] = [ttk.entry(), ttk.entry()];
  const changes = [];
  for (const each of [field, copy]) each.onChange((text, { byUser }) => changes.push([text, byUser]));
  field.bind("<KeyRelease>", () => copy.insert("end", "copy"));
  await takeFocus(shown(tk.frame([field, copy])).children[0]);
  await parkPointer();
  await xdotool("key", "x");
  await until(() => changes.length === 2);
  assertEquals(changes, [["x", true], ["copy", false]]);
});

tkTest("a store that rewrites a text leaves the field alone until the focus has gone", async () => {
  const name = countedStore("", (text) => text.toUpperCase());
  const [field, other] = [ttk.entry({ current: name }), ttk.entry({ current: name })];
  shown(tk.frame([field, other]));
  await type(field, "ac");
  await press(field, "<Left>");
  await type(field, "b");
  assertEquals([field.current, field.index("insert"), other.current], ["abc", 2, "ABC"]);
  await takeFocus(other);
  await until(() => field.current === "ABC");
  assertEquals(name.written, ["a", "ac", "abc"]);
});

tkTest("a store that answers late does not undo what was typed meanwhile", async () => {
  const name = countedStore("");
  name.set = (text) => name.written.push(text);
  const field = shown(ttk.entry({ current: name }));
  await type(field, "abc");
  for (const text of name.written) {
    name.emit(text);
    assertEquals(field.current, "abc");
  }
  name.emit("a");
  assertEquals(field.current, "a");
});

tkTest("a store that cannot be written is only followed, until a value is assigned", async () => {
  const name = signal("a");
  const field = shown(ttk.entry(computed(() => name.value)));
  await type(field, "x", { replace: true });
  name.value = "b";
  assertEquals(field.current, "b");
  field.current = "c";
  name.value = "d";
  assertEquals(field.current, "c");
});

tkTest("a checkbutton keeps a store of booleans so, and its command sees the new value", async () => {
  const [on, bit] = [writable(false), signal(0)];
  const seen = [];
  const entry = tk.menuentry("a", { type: "checkbutton", current: on, command: () => seen.push(get(on)) });
  const box = ttk.checkbutton("a", { current: on, command: () => seen.push(get(on)) });
  const numeric = tk.checkbutton("b", { current: bit });
  box.onChange((_, { byUser }) => seen.push(byUser ? "user" : "program"));
  tk.main([box, numeric], { menu: tk.menu([entry]) }).show();
  await click(box);
  await click(numeric);
  assertEquals([entry.current, bit.value], [1, 1]);
  entry.invoke();
  assertEquals([seen, box.current], [[true, "user", "program", false], 0]);
});

tkTest("a store can overrule a click", async () => {
  const box = shown(ttk.checkbutton("a", { current: countedStore(false, () => false) }));
  await click(box);
  assertEquals(box.current, 0);
});

for (const tied of [true, false]) {
  tkTest(`radiobuttons ${tied ? "with" : "without"} a master share a store`, async () => {
    const size = countedStore(2);
    const first = ttk.radiobutton("S", { value: 1, current: size });
    const second = ttk.radiobutton("M", { value: 2, current: size, master: tied ? first : null });
    shown(tk.frame([first, second]));
    const state = () => [first.instate("selected"), second.instate("selected"), first.current, second.current];
    assertEquals(state(), [false, true, 2, 2]);
    await click(first);
    assertEquals(state(), [true, false, 1, 1]);
    size.emit(3);
    assertEquals(state(), [false, false, 3, 3]);
    await click(second);
    assertEquals([state(), size.written], [[false, true, 2, 2], [1, 2]]);
  });
}

tkTest("what Tk makes of a store's value is not written back, but a move of the slider is", async () => {
  const amount = countedStore(150);
  const [scale, themed] = [tk.scale({ current: amount }), ttk.scale({ value: amount, to: 10 })];
  shown(tk.frame([scale, themed]));
  amount.emit(20.4);
  assertEquals([scale.current, themed.current, amount.written], [20, 10, []]);
  await press(scale, "<Down>");
  assertEquals(amount.written, [21]);
});

tkTest("a progress bar is never changed by the user", async () => {
  const bar = placed(ttk.progressbar());
  const changes = [];
  bar.onChange((_, change) => changes.push(change));
  bar.start(1);
  await until(() => changes.length > 2);
  assertEquals(changes.filter(({ byUser }) => byUser), []);
});

tkTest("changing the store of a field writes to neither", () => {
  const [old, next] = [countedStore("a"), countedStore("b")];
  const field = placed(tk.entry(old));
  field.configure({ current: next });
  assertEquals([field.current, old.written, next.written, old.subscribers], ["b", [], [], 0]);
  field.current = "c";
  assertEquals([old.written, next.written], [[], ["c"]]);
});

tkTest("a store that refuses a write is reported, and the listeners still hear of the change", ({ errors }) => {
  const field = placed(tk.entry(countedStore("a", () => JSON.parse("no"))));
  const heard = [];
  field.onChange((text) => heard.push(text));
  field.current = "b";
  assertEquals([heard, errors.splice(0).map(({ name }) => name)], [["b"], ["SyntaxError"]]);
});
