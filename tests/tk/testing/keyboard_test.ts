import { assert, assertEquals, assertRejects } from "@std/assert";
import * as tk from "../../../mod.ts";
import { press, type } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";

const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));

for (const [name, make] of [["entry", tk.entry], ["themed entry", tk.ttk.entry], ["text", tk.text]]) {
  tkTest(`type puts any text into a ${name}`, async () => {
    const field = make("old");
    tk.main([field]).show();
    for (const text of [ASCII, ...AWKWARD_TEXTS.filter((text) => !/[\n\0]/.test(text))]) {
      await type(field, text, { replace: true });
      assertEquals(field.current, text);
    }
  });

  tkTest(`type leaves a disabled ${name} as it is`, async () => {
    const field = make("old", { state: "disabled" });
    tk.main([field]).show();
    await type(field, "né");
    assertEquals(field.current, "old");
  });
}

tkTest("type goes through bindings, also for a character that has no key", async ({ tcl }) => {
  const seen = [];
  const entry = tk.entry();
  entry.bind("<Key>", (event) => {
    seen.push(event.char);
    if ("bß".includes(event.char)) event.break();
  });
  tk.main([entry]).show();
  const bindings = () => [entry.path, "Entry"].map((tag) => tcl.callAs("string", "bind", tag, "<Key>"));
  const before = bindings();
  await type(entry, "aAbßé");
  assertEquals([seen.join(""), entry.current], ["aAbßé", "aAé"]);
  assertEquals(bindings(), before);
});

tkTest("type goes through validation", async () => {
  const entry = tk.ttk.entry({ validate: "key", validatecommand: (text) => /^\d*$/.test(text) });
  tk.main([entry]).show();
  await type(entry, "1a2é3");
  assertEquals(entry.current, "123");
});

tkTest("type follows the focus through Tab, and a newline is Return", async () => {
  const [first, second, text] = [tk.entry(), tk.entry(), tk.text()];
  tk.main([first, second, text]).show();
  await type(first, "one\ttwo\tline\r\nnext\n");
  assertEquals([first.current, second.current, text.current], ["one", "two", "line\nnext\n"]);
});

tkTest("press takes Tk's names for keys, in any of their spellings", async () => {
  const seen = [];
  const label = tk.label("x");
  label.bind("<Key>", (e) => seen.push(`${e.control ? "^" : ""}${e.alt ? "!" : ""}${e.keysym}`));
  tk.main([label]).show();
  await press(label, "Return Control-s <F3><Control-Key-1> Control-Shift-z Alt-x");
  await press(label, ["Control-+", "-", "Control--", "space", "<"]);
  assertEquals(seen, ["Return", "^s", "F3", "^1", "^Z", "!x", "^plus", "minus", "^minus", "space", "less"]);
});

tkTest("press in a window goes to the widget that has its focus", async () => {
  const entry = tk.entry("abc");
  const other = tk.entry("other");
  const win = tk.main([tk.entry(), entry]).show();
  entry.focus();
  tk.toplevel([other]).show();
  await press(other, "End");
  await press(win, "End BackSpace");
  assertEquals([entry.current, other.current], ["ab", "other"]);
});

tkTest("press works a menu bar", async () => {
  const chosen = [];
  const entries = ["One", "Two"].map((label) => tk.menuentry(label, { command: () => chosen.push(label) }));
  const menu = tk.menu([tk.menuentry("File", { type: "cascade", underline: 0, menu: tk.menu(entries) })]);
  const win = tk.main([tk.entry()], { menu }).show();
  await press(win, "Alt-f Down");
  await press(win, "Return");
  assertEquals(chosen, ["Two"]);
});

tkTest("a key that closes the application resolves, and a further one says so", async () => {
  const open = () => {
    const win = tk.main([]).show();
    win.bind("<Escape>", () => win.destroy());
    return win;
  };
  const win = open();
  await press(win, "Escape");
  assert(win.destroyed);
  await assertRejects(() => press(open(), "Escape a"), Error, "it has been destroyed");
});

tkTest("the keyboard refuses a hidden widget and an unknown key", async () => {
  const entry = tk.entry();
  const win = tk.main([entry]);
  await assertRejects(() => type(entry, "a"), Error, "not on the screen");
  win.show();
  await assertRejects(() => press(entry, "Ctrl+S"), TypeError, 'Cannot press "Ctrl+S"');
  await assertRejects(() => press(entry, " "), TypeError, '"space"');
  await assertRejects(() => type(entry, 1), TypeError, "the text");
  assertEquals(entry.current, "");
});
