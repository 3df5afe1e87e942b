import { assertEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { press, type } from "../../../tk/testing.ts";
import { census, tkTest } from "../../support/app.ts";

tkTest("a shortcut runs for exactly its keys, anywhere in its window, until it is disposed of", async () => {
  const [field, elsewhere, heard] = [tk.ttk.entry(), tk.entry(), []];
  const win = tk.main([tk.frame([field])]).show();
  tk.toplevel([elsewhere]).show();
  const all = ["Mod+S", "ctrl + shift + s", "Alt+Enter", "F5", "Shift+Tab", "Mod+PageDown", "Mod+,"];
  const made = all.map((keys) => win.shortcut(keys, () => heard.push(keys)));
  const keys = "Control-s Control-S Alt-Return F5 Shift-Tab Control-Next Control-comma";
  await press(field, `${keys} Control-Alt-s Shift-F5 Return`);
  await press(elsewhere, keys);
  assertEquals(heard.splice(0), all);
  made[0][Symbol.dispose]();
  await press(field, "Control-s F5");
  assertEquals(heard, ["F5"]);
});

tkTest("a shortcut comes after the widget's bindings, and takes the key from all others", async ({ tcl }) => {
  const [text, heard] = [tk.text("ab"), []];
  const win = tk.main([text]).show();
  const tags = tcl.call("bindtags", text.path);
  tk.clipboard.set("pasted");
  for (const keys of ["Mod+O", "Mod+V", "Mod+K"]) win.shortcut(keys, () => heard.push(keys));
  win.bind("<Control-o>", () => heard.push("window"));
  text.bind("<Control-o>", () => heard.push("text"));
  text.bind("<Control-k>", (event) => event.break());
  await press(text, "Control-o Control-v Control-k");
  assertEquals([heard.splice(0), text.current], [["text", "Mod+O", "Mod+V"], "ab"]);
  assertEquals(tcl.call("bindtags", text.path), tags);
  {
    using _ = win.shortcut("Mod+V", () => heard.push("newer"));
    await press(text, "Control-v");
  }
  await press(text, "Control-v");
  assertEquals(heard, ["newer", "Mod+V"]);
});

tkTest("a shortcut without Control or Alt leaves a field the keys that it needs", async () => {
  const [field, list, heard] = [tk.entry(), tk.listbox(), []];
  const win = tk.main([field, list]).show();
  for (const keys of ["J", "?", "Delete", "Escape", "Enter"]) win.shortcut(keys, () => heard.push(keys));
  await type(field, "xj?");
  await press(field, "Home Delete Escape Return");
  assertEquals([field.current, heard.splice(0)], ["j?", ["Escape", "Enter"]]);
  await press(list, "j question Delete");
  assertEquals(heard, ["J", "?", "Delete"]);
});

tkTest("a shortcut's errors are reported, and it may destroy its window", async ({ app, errors }) => {
  const main = tk.main([]).show();
  const once = async () => {
    const win = tk.toplevel([]).show();
    win.shortcut("F1", () => Promise.reject(new Error("late")));
    win.shortcut("Escape", win.destroy);
    await press(win, "F1 Escape");
    assertEquals([win.destroyed, errors.splice(0).map(({ message }) => message)], [true, ["late"]]);
    return census(app);
  };
  assertEquals(await once(), await once());
  main.shortcut("Mod+Q", main.destroy);
  await press(main, "Control-q");
  assertEquals(main.destroyed, true);
});

tkTest("what is no shortcut is refused, with a form that works", () => {
  const win = tk.main([]);
  assertThrows(() => win.shortcut("Hyper+S", () => {}), TypeError, `"Hyper" is no modifier`);
  for (const keys of ["", "Ctrl+", "Ctrl+Shift", "<Control-s>", "Ctrl+SS"]) {
    assertThrows(() => win.shortcut(keys, () => {}), TypeError, `Write it like "Mod+S"`);
  }
  assertThrows(() => win.shortcut("Mod+S", "save"), TypeError, "Cannot add the shortcut");
  assertThrows(() => tk.menuentry("Save", { shortcut: 5 }), TypeError, `Cannot set "shortcut"`);
  for (const keys of ["Ctrl+S", "<Ctrl+S>"]) {
    assertThrows(() => win.bind(keys, () => {}), TypeError, `win.shortcut("Ctrl+S", handler)`);
  }
});

tkTest("a menu entry shows its shortcut and is chosen by it, unless it is disabled", async () => {
  const heard = [];
  const save = tk.menuentry("Save", { shortcut: "mod+shift+s", command: () => heard.push("save") });
  const wrap = tk.menuentry("Wrap", { type: "checkbutton", shortcut: "Alt+Z" });
  const shown = tk.menuentry("Print", { accelerator: "Ctrl+P", command: () => heard.push("print") });
  const menu = tk.menu([save, wrap, shown]);
  const file = tk.menuentry("File", { type: "cascade", menu });
  const win = tk.main([tk.label("x")], { menu: tk.menu([file]) }).show();
  assertEquals([save.shortcut, save.accelerator, shown.shortcut], ["mod+shift+s", "Ctrl+Shift+S", null]);
  const count = async (keys = "Control-S") => (await press(win, keys), heard.splice(0).length);
  assertEquals([await count("Control-S Control-s Control-p Alt-z"), wrap.current], [1, 1]);
  for (const entry of [save, file]) {
    entry.state = "disabled";
    assertEquals(await count(), 0);
    entry.state = "normal";
  }
  assertThrows(() => save.shortcut = "Ctrl+Nothing", TypeError);
  assertEquals([save.accelerator, await count()], ["Ctrl+Shift+S", 1]);
  save.shortcut = "F2";
  assertEquals([save.accelerator, await count(), await count("F2")], ["F2", 0, 1]);
  menu.remove(save);
  assertEquals(await count("F2"), 0);
  menu.add(save);
  assertEquals(await count("F2"), 1);
  menu.postcommand = () => save.state = "disabled";
  assertEquals(await count("F2"), 0);
  menu.postcommand = () => save.state = "normal";
  assertEquals(await count("F2"), 1);
  save.shortcut = null;
  assertEquals([save.accelerator, await count("F2")], ["", 0]);
});

tkTest("an entry's shortcut works in the windows that show its menu", async () => {
  const heard = [];
  const entry = (shortcut) => tk.menuentry(shortcut, { shortcut, command: () => heard.push(shortcut) });
  const bar = tk.menu([entry("F2")]);
  const button = tk.ttk.menubutton("More", { menu: tk.menu([entry("F3")]) });
  const main = tk.main([button], { menu: bar }).show();
  const [sharing, plain] = [tk.toplevel([], { menu: bar }).show(), tk.toplevel([]).show()];
  const heardIn = async (win) => (await press(win, "F2 F3"), heard.splice(0));
  assertEquals([await heardIn(main), await heardIn(sharing), await heardIn(plain)], [["F2", "F3"], ["F2"], []]);
  main.menu = null;
  button.destroy();
  assertEquals(await heardIn(main), []);
});
