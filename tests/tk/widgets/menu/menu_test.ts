import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { until } from "../../../support/wait.ts";
import { xdotool } from "../../../support/x11.ts";
import { clickAt, parkPointer, placed, shown, takeFocus, update } from "../support.ts";
import { needing } from "../../../support/platform.ts";
import { dismissNativeMenus } from "../../../support/windows_input.ts";

const entries = (labels, options) => [...labels].map((label) => tk.menuentry(label, options));
const live = (menu) => placed(tk.menubutton({ menu })).menu;

/** Fails unless the menu's objects, and Tk itself, have entries with these one-letter labels. */
function assertLabels(menu, labels) {
  const tcl = tk.interpreter();
  assertEquals(menu.entries.map(({ label }) => label).join(""), labels);
  const inTk = menu.entries.map((entry) => tcl.callAs("string", menu.path, "entrycget", menu.index(entry), "-label"));
  assertEquals(inTk.join(""), labels);
  assertEquals(menu.index("end") ?? -1, labels.length - (menu.tearoff ? 0 : 1));
}

for (const tearoff of [false, true]) {
  tkTest(`entries stay right after inserts and deletes, ${tearoff ? "with" : "without"} a tear-off line`, () => {
    const calls = [];
    const [a, b, c, d, e] = entries("abcde", {
      command() {
        calls.push(this.label);
      },
    });
    const menu = tk.menu([b, d], { tearoff });
    menu.insert(b, a);
    live(menu).insert(2 + tearoff, c);
    menu.insert("end", e);
    assertLabels(menu, "abcde");
    menu.delete(a, b);
    d.label = "D";
    assertLabels(menu, "cDe");
    c.destroy();
    e.invoke();
    menu.invoke(d);
    assertEquals(
      [calls, e.index(), a.destroyed, menu.entry(0) === (tearoff ? null : d)],
      [["e", "D"], 1 + tearoff, true, true],
    );
    menu.delete(0, "end");
    assertLabels(menu, "");
  });
}

tkTest("entries stay right when the tear-off line comes and goes", () => {
  const menu = live(tk.menu(entries("ab")));
  assertEquals([menu.tearoff, menu.entryType(0)], [false, "command"]);
  menu.tearoff = true;
  assertLabels(menu, "ab");
  assertEquals(menu.entryType(0), "tearoff");
  menu.tearoff = false;
  assertLabels(menu, "ab");
});

tkTest("entries stay right when a script adds and deletes", ({ tcl }) => {
  const [a, b, c] = entries("abc");
  const menu = live(tk.menu([a, b, c]));
  tcl.call(menu.path, "insert", 1, "command", "-label", "x");
  tcl.call(menu.path, "add", "checkbutton", "-label", "y");
  tcl.call(menu.path, "delete", "b");
  assertThrows(() => tcl.call(menu.path, "insert", 0, "command", "-bad", 1), tk.TclError);
  assertLabels(menu, "axcy");
  assertEquals([b.destroyed, c.index(), menu.entry("end").type], [true, 2, "checkbutton"]);
});

tkTest("a torn-off copy shows and works the same entries", () => {
  let copy;
  const check = tk.menuentry("b", { type: "checkbutton" });
  const menu = live(tk.menu([...entries("a"), check], { tearoff: true, tearoffcommand: (_, made) => copy = made }));
  menu.invoke(0);
  menu.insert(1, ...entries("x"));
  copy.add(...entries("y"));
  copy.delete(2);
  assertLabels(menu, "xby");
  assertLabels(copy, "xby");
  copy.invoke(check);
  assertEquals([check.current, copy.entry(2) === check], [1, true]);
  copy.destroy();
  assertLabels(menu, "xby");
});

tkTest("a removed entry keeps its options and state, for another menu", () => {
  let calls = 0;
  const check = tk.menuentry("a", { type: "checkbutton", command: () => calls++ });
  const [first, second] = [live(tk.menu([check])), live(tk.menu())];
  check.invoke();
  check.label = "b";
  assertThrows(() => second.add(check), Error, "in a menu already");
  first.remove(check);
  second.add(check);
  assertLabels(first, "");
  assertLabels(second, "b");
  assertEquals([check.current, check.parentWidget === second], [1, true]);
  check.invoke();
  assertEquals(calls, 2);
});

tkTest("a refused entry leaves the menu as it was", () => {
  const menu = live(tk.menu(entries("a")));
  assertThrows(() => menu.add(...entries("b"), tk.menuentry("c", { state: "wobbly" })), tk.TclError, "bad state");
  assertThrows(() => menu.add("d"), TypeError, "is not a menu entry");
  assertThrows(() => menu.entryconfigure(5, {}), RangeError, "no entry at 5");
  assertThrows(() => tk.menuentry("e", { type: "wobbly" }), tk.TclError, "must be command");
  assertLabels(menu, "a");
});

tkTest("no index is null", () => {
  const menu = live(tk.menu());
  assertEquals([menu.index("active"), menu.index("end"), menu.entry("active")], [null, null, null]);
  menu.add(...entries("a"));
  menu.activate(0);
  assertStrictEquals(menu.index("active"), 0);
  menu.activate(null);
  assertStrictEquals(menu.index("active"), null);
});

