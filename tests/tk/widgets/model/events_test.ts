import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { until } from "../../../support/wait.ts";
import { xdotool } from "../../../support/x11.ts";
import { clickAt, parkPointer, placed, shown, takeFocus, update } from "../support.ts";

/** The events of a sequence that a widget gets from now on. */
function eventsOf(widget, sequence) {
  const events = [];
  widget.bind(sequence, (event) => events.push(event));
  return events;
}

tkTest("a click's fields are numbers, and those that do not apply are undefined", async () => {
  const canvas = shown(tk.canvas());
  const events = eventsOf(canvas, "<Button>");
  await clickAt(canvas, 12, 34, 3);
  const event = await until(() => events[0]);
  assertEquals([event.type, event.x, event.y, event.button, event.shift], ["ButtonPress", 12, 34, 3, false]);
  assertEquals([event.rootX, typeof event.time, event.widget === canvas], [canvas.winfo.rootx() + 12, "number", true]);
  for (const field of ["keysym", "char", "delta", "width", "data"]) assertStrictEquals(event[field], undefined);
});

tkTest("a key's name and text are strings, also for a digit", async () => {
  const entry = shown(tk.entry());
  const events = eventsOf(entry, "<Key>");
  await takeFocus(entry);
  await xdotool("key", "7", "bracketleft", "space", "Left");
  await until(() => events.length === 4);
  assertEquals(events.map(({ keysym, char }) => [keysym, char]), [
    ["7", "7"],
    ["bracketleft", "["],
    ["space", " "],
    ["Left", ""],
  ]);
});

tkTest("<Configure> has a size", () => {
  const frame = tk.frame({ width: 30, height: 20 });
  const events = eventsOf(frame, "<Configure>");
  shown(frame);
  assertEquals([events.at(-1).width, events.at(-1).height, events.at(-1).rootX], [30, 20, undefined]);
});

tkTest("the real wheel reports alike on both versions", async () => {
  const canvas = shown(tk.canvas());
  const [wheel, buttons] = [eventsOf(canvas, "<MouseWheel>"), eventsOf(canvas, "<Button>")];
  for (const button of [4, 5, 1]) await clickAt(canvas, 5, 6, button);
  await until(() => buttons.length > 0);
  assertEquals(wheel.map(({ type, delta, x, button }) => [type, delta, x, button]), [
    ["MouseWheel", 120, 5, undefined],
    ["MouseWheel", -120, 5, undefined],
  ]);
  assertEquals(buttons.map(({ button }) => button), [1]);
});

tkTest("an event's name without its angle brackets is refused with a hint", () => {
  const [label, canvas, text] = [tk.label(), placed(tk.canvas()), tk.text()];
  for (const target of [label, canvas.create("text", [0, 0]), text.tag("t")]) {
    assertThrows(() => target.bind("Return", () => {}), TypeError, `6 keys in a row. Write "<Return>"`);
  }
  assertThrows(() => canvas.bind("<Retrun>", () => {}), tk.TclError, "Retrun");
});

tkTest("handlers add to each other, and disposing of one removes just that one", () => {
  const label = tk.label();
  const calls = [];
  const [early, late] = [1, 2, 3].map((number) => label.bind("<<Go>>", () => calls.push(number)));
  early[Symbol.dispose]();
  placed(label).eventGenerate("<<Go>>");
  late[Symbol.dispose]();
  label.eventGenerate("<<Go>>");
  assertEquals(calls, [2, 3, 3]);
});

tkTest("break() stops the later bindings, Tk's own included", async () => {
  const entry = shown(tk.entry());
  entry.bind("<Key>", (event) => event.char === "x" && event.break());
  const later = eventsOf(entry, "<Key>");
  await takeFocus(entry);
  for (const key of "axb") entry.eventGenerate(`<Key-${key}>`);
  assertEquals([entry.current, later.length], ["ab", 2]);
});

tkTest("a window's handler has the window as `this`, and the inner widget in the event", () => {
  const label = tk.label();
  const win = tk.main([label]);
  const calls = [];
  win.bind("<<Go>>", function ({ widget, data }) {
    calls.push([this === win, widget === label, data]);
  });
  label.eventGenerate("<<Go>>");
  assertEquals(calls, [[true, true, ""]]);
});

tkTest("<Destroy> handlers run, whoever destroys, and can name the widget", ({ tcl }) => {
  const [a, b, c] = [placed(tk.label()), placed(tk.label()), placed(tk.label())];
  const seen = [];
  for (const label of [a, b, c]) label.bind("<Destroy>", ({ widget }) => seen.push([widget === label, widget.path]));
  const expected = [a, b, c].map(({ path }) => [true, path]);
  a.destroy();
  tcl.call("destroy", b.path);
  tk.wrap(".").destroy();
  assertEquals(seen, expected);
});

tkTest("a combobox's list, which Tk made, can be the focus and an event's widget", async ({ tcl }) => {
  await parkPointer();
  const box = shown(tk.ttk.combobox(["a", "b"]));
  await takeFocus(box);
  await xdotool("key", "Down");
  const list = await until(() => tk.focused()?.kind === "listbox" && tk.focused());
  assertEquals([list.items, list.winfo.toplevel().parentWidget === box], [["a", "b"], true]);
  const keys = eventsOf(list.parentWidget, "<KeyRelease-Down>");
  await xdotool("key", "Down");
  await until(() => list.curselection()[0] === 1 && keys.length > 0);
  assertStrictEquals(keys[0].widget, list);
  await xdotool("key", "Return");
  await until(() => box.current === "b");
  tcl.call("destroy", box.path);
  assert(list.destroyed);
});

tkTest("the focus is read, set and stepped in the order of the children", async () => {
  const [a, label, b] = [tk.entry(), tk.label(), tk.ttk.button()];
  tk.main([a, label, b]).show();
  update();
  await takeFocus(a);
  assertEquals([a.focusNext() === b, b.focusPrev() === a], [true, true]);
  b.focus();
  assertStrictEquals(tk.focused(), b);
});
