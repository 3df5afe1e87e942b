// Shortcuts, editing and modal windows on Windows, with real keys and clicks. tests/desktop/ has the same for X11.

import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { becomes } from "../../desktop/tools.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { until } from "../../support/wait.ts";
import { centreOf, xdotool } from "../../support/x11.ts";

const test = (name, body) => tkTest(name, body, ONLY_ON_WINDOWS);

async function focus(field) {
  field.focus({ force: true });
  await until(() => tk.focused() === field);
}

test("shortcuts work, also with Caps Lock, and a text does not act on them too", async () => {
  const ran = [];
  const text = tk.text("");
  const win = tk.main([text]).show();
  const names = ["Mod+O", "Mod+Shift+S", "Alt+X", "F5"];
  for (const name of names) win.shortcut(name, () => ran.push(name));
  await focus(text);
  await xdotool("key", "ctrl+o", "ctrl+shift+s", "alt+x", "F5");
  await becomes(() => ran, names);
  await xdotool("key", "Caps_Lock", "ctrl+o", "a", "Caps_Lock");
  await becomes(() => [ran.at(-1), ran.length, text.current], ["Mod+O", 5, "A"]);
});

test("an entry selects all, deletes a word, undoes and redoes", async () => {
  const entry = tk.ttk.entry("old");
  tk.main([entry]).show();
  await focus(entry);
  const steps = {
    "ctrl+a o n e space t w o": "one two",
    "ctrl+BackSpace": "one ",
    "ctrl+z": "one two",
    "ctrl+y": "one ",
    "ctrl+z End": "one two",
    "ctrl+shift+z": "one ",
  };
  for (const [keys, expected] of Object.entries(steps)) {
    await xdotool("key", ...keys.split(" "));
    await becomes(() => entry.current, expected, keys);
  }
});

test("a modal window keeps the clicks and the keys, and gives them back", async ({ tcl }) => {
  let clicks = 0;
  const button = tk.button("Under", { command: () => clicks++ });
  const [under, over] = [tk.entry(""), tk.entry("")];
  const main = tk.main([button, under], { geometry: "+20+20" }).show();
  const modal = tk.toplevel([over], { geometry: "+400+300", transient: main }).show();
  modal.grab();
  await focus(over);
  const click = (widget) => xdotool("mousemove", ...centreOf(tcl, widget.path), "click", 1);
  await click(button);
  await click(under);
  await xdotool("key", "a");
  await becomes(() => over.current, "a");
  assertEquals([clicks, under.current], [0, ""]);
  modal.destroy();
  await click(button);
  await becomes(() => clicks, 1);
});
