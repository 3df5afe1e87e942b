// Keys are pressed by keycode, since xdotool would otherwise remap one to get the symbol that was asked for.

import { assertEquals } from "@std/assert";
import * as tk from "../../mod.ts";
import { desktopTest } from "./harness.ts";
import { activated, becomes, chord, clickOn, keys, pasted, tool } from "./tools.ts";

/** Keycodes, by what an American keyboard has there. */
const KEY = { 1: 10, 7: 16, "=": 21, q: 24, e: 26, y: 29, o: 32, a: 38, s: 39, z: 52, x: 53, c: 54, v: 55, "/": 61 };
const [CTRL, SHIFT, ALT, CAPS_LOCK, NUM_LOCK, KEYPAD_LEFT, KEYPAD_DELETE] = [37, 50, 64, 66, 77, 83, 91];

/** Checks a plain binding, shortcuts and the editing keys, in whatever state the keyboard is in. */
async function checkKeys(win, field, heard, state) {
  heard.length = 0;
  field.current = state;
  for (const codes of [[CTRL, KEY.s], [CTRL, SHIFT, KEY.s], [CTRL, KEY.o], [CTRL, SHIFT, KEY.o], [ALT, KEY.q]]) {
    chord(...codes);
  }
  await becomes(() => heard, ["<Control-s>", "<Control-S>", "Mod+O", "Mod+Shift+O", "<Alt-q>"], state);
  for (const [letter, text] of [["a", state], ["x", ""], ["v", state], ["v", state + state], ["z", state]]) {
    chord(CTRL, KEY[letter]);
    await becomes(() => field.current, text, `Ctrl+${letter} with ${state}`);
  }
  chord(CTRL, SHIFT, KEY.z);
  await becomes(() => field.current, state + state, `Ctrl+Shift+Z with ${state}`);
  assertEquals([await pasted(), win.destroyed], [state, false]);
}

async function listeningWindow() {
  const [field, heard] = [tk.ttk.entry(), []];
  const win = await activated(tk.main([field]).show());
  for (const each of ["<Control-s>", "<Control-S>", "<Alt-q>"]) win.bind(each, () => heard.push(each));
  for (const each of ["Mod+O", "Mod+Shift+O"]) win.shortcut(each, () => heard.push(each));
  await clickOn(field);
  return [win, field, heard];
}

desktopTest("keys work with Caps Lock and Num Lock, and letters are still typed as capitals", async () => {
  const [win, field, heard] = await listeningWindow();
  await keys(CAPS_LOCK);
  await checkKeys(win, field, heard, "Caps Lock");
  await keys(NUM_LOCK);
  await checkKeys(win, field, heard, "both locks");
  field.current = "";
  await keys(KEY.a, KEYPAD_LEFT, NUM_LOCK, KEYPAD_LEFT, KEYPAD_DELETE, KEY.s);
  await becomes(() => field.current, "AS");
});

desktopTest("keys work in layouts that have no Latin letters, and these are still typed", async () => {
  const [win, field, heard] = await listeningWindow();
  const layouts = { ru: "ы", "ru,us": "ы", gr: "σ", il: "ד", "us,ru": "ы" };
  for (const [layout, letter] of Object.entries(layouts)) {
    await tool("setxkbmap", [layout, "-option", "grp:sclk_toggle"]);
    if (layout === "us,ru") chord(78);
    await becomes(() => (field.current = "", chord(KEY.s), field.current), letter);
    await checkKeys(win, field, heard, layout);
  }
});

desktopTest("Alt opens a menu by its underlined letter, in the layout's alphabet or the Latin one", async () => {
  const opened = [];
  const cascades = ["Open", "Фон"].map((label) => {
    const menu = tk.menu([tk.menuentry("Entry", { command: () => opened.push(label) })]);
    return tk.menuentry(label, { type: "cascade", underline: 0, menu });
  });
  await activated(tk.main([tk.entry()], { menu: tk.menu(cascades) }).show());
  for (const [count, key] of [KEY.o, KEY.a].entries()) {
    chord(ALT, key);
    await keys("Return");
    await becomes(() => opened, ["Open", "Фон"].slice(0, count + 1));
  }
}, { layout: ["ru"] });

desktopTest("a shortcut follows its character round a Latin layout", async () => {
  const heard = [];
  const win = await activated(tk.main([]).show());
  for (const each of ["Ctrl+Z", "Ctrl+/", "Ctrl+1", "Ctrl+Shift+1", "Ctrl++", "?", "A"]) {
    win.shortcut(each, () => heard.push(each));
  }
  const cases = {
    us: [
      [[CTRL, KEY["/"]], "Ctrl+/"],
      [[CTRL, SHIFT, KEY[1]], "Ctrl+Shift+1"],
      [[CTRL, SHIFT, KEY["="]], "Ctrl++"],
      [[CTRL, KEY["="]], "Ctrl++"],
      [[CTRL, 86], "Ctrl++"],
      [[SHIFT, KEY["/"]], "?"],
    ],
    de: [[[CTRL, KEY.y], "Ctrl+Z"], [[CTRL, SHIFT, KEY[7]], "Ctrl+/"]],
    fr: [[[CTRL, KEY[1]], "Ctrl+1"], [[CTRL, SHIFT, KEY[1]], "Ctrl+Shift+1"], [[KEY.q], "A"]],
    ru: [[[KEY.a], "A"]],
  };
  for (const [layout, strokes] of Object.entries(cases)) {
    await tool("setxkbmap", [layout]);
    for (const [codes] of strokes) chord(...codes);
    await becomes(() => heard, strokes.map(([, name]) => name), layout);
    heard.length = 0;
  }
});

for (const [XMODIFIERS, locale] of [["@im=ibus", "C.UTF-8"], ["@im=fcitx", "C"]]) {
  desktopTest(`dead keys compose when ${XMODIFIERS} is not running, in the locale ${locale}`, async ({ tcl }) => {
    const [field, text] = [tk.ttk.entry(), tk.text()];
    await activated(tk.main([field, text]).show());
    for (const widget of [field, text]) {
      await clickOn(widget);
      await keys(KEY["="], KEY.e);
      await becomes(() => widget.current, "é");
    }
    // The programs that this one starts get the variable as it was.
    assertEquals([Deno.env.get("XMODIFIERS"), tcl.eval("set env(XMODIFIERS)")], [XMODIFIERS, XMODIFIERS]);
  }, { layout: ["de"], env: { XMODIFIERS, LANG: locale, LC_ALL: locale } });
}

desktopTest("a right click cuts, copies and pastes, also in a modal window", async ({ tcl }) => {
  const field = tk.ttk.entry("one");
  await activated(tk.main([]).show());
  const modal = await activated(tk.toplevel([field]).show());
  modal.grab();
  const menu = `${field.path}.denotk_edit`;
  async function choose(index) {
    await clickOn(field, { button: 3 });
    await becomes(() => tcl.evalAs("string", "grab current"), menu);
    await clickOn(menu, { at: [10, tcl.callAs("number", menu, "yposition", index) + 5] });
    await becomes(() => tcl.callAs("boolean", "winfo", "exists", menu), false);
  }
  await choose(4);
  await choose(0);
  assertEquals([field.current, await pasted()], ["", "one"]);
  await choose(2);
  await keys("Menu");
  await becomes(() => tcl.evalAs("string", "grab current"), menu);
  await keys("a");
  await becomes(() => [field.current, tcl.evalAs("string", "focus"), modal.grabStatus()], [
    "oneone",
    field.path,
    "local",
  ]);
});
