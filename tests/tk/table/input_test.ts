// What a user does with a table, through the testing kit.

import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { click, drag, find, press, waitFor } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import {
  askTree,
  COLUMNS,
  edgeOf,
  files,
  highlighted,
  middleOfCell,
  namesOf,
  selectedNames,
  shownTable,
  shows,
  widthsOf,
} from "./support.ts";

const named = (...numbers) => numbers.map((number) => `file ${number}`);
const sum = (numbers) => numbers.reduce((a, b) => a + b);

tkTest("a click on a heading sorts, another reverses, and an arrow marks the column", async () => {
  const { table } = shownTable({ columns: [{ ...COLUMNS[0], sortable: false }, COLUMNS[1]] });
  const arrows = () => [0, 1].map((column) => askTree(table, "string", "heading", column, "-image"));
  await click(table, { text: "Name" });
  assertEquals([table.sorted, arrows()], [null, ["", ""]]);
  await click(table, { text: "Size" });
  const [, up] = arrows();
  assertEquals([table.sorted, namesOf(table)[0]], [{ key: "size", direction: "ascending" }, "file 0"]);
  await click(table, { text: "Size" });
  assertEquals(table.at(0).size, Math.max(...files(100).map(({ size }) => size)));
  assertEquals(new Set([...arrows(), up]).size, 3);
  await click(table, { text: "Size", count: 2 });
  assertEquals(table.sorted.direction, "descending");
});

tkTest("clicks select, add and extend across rows that are out of view", async () => {
  const { table } = shownTable({ rows: files(1000) });
  await click(table, { text: "file 2" });
  await click(table, { text: "file 900", modifiers: ["Shift"] });
  assertEquals([table.selection.length, highlighted(table)], [899, named(896, 897, 898, 899, 900)]);
  await click(table, { text: "file 898", modifiers: ["Control"] });
  await click(table, { text: "file 950", modifiers: ["Control"] });
  await click(table, { text: "file 952", modifiers: ["Control", "Shift"] });
  assertEquals(selectedNames(table).slice(-6), named(897, 899, 900, 950, 951, 952));
  await click(table, { text: "file 7" });
  assertEquals(selectedNames(table), named(7));
  await assertRejects(() => click(table, { text: "file 1000" }), Error, "it shows no");
});

tkTest("dragging selects, and scrolls past the last row in view", async () => {
  const { table } = shownTable();
  const [start, end] = [middleOfCell(table, 1), middleOfCell(table, 3)];
  await drag(table, { at: start, to: end });
  assertEquals(selectedNames(table), named(1, 2, 3));
  await drag(table, { at: end, by: [0, 200] });
  assertEquals([selectedNames(table)[0], selectedNames(table).at(-1)], ["file 3", namesOf(table).at(-1)]);
  assert(table.selection.length > 5);
});

tkTest("the keys move, extend and toggle the selection", async () => {
  const { table } = shownTable();
  const after = async (keys) => (await press(table, keys), selectedNames(table));
  assertEquals(await after("Down"), named(0));
  assertEquals(await after("Down Shift-Down Shift-Down Shift-Up"), named(1, 2));
  assertEquals(await after("Control-Down Control-Down Control-space"), named(1, 2, 4));
  assertEquals(await after("Next"), named(8));
  assertEquals(namesOf(table), named(4, 5, 6, 7, 8));
  assertEquals(await after("End Down Up"), named(98));
  assertEquals((await after("Shift-Home")).length, 99);
  assertEquals((await after("Control-a")).length, 100);
});

tkTest("selectmode limits what the user selects", async () => {
  const { table } = shownTable();
  await press(table, "Control-a");
  table.selectmode = "browse";
  assertEquals(selectedNames(table), named(0));
  await press(table, "Home Shift-Down Shift-Down Control-a");
  await click(table, { text: "file 4", modifiers: ["Control"] });
  assertEquals(selectedNames(table), named(4));
  table.selectmode = "none";
  await click(table, { text: "file 1" });
  await press(table, "End");
  assertEquals([table.selection, namesOf(table).at(-1)], [[], "file 99"]);
});

tkTest("the keys go on from the same row after a sort", async () => {
  const { table } = shownTable();
  await click(table, { text: "file 3" });
  await press(table, "Right Left Alt-Down Down");
  assertEquals([table.sorted, highlighted(table)], [{ key: "name", direction: "descending" }, named(2)]);
});

tkTest("a double click and Return activate a row; without a handler Return goes to the window", async () => {
  const heard = [];
  const { table, win } = shownTable({
    onActivate(row) {
      heard.push(this === table && row.name);
    },
  });
  win.bind("<Return>", () => heard.push("window"));
  await click(table, { text: "file 1", count: 2 });
  await press(table, "Down Return");
  table.onActivate = null;
  await press(table, "Return");
  assertEquals(heard, [...named(1, 2), "window"]);
});

tkTest("a handler may destroy its table", async () => {
  const { table, win } = shownTable({ onActivate: () => table.destroy() });
  await click(table, { text: "file 1", count: 2 });
  const other = tk.table({ columns: COLUMNS, rows: files(9), selectmode: "extended", onSelect: () => win.destroy() });
  win.add(other);
  await click(other, { text: "file 1" });
  assert(table.destroyed && win.destroyed);
});