tkTest("a menu exists as its owner's descendant, and a cascade's goes with its entry", () => {
  const inner = tk.menu(entries("a"));
  const cascade = tk.menuentry("More", { type: "cascade", menu: inner });
  const button = placed(tk.ttk.menubutton({ menu: tk.menu([cascade]) }));
  assert(inner.path.startsWith(`${button.menu.path}.`) && button.menu.path.startsWith(`${button.path}.`));
  assertStrictEquals(cascade.menu, inner);
  cascade.destroy();
  assert(inner.destroyed);
});

tkTest("a postcommand may rebuild its menu", ({ tcl }) => {
  let count = 0;
  const menu = tk.menu(entries("old"), {
    postcommand() {
      this.delete(0, "end");
      this.add(...entries(String(++count)));
    },
  });
  dismissNativeMenus(tcl);
  menu.popup(shown(tk.canvas()), 5, 5);
  update();
  assertLabels(menu, "1");
});

tkTest("an entry's command may destroy the entry, or the menu", () => {
  const entry = tk.menuentry("a", { command: () => entry.destroy() });
  const menu = live(tk.menu([entry, tk.menuentry("b", { command: () => menu.destroy() })]));
  entry.invoke();
  assertLabels(menu, "b");
  menu.invoke(0);
  assert(menu.destroyed);
});

tkTest(needing("menus that Tk draws", "a pop-up menu outlives the widget that it first served"), () => {
  const menu = tk.menu(entries("a"));
  const [first, second] = [shown(tk.label()), shown(tk.label())];
  menu.popup(first, 0, 0);
  menu.unpost();
  first.destroy();
  menu.popup(second, 0, 0, menu.entries[0]);
  assertEquals([menu.winfo.ismapped(), menu.index("active")], [true, 0]);
});

tkTest("an option menu of radio entries follows their group", () => {
  const small = tk.menuentry("Small", { type: "radiobutton", value: 1 });
  const large = tk.menuentry("Large", { type: "radiobutton", value: 2, master: small });
  const button = placed(tk.ttk.menubutton({ menu: tk.menu([small, large]) }));
  button.option(large);
  assertEquals([button.text, small.current], ["Large", 2]);
  small.current = 1;
  assertEquals(button.text, "Small");
  assertThrows(() => button.option(2), RangeError, "no entry to choose at 2");
  assertThrows(() => tk.menubutton().option(), Error, `needs a "menu"`);
});

tkTest(
  needing("menus that Tk draws", "a native menu bar works by the mouse, and its events name the entries"),
  async () => {
    const [calls, hints] = [[], new Set()];
    const open = tk.menuentry("Open", { command: () => calls.push("open") });
    const file = tk.menu([open]);
    file.bind("<<MenuSelect>>", ({ widget }) => hints.add(widget.entry("active")));
    const bar = tk.menu([tk.menuentry("File", { type: "cascade", menu: file })]);
    const win = tk.main([tk.canvas()], { menu: bar }).show();
    update();
    assertEquals([win.menu === bar, win.children.length], [true, 1]);
    await clickAt(win, 15, -12);
    const copy = await until(() => tk.focused()?.kind === "menu" && tk.focused().entries[0] === open && tk.focused());
    await clickAt(copy, 15, 8);
    await until(() => calls.length > 0);
    assert(hints.has(open));
  },
);

tkTest("a handler on a menu runs once for an event in its copy", () => {
  let [copy, calls] = [undefined, 0];
  const menu = live(tk.menu(entries("a"), { tearoff: true, tearoffcommand: (_, made) => copy = made }));
  menu.bind("<<Go>>", () => calls++);
  menu.invoke(0);
  copy.eventGenerate("<<Go>>");
  assertEquals(calls, 1);
});

for (const [family, menubutton] of [["classic", tk.menubutton], ["themed", tk.ttk.menubutton]]) {
  tkTest(
    needing("menus that Tk draws", `a frame of ${family} menubuttons answers F10, the arrow keys and Alt`),
    async () => {
      await parkPointer();
      const calls = [];
      const menus = ["open", "copy", "about"].map((label) =>
        tk.menu([tk.menuentry(label, { command: () => calls.push(label) })])
      );
      const buttons = ["File", "Edit", "Help"].map((text, at) => menubutton(text, { underline: 0, menu: menus[at] }));
      const bar = tk.frame(buttons, { side: "left" });
      bar.menubar();
      const entry = tk.entry();
      tk.main([bar, entry]).show();
      await takeFocus(entry);
      for (const [key, at] of [["F10", 0], ["Right", 1], ["Left", 0], ["Left", 2]]) {
        await xdotool("key", key);
        await until(() => tk.focused() === menus[at] && menus[at].winfo.viewable());
      }
      await xdotool("key", "Escape");
      await until(() => tk.focused() === entry);
      await xdotool("key", "alt+e");
      await until(() => tk.focused() === menus[1]);
      await xdotool("key", "Return");
      await until(() => calls.length > 0);
      assertEquals([calls, entry.current, menus.some(({ winfo }) => winfo.viewable())], [["copy"], "", false]);
    },
  );
}
