// Real keys on Windows, where the events have another layout than on X11.

import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { until } from "../../support/wait.ts";

const [SHIFT, CTRL, CAPS_LOCK, KEY_UP] = [0x10, 0x11, 0x14, 2];
const code = (letter) => letter.charCodeAt(0);

/** Holds keys down in turn and lets them go. Tk reads the modifiers when it handles a key, so each is handled at once. */
function chord(tcl, ...codes) {
  const user = Deno.dlopen("user32.dll", { keybd_event: { parameters: ["u8", "u8", "u32", "usize"], result: "void" } });
  for (
    const [each, flags] of [...codes.map((each) => [each, 0]), ...codes.toReversed().map((each) => [each, KEY_UP])]
  ) {
    user.symbols.keybd_event(each, 0, flags, 0n);
    tcl.eval("update");
  }
  user.close();
}

tkTest("on Windows, bindings, shortcuts and editing keys work with Caps Lock on", async ({ tcl }) => {
  const [field, heard] = [tk.ttk.entry("ab"), []];
  const win = tk.main([field]).show();
  for (const each of ["<Control-s>", "<Control-S>"]) win.bind(each, () => heard.push(each));
  for (const each of ["Mod+O", "Mod+Shift+1"]) win.shortcut(each, () => heard.push(each));
  field.focus({ force: true });
  await until(() => tk.focused() === field);
  chord(tcl, CAPS_LOCK);
  try {
    for (const letter of "SOACVVZ") chord(tcl, CTRL, code(letter));
    for (const letter of "S1") chord(tcl, CTRL, SHIFT, code(letter));
    await until(() => heard.length === 4);
  } finally {
    chord(tcl, CAPS_LOCK);
  }
  assertEquals([heard, field.current], [["<Control-s>", "Mod+O", "<Control-S>", "Mod+Shift+1"], "ab"]);
}, ONLY_ON_WINDOWS);

tkTest("on Windows, center() puts a window over its parent", () => {
  const main = tk.main([], { geometry: "400x300+100+100" }).show();
  const win = tk.toplevel([], { geometry: "200x100", transient: main }).center().show();
  const middle = ({ winfo }) => [winfo.rootx() + winfo.width() / 2, winfo.rooty() + winfo.height() / 2];
  assertEquals(middle(win), middle(main));
}, ONLY_ON_WINDOWS);
