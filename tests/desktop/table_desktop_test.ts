// The table, the date field, tooltips and placeholders, with a real pointer and keyboard.

import { assert, assertEquals } from "@std/assert";
import * as tk from "../../mod.ts";
import { find, findAll } from "../../tk/testing.ts";
import { until } from "../support/wait.ts";
import { edgeOf, files, middleOfCell, namesOf, selectedNames, widthsOf } from "../tk/table/support.ts";
import { desktopTest } from "./harness.ts";
import { activated, becomes, boxOf, clickOn, input, keys, pasted, pointAt, typeText } from "./tools.ts";

for (const dpi of [96, 192]) {
  desktopTest(`a table takes real clicks, drags, wheel turns and keys at ${dpi} dpi`, async () => {
    tk.theme("light");
    const scale = dpi / 96;
    const columns = [{ key: "name", width: 150, edit: (row, text) => void (row.name = text) }, { key: "size" }];
    const table = tk.table({ columns, rows: files(1000), height: 5, selectmode: "extended" });
    await activated(tk.main([table]).show());
    assertEquals([widthsOf(table)[0], namesOf(table).length], [150 * scale, 5]);

    await clickOn(table, { at: middleOfCell(table, 1) });
    await keys("shift+Down", "ctrl+c");
    await becomes(pasted, "file 1\t919\nfile 2\t838");
    await input("click", 5);
    await becomes(() => namesOf(table)[0], "file 3");

    await pointAt(table, middleOfCell(table, 0, 1));
    await input("mousedown", 1);
    await pointAt(table, [20, boxOf(table).height + 30]);
    await until(() => table.selection.length > 30);
    await input("mouseup", 1);
    assertEquals(selectedNames(table)[0], "file 3");

    await pointAt(table, edgeOf(table, 0));
    await input("mousedown", 1, "mousemove_relative", "--", -40, 0, "mouseup", 1);
    await becomes(() => widthsOf(table)[0], 150 * scale - 40);

    await keys("Home");
    await clickOn(table, { at: middleOfCell(table, 2), count: 2 });
    await until(() => tk.focused()?.kind === "ttk.entry");
    await typeText("aardvark");
    await keys("Return");
    await becomes(() => table.at(2).name, "aardvark");
    await clickOn(table, { at: [30, edgeOf(table, 0)[1]] });
    await becomes(() => [namesOf(table)[0], selectedNames(table)], ["aardvark", ["aardvark"]]);
  }, { dpi });
}

desktopTest("at its end a table leaves the wheel to the frame that scrolls around it", async () => {
  const table = tk.table({ columns: [{ key: "name" }], rows: files(7), height: 4 });
  const page = tk.ttk.frame([table, tk.label("Below", { height: 60 })]);
  await activated(tk.main([tk.scrolled(page)], { geometry: "300x300" }).show());
  const top = boxOf(table).y;
  await clickOn(table, { button: 5 });
  await becomes(() => [namesOf(table)[0], boxOf(table).y], ["file 3", top]);
  await input("click", 5);
  await until(() => boxOf(table).y < top);
});

desktopTest("the calendar opens, picks and closes under a window manager, in a modal window", async () => {
  tk.theme("dark");
  const field = tk.dateentry({ current: Temporal.PlainDate.from("2027-01-31"), locale: "en-GB" });
  const clicks = [];
  const button = tk.ttk.button("Other", { command: () => clicks.push("other") });
  const main = await activated(tk.main([tk.label("Main")]).show());
  const win = await activated(tk.toplevel([button, field], { transient: main }).show());
  win.grab();
  const isOpen = () => findAll(field, { kind: "toplevel" }).some(({ winfo }) => winfo.viewable());
  async function open() {
    await clickOn(field, { at: [boxOf(field).width - 10, 12] });
    await until(isOpen);
  }
  await open();
  await clickOn(find(field, { text: "15" }));
  await becomes(() => [String(field.current), isOpen()], ["2027-01-15", false]);
  await open();
  await keys("Right", "Down", "Return");
  await becomes(() => [String(field.current), isOpen()], ["2027-01-23", false]);
  await open();
  await clickOn(button);
  await becomes(() => [isOpen(), clicks, win.grabStatus()], [false, [], "local"]);
  win.grabRelease();
  await open();
  await keys("Escape");
  await clickOn(button);
  await becomes(() => [isOpen(), clicks], [false, ["other"]]);
  await open();
  await input("mousemove", 2, 2, "click", 1);
  await becomes(isOpen, false);
  await clickOn(field, { at: [10, 12] });
  await keys("ctrl+a");
  await typeText("1/2/2030\t");
  await becomes(() => String(field.current), "2030-02-01");
});

desktopTest(
  "a tooltip stays on the screen without taking the keys, and a placeholder takes a click",
  async ({ app }) => {
    const field = tk.ttk.entry({ placeholder: "Filter", tooltip: "Matches any column of the table that is below" });
    const win = await activated(tk.main([tk.ttk.entry(), field], { geometry: "-0-0" }).show());
    await clickOn(field);
    await typeText("a");
    await keys("BackSpace");
    await input("mousemove", 2, 2);
    await pointAt(field);
    const tip = await until(() => findAll(field, { kind: "toplevel" }).find(({ winfo }) => winfo.viewable()));
    const { x, y, width, height } = boxOf(tip);
    assert(x + width <= win.winfo.screenwidth() && y + height <= win.winfo.screenheight());
    assertEquals(app.ask("string", "::focus"), field.path);
    await typeText("b");
    await becomes(() => [field.current, tip.destroyed], ["b", true]);
  },
);
