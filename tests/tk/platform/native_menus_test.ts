// Windows' own menus: for real, and as the testing kit drives them.

import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { hover, press } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { until } from "../../support/wait.ts";
import { xdotool } from "../../support/x11.ts";

const test = (name, body) => tkTest(name, body, ONLY_ON_WINDOWS);

function menuBar(chosen) {
  const entry = (label, options) => tk.menuentry(label, { command: () => chosen.push(label), ...options });
  const cascade = (label, entries) => tk.menuentry(label, { type: "cascade", underline: 0, menu: tk.menu(entries) });
  const menu = tk.menu([
    cascade("File", [entry("Open"), entry("Off", { state: "disabled" }), cascade("Recent", [entry("a.txt")])]),
    cascade("Edit", [entry("Copy"), entry("Paste", { underline: 0 })]),
  ]);
  const field = tk.entry("");
  return { menu, field, win: tk.main([field], { menu, geometry: "300x200" }).show() };
}

test("popup returns before the menu opens, Tk's timers run under it, and real keys choose", async ({ tcl }) => {
  const steps = [];
  const menu = tk.menu(["One", "Two"].map((label) => tk.menuentry(label, { command: () => steps.push(label) })));
  const win = tk.main([], { geometry: "200x200" }).show();
  win.focus({ force: true });
  let typing;
  tcl.register("keys", () => void (steps.push("open"), typing = xdotool("key", "Down", "Down", "Return")));
  menu.postcommand = () => tcl.eval("after 200 keys");
  menu.popup(win, 20, 20);
  steps.push("returned");
  await until(() => steps.length === 3);
  await typing;
  assertEquals(steps, ["returned", "open", "Two"]);
});

const WAYS = { "alt+e Down Return": "Paste", "alt+f Right Return": "Copy", "alt+f r Return": "a.txt" };

test("a menu bar gives the same for real keys as for the kit's", async () => {
  const chosen = [];
  const { field } = menuBar(chosen);
  field.focus({ force: true });
  await until(() => tk.focused() === field);
  for (const [i, keys] of Object.keys(WAYS).entries()) {
    await xdotool("key", ...keys.split(" "));
    await until(() => chosen.length > i);
  }
  for (const keys of Object.keys(WAYS)) await press(field, keys.replace("alt+", "Alt-"));
  assertEquals(chosen, [...Object.values(WAYS), ...Object.values(WAYS)]);
});

test("the kit's Escape closes a menu, and gives the keys back", async () => {
  const chosen = [];
  const { field } = menuBar(chosen);
  await press(field, "F10 Escape x");
  assertEquals([chosen, field.current], [[], "x"]);
});

test("the kit runs postcommand, and tells of the entry under the pointer", async () => {
  const { menu } = menuBar([]);
  const edit = menu.entries[1].menu;
  const seen = [];
  edit.postcommand = () => seen.push("posted");
  edit.bind("<<MenuSelect>>", () => seen.push(edit.entry("active")?.label));
  await hover(edit.entries[1]);
  assertEquals(seen, ["posted", "Paste"]);
});
