import { assert, assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { click, findAll, press, screenshot, type, waitFor } from "../../../../tk/testing.ts";
import { census, tkTest } from "../../../support/app.ts";

const MAKERS = [tk.entry, tk.spinbox, tk.text, tk.ttk.entry, tk.ttk.spinbox, tk.ttk.combobox];
const picture = async (widget) => (await screenshot(widget)).toBase64();
const labelOf = (widget) => `${widget.path}.#placeholder`;

for (const make of MAKERS) {
  const { kind } = make();
  const size = kind === "text" ? { width: 20, height: 2 } : {};

  tkTest(`a ${kind} draws its placeholder only while it is empty, and never holds it`, async () => {
    const [field, changes] = [make(size), []];
    field.onChange((text) => changes.push(text));
    tk.main([field]).show();
    const blank = await picture(field);
    field.current = "text";
    const filled = await picture(field);
    field.placeholder = "Hint {a [b] $c";
    assertEquals([await picture(field) === filled, field.placeholder], [true, "Hint {a [b] $c"]);
    field.current = "";
    assertNotEquals(await picture(field), blank);
    assertEquals([field.current, field.children, findAll(field, { text: /Hint/ })], ["", [], []]);
    field.placeholder = null;
    assertEquals([await picture(field) === blank, field.placeholder], [true, ""]);
    assertEquals(changes, ["text", ""]);
  });

  tkTest(`a click on the placeholder of a ${kind} reaches it, and typing takes the hint away`, async ({ app }) => {
    const [field, other, clicks] = [make({ ...size, placeholder: "Hint" }), tk.entry(), []];
    field.bind("<Button-1>", ({ x, y }) => clicks.push([x, y]));
    const win = tk.main([field, other]).show();
    const isDrawn = () =>
      app.windows.exists(labelOf(field)) && app.ask("boolean", "::winfo", "ismapped", labelOf(field));
    const hasLabel = kind === "text" || !app.tk9;
    await press(other, "End");
    await click(field, { at: [20, 10] });
    assertEquals([clicks, isDrawn()], [[[20, 10]], hasLabel]);
    await type(win, "a");
    assertEquals([field.current, isDrawn()], ["a", false]);
    await press(win, "BackSpace");
    assertEquals([field.current, isDrawn()], ["", hasLabel]);
  });
}

tkTest("a placeholder takes the colours of its widget's state and of the theme", async ({ app }) => {
  const [text, entry] = [tk.text({ placeholder: "Hint", height: 1 }), tk.ttk.entry({ placeholder: "Hint" })];
  tk.main([text, entry]).show();
  const color = (widget, name) => app.ask("string", labelOf(widget), "cget", `-${name}`);
  tk.theme("dark");
  await waitFor(() => color(text, "background") === text.background);
  text.configure({ background: "#123456", placeholderforeground: "red" });
  await waitFor(() => color(text, "background") === "#123456" && color(text, "foreground") === "red");
  assertThrows(() => text.placeholderforeground = "no such", tk.TclError);
  assertEquals(text.placeholderforeground, "red");
  if (app.tk9) return;
  entry.state = "disabled";
  await waitFor(() => color(entry, "background") === tk.ttk.style.lookup("TEntry", "fieldbackground", "disabled"));
});

tkTest("a placeholder leaves a text unmodified, and nothing behind", ({ app }) => {
  const win = tk.main().show();
  function round() {
    const widgets = MAKERS.map((make) => make({ placeholder: "Hint" }));
    win.add(widgets);
    app.run("::update");
    assert(!widgets[2].editModified());
    for (const widget of widgets) widget.destroy();
  }
  round();
  const before = census(app);
  round();
  assertEquals(census(app), before);
});
