import { assert, assertEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { click, findAll, hover, press, waitFor } from "../../../../tk/testing.ts";
import { census, tkTest } from "../../../support/app.ts";

const windowsIn = (win) => findAll(win, { kind: "toplevel" });
const tipsIn = (win) => windowsIn(win).map((tip) => tip.children[0].text);
const appears = (win, text) => waitFor(() => tipsIn(win)[0] === text, { timeout: 20_000 });
const timersOf = (app) => app.ask({ list: "string" }, "::after", "info").length;

tkTest("a tooltip appears when the pointer rests, follows its text, and goes when the pointer leaves", async () => {
  const [save, other] = [tk.ttk.button("Save", { tooltip: "Writes {it [now] $x" }), tk.label("Other")];
  const win = tk.main([save, other]).show();
  await hover(save);
  await appears(win, "Writes {it [now] $x");
  save.tooltip = "Writes the file";
  assertEquals([tipsIn(win), save.tooltip, save.children], [["Writes the file"], "Writes the file", []]);
  await hover(other);
  assertEquals([tipsIn(win), other.tooltip], [[], null]);
});

tkTest("a click closes a tooltip even if a handler breaks, and null takes it away", async ({ app }) => {
  const label = tk.label("A", { tooltip: "Note" });
  label.bind("<Button-1>", (event) => event.break());
  const win = tk.main([label]).show();
  await hover(label);
  await appears(win, "Note");
  await click(label);
  assertEquals([tipsIn(win), timersOf(app)], [[], 0]);
  label.tooltip = null;
  await hover(label);
  assertEquals([tipsIn(win), timersOf(app)], [[], 0]);
  assertThrows(() => label.tooltip = {}, TypeError, `Cannot set "tooltip" of the label`);
});

tkTest("the Tab key brings a tooltip under its widget, and Escape closes it", async () => {
  const [first, second] = [tk.ttk.entry(), tk.ttk.button("Go", { tooltip: "Starts" })];
  const win = tk.main([first, second], { geometry: "+50+50" }).show();
  await press(first, "Tab");
  await appears(win, "Starts");
  const [tip] = windowsIn(win);
  await waitFor(() => tip.winfo.rootx() === second.winfo.rootx());
  assert(tip.winfo.rooty() >= second.winfo.rooty() + second.winfo.height());
  await press(win, "Escape");
  assertEquals(tipsIn(win), []);
});

tkTest("tables, placeholders and disabled widgets show their tooltips", async () => {
  const widgets = [
    tk.table({ columns: [{ key: "a" }], rows: [{ a: 1 }], height: 3, tooltip: "table" }),
    tk.text({ placeholder: "Notes", height: 1, tooltip: "text" }),
    tk.ttk.button("Off", { state: "disabled", tooltip: "ttk.button" }),
  ];
  const win = tk.main(widgets).show();
  for (const widget of widgets) {
    await hover(widget);
    await appears(win, widget.kind);
  }
});

tkTest("a tooltip goes with its widget, whether it is due or shown", async ({ app }) => {
  const win = tk.main([tk.label("Stays")]).show();
  async function round(shown) {
    const label = tk.label("A", { tooltip: "Note" });
    win.add(label);
    await hover(label);
    if (shown) await appears(win, "Note");
    label.destroy();
    await waitFor(() => timersOf(app) === 0);
    assertEquals(tipsIn(win), []);
  }
  await round(true);
  const before = census(app);
  await round(false);
  assertEquals(census(app), before);
});