tkTest("the program's bindings hear of clicks after the table, and of keys before it", async () => {
  const { table } = shownTable();
  const heard = [];
  table.bind("<Button-3>", () => heard.push(selectedNames(table)));
  table.bind("<End>", (event) => event.break());
  table.bind("<Destroy>", () => heard.push("destroyed"));
  await click(table, { text: "file 2", button: 3 });
  await press(table, "End Shift-Down");
  await click(table, { text: "file 2", button: 3 });
  assertStrictEquals(tk.focused(), table);
  table.destroy();
  assertEquals(heard, [named(2), named(2, 3), "destroyed"]);
});

tkTest("Tab stops once at a table", async () => {
  const [before, after] = [tk.ttk.entry(), tk.ttk.entry()];
  const table = tk.table({ columns: COLUMNS, rows: files(100) });
  const win = tk.main([before, table, after]).show();
  await press(before, "Tab");
  assertStrictEquals(tk.focused(), find(win, { kind: "table" }));
  await press(win, "Tab");
  assertStrictEquals(tk.focused(), after);
});

tkTest("copying gives tab-separated text that a spreadsheet will not run", async () => {
  const names = ["=1+1", " +SUM(A1)", "-2+3", "@cmd", "\t=1", "-1.5", "a\tb", 'two\n"lines"', '"=1', "＝1", "a=b"];
  const columns = [{ key: "name" }, { key: "size", format: (size) => `${size} B` }];
  const { table } = shownTable({ columns, rows: names.map((name, size) => ({ name, size })) });
  await press(table, "Control-a Control-c");
  const cells = ["'=1+1", "' +SUM(A1)", "'-2+3", "'@cmd", `"'\t=1"`, "-1.5", '"a\tb"', '"two\n""lines"""', '"""=1"'];
  assertEquals(tk.clipboard.get(), [...cells, "'＝1", "a=b"].map((cell, size) => `${cell}\t${size} B`).join("\n"));
});

tkTest("copying more rows than memory could hold is refused", async ({ errors }) => {
  const { table } = shownTable({ rows: { length: 1e9, at: (size) => ({ name: "a", size }) } });
  await press(table, "Control-a Control-c");
  assertEquals(errors.splice(0).map(({ message }) => message), [
    "Cannot copy the selection: it has 1000000000 rows, and the most is 5000000",
  ]);
});

tkTest("the wheel and the scrollbar scroll, and the bar shows only when it is needed", async ({ app }) => {
  const { table } = shownTable();
  const bar = `${table.path}.y`;
  app.run("::event", "generate", `${table.path}.rows`, "<MouseWheel>", "-delta", -120);
  assertEquals(namesOf(table)[0], "file 3");
  assertEquals(app.ask({ list: "number" }, bar, "get"), [0.03, 0.08]);
  await click(bar, { at: [5, Math.round(table.winfo.height() * 0.7)] });
  assertEquals(namesOf(table)[0], "file 8");
  app.tcl.eval(`${app.ask("string", bar, "cget", "-command")} moveto 2`);
  assertEquals(namesOf(table).at(-1), "file 99");
  table.rows = files(5);
  assertEquals([shows(table, "y"), namesOf(table).length], [false, 5]);
});

tkTest("spare room goes to the rows and the text columns, and too little brings a bar", async () => {
  const { table, win } = shownTable();
  const [name, size] = widthsOf(table);
  win.geometry(`${win.winfo.width() + 200}x${win.winfo.height() * 2}`);
  await waitFor(() => widthsOf(table)[0] === name + 200);
  assertEquals([widthsOf(table)[1], shows(table, "x")], [size, false]);
  assert(namesOf(table).length >= 10);
  table.columns = COLUMNS.map((column) => ({ ...column, width: 600 }));
  assertEquals([widthsOf(table), shows(table, "x")], [[600, 600], true]);
  await click(table, { text: "Size" });
  assertEquals(table.sorted.key, "size");
});

tkTest("a column is resized by its edge, by a double click there, and by the keys", async () => {
  const { table } = shownTable({ columns: [...COLUMNS, { key: "note", format: () => "" }], width: 500 });
  const before = widthsOf(table);
  await drag(table, { at: edgeOf(table, 0), by: [-30, 0] });
  assertEquals([widthsOf(table), table.sorted], [[before[0] - 30, before[1], before[2] + 30], null]);
  await press(table, "Right Right Shift-Right Shift-Right");
  assertEquals([widthsOf(table)[1], sum(widthsOf(table))], [before[1] + 24, sum(before)]);
  await click(table, { at: edgeOf(table, 1), count: 2 });
  assertEquals(widthsOf(table)[1], before[1]);
});

tkTest("a table follows a change of theme", async () => {
  const { table } = shownTable();
  const field = () => tk.wrap(`${table.path}.empty`).background;
  for (const mode of ["dark", "light"]) {
    tk.theme(mode);
    await waitFor(() => field() === tk.ttk.style.lookup("Treeview", "fieldbackground"));
    await waitFor(() => namesOf(table).length === 5 && middleOfCell(table, 4)[1] < table.winfo.height());
  }
});

tkTest("a disabled table looks it, and takes no clicks or keys", async () => {
  const { table } = shownTable({ disabled: true });
  await click(table, { text: "Size" });
  await click(table, { text: "file 1" });
  await press(table, "Down");
  assertEquals([table.sorted, table.selection, askTree(table, "boolean", "instate", "disabled")], [null, [], true]);
  table.disabled = false;
  await click(table, { text: "file 1" });
  assertEquals([selectedNames(table), askTree(table, "boolean", "instate", "disabled")], [named(1), false]);
});
