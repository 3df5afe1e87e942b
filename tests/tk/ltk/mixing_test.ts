// ltk and the widget objects in one window.

import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { pressCloseButton } from "../../support/x11.ts";
import { fire, handlers, shown, spy } from "./support.ts";

tkTest("wrap gives the object of an ltk widget, and both see the same state", () => {
  const path = ltk.ttk_entry({ width: 7 });
  const entry = tk.wrap(path, "ttk.entry");
  ltk.wcmd(path)("insert", 0, "007");
  assertEquals([entry.path, entry.width, entry.current], [path, 7, "007"]);
  entry.current = "changed";
  assertEquals([ltk.wcmd(path)("get"), ltk.widgettype(path)], ["changed", "ttk_entry"]);
});

tkTest("wcmd gives the command of a widget object", () => {
  const label = tk.label("before");
  tk.main([label]).show();
  assertEquals(ltk.wcmd(label.path)("cget", "-text"), "before");
  ltk.wcmd(label.path)("configure", { text: "after" });
  assertEquals(label.text, "after");
  assertStrictEquals(tk.wrap(label.path), label);
});

tkTest("each kind of container holds the other kind of widget", () => {
  const frame = tk.frame([tk.label("object")]);
  tk.main([frame]).show();
  const box = ltk.labelframe(frame.path);
  ltk.pack(box);
  const inner = tk.label("inner");
  tk.wrap(box, "labelframe").add(inner);
  assertEquals([ltk.pack("slaves", frame.path).at(-1), ltk.pack("slaves", box)], [box, [inner.path]]);
});

tkTest("destroying through either API ends the widget in both, and frees the functions of both", () => {
  for (const destroy of [(button) => button.destroy(), (button) => ltk.destroy(button.path)]) {
    const button = tk.wrap(ltk.button({ command() {} }));
    const command = ltk.wcmd(button.path);
    button.bind("<Enter>", () => {});
    destroy(button);
    assertEquals([button.destroyed, handlers()], [true, 0]);
    assertThrows(() => command("invoke"), Error, "it has been destroyed");
  }
});

/** Places that both APIs can put a function in. */
const SHARED = {
  "an option"() {
    const button = tk.wrap(ltk.button());
    return {
      byObject: (command) => button.command = command,
      byLtk: (command) => ltk.wcmd(button.path)("configure", { command }),
      trigger: () => button.invoke(),
    };
  },
  "a protocol"() {
    const window = tk.toplevel([]).show();
    return {
      byObject: (fn) => window.protocol("WM_DELETE_WINDOW", fn),
      byLtk: (fn) => ltk.wm("protocol", window.path, "WM_DELETE_WINDOW", fn),
      trigger: () => pressCloseButton(ltk.tcl, window.path),
    };
  },
};

for (const [name, prepare] of Object.entries(SHARED)) {
  tkTest(`each API frees the other's function when it replaces it in ${name}`, () => {
    const { byObject, byLtk, trigger } = prepare();
    const [before, fn] = [handlers(), spy()];
    for (const [turn, set] of [byLtk, byObject, byLtk, byObject].entries()) {
      set(() => fn(turn));
      trigger();
      assertEquals(handlers(), before + 1);
    }
    assertEquals(fn.calls.flat(), [0, 1, 2, 3]);
  });
}

tkTest("bindings of both APIs run in the order in which they were added", async () => {
  const [path, fn] = [await shown(ltk.label()), spy()];
  ltk.bind(path, "<<Ping>>", [fn, "first"]);
  const binding = tk.wrap(path).bind("<<Ping>>", () => fn("object"));
  ltk.bind(path, "<<Ping>>", "+", [fn, "last"]);
  fire(path);
  binding[Symbol.dispose]();
  fire(path);
  assertEquals(fn.calls.flat(), ["first", "object", "last", "first", "last"]);
});

tkTest("an ltk binding without + replaces those of the object, and frees them", async () => {
  const [path, fn] = [await shown(ltk.label()), spy()];
  using _ = tk.wrap(path).bind("<<Ping>>", () => fn("object"));
  ltk.bind(path, "<<Ping>>", [fn, "ltk"]);
  fire(path);
  assertEquals([fn.calls.flat(), handlers()], [["ltk"], 1]);
});

tkTest("a menu object follows the entries that ltk inserts and deletes", () => {
  const fn = spy();
  const last = tk.menuentry("Last", { command: () => fn("last") });
  const menu = tk.menu([tk.menuentry("First"), last]);
  tk.main([], { menu }).show();
  const command = ltk.wcmd(menu.path);
  command("insert", 1, "command", { label: "New", command: [fn, "new"] });
  command("delete", "First");
  for (const entry of menu.entries) entry.invoke();
  assertEquals(
    [menu.entries.map(({ label }) => label), last.index(), fn.calls.flat()],
    [["New", "Last"], 1, ["new", "last"]],
  );
});

tkTest("an item object knows when ltk has deleted it", () => {
  const canvas = tk.canvas();
  tk.main([canvas]).show();
  const line = canvas.create("line", [0, 0, 9, 9]);
  ltk.wcmd(canvas.path)("move", line.id, 1, 1);
  assertEquals(line.coords(), [1, 1, 10, 10]);
  ltk.wcmd(canvas.path)("delete", "all");
  assert(line.deleted);
});

tkTest("mainloop ends when the main window object is destroyed", async () => {
  const window = tk.main([]).show();
  assertStrictEquals(tk.wrap("."), window);
  ltk.after("idle", () => window.destroy());
  await Promise.all([ltk.mainloop(), window.tkwait()]);
  assertEquals(ltk.widgettype("."), undefined);
});

tkTest("a widget object given in place of its path is an error that says to use its path", () => {
  const frame = tk.frame([]);
  tk.main([frame]).show();
  for (const misuse of [() => ltk.pack(frame), () => ltk.label(frame), () => ltk.wcmd(frame)]) {
    assertThrows(misuse, TypeError, "path");
  }
});
