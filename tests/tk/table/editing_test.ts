import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { click, find, press, type, waitFor } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";
import { cellsOf, files, highlighted, middleOfCell, namesOf, shownTable, shows } from "./support.ts";

const COLUMNS = [
  { key: "name", edit: (row, text) => void (row.name = text) },
  { key: "fixed", format: () => "fixed" },
  {
    key: "size",
    format: (size) => `${size} B`,
    edit: (row, text) => /^\d+$/.test(text) ? void (row.size = Number(text)) : "Type a whole number",
  },
];

const editorOf = (table) => find(table, { kind: "ttk.entry" });

tkTest("a double click edits a cell's value, Return keeps the text and Escape does not", async () => {
  const heard = [];
  const { table, win } = shownTable({ columns: COLUMNS, onActivate: ({ name }) => heard.push(name) });
  for (const key of ["<Return>", "<Escape>"]) win.bind(key, () => heard.push(key));
  await press(table, "Home");
  await click(table, { text: "919 B", count: 2 });
  const editor = editorOf(table);
  assertEquals([editor.current, tk.focused() === editor], ["919", true]);
  const [x, y] = middleOfCell(table, 1, 2);
  assert(Math.abs(editor.winfo.x() + editor.winfo.width() / 2 - x) <= 1);
  assert(Math.abs(editor.winfo.y() + editor.winfo.height() / 2 - y) <= 1);
  await type(win, "7\n");
  assertEquals([cellsOf(table)[1], shows(table, "editor")], [["file 1", "fixed", "7 B"], false]);
  assertStrictEquals(tk.focused(), table);
  await press(win, "F2 8 Escape");
  await click(table, { at: middleOfCell(table, 1, 1), count: 2 });
  assertEquals([table.at(1).size, heard], [7, ["file 1"]]);
});

tkTest("a refusal is shown, and holds the editor open until the text is right", async () => {
  const { table, win } = shownTable({ columns: COLUMNS });
  await click(table, { text: "919 B", count: 2 });
  await type(win, "x\n");
  assert(find(table, { text: "Type a whole number" }).winfo.viewable());
  await click(table, { text: "file 4" });
  assertEquals([highlighted(table), table.at(1).size, editorOf(table).current], [["file 1"], 919, "x"]);
  await type(win, "5", { replace: true });
  await click(table, { text: "file 4" });
  assertEquals([highlighted(table), table.at(1).size, shows(table, "refusal")], [["file 4"], 5, false]);
});

tkTest("Tab goes through the cells that can be edited, and leaving the table keeps the text", async () => {
  const button = tk.ttk.entry();
  const { table, win } = shownTable({ columns: COLUMNS }, [button]);
  await press(table, "Next Return");
  await type(win, "a\t1\tb");
  await press(win, "Shift-Tab 2");
  await click(button);
  await waitFor(() => !shows(table, "editor"));
  assertEquals(cellsOf(table).slice(-2).map(([name, , size]) => [name, size]), [["a", "2 B"], ["b", "595 B"]]);
  assertStrictEquals(tk.focused(), button);
});

tkTest("an edited row moves to its place in the order, and stays selected and in view", async () => {
  const { table, win } = shownTable({ columns: COLUMNS });
  table.sort("name");
  await press(table, "Down F2");
  await type(win, "zebra\n");
  assertEquals([table.at(-1).name, highlighted(table)], ["zebra", ["zebra"]]);
});

tkTest("a row that the edit replaces by a copy stays selected", async () => {
  const edit = (row, name) => void (table.rows = table.rows.map((each) => each === row ? { ...row, name } : each));
  const { table, win } = shownTable({ columns: [{ key: "name", edit }] });
  await press(table, "Down Down F2");
  await type(win, "copy\n");
  assertEquals(highlighted(table), ["copy"]);
});

tkTest("an edit stays with its row while the rows change, and ends if that goes", async () => {
  const rows = files(3);
  const { table, win } = shownTable({ columns: COLUMNS, rows });
  await press(table, "Down F2 a");
  table.rows = [...files(50), ...rows];
  await type(win, "b\n");
  assertEquals([rows[0].name, table.at(0).name, namesOf(table).includes("ab")], ["ab", "file 0", true]);
  await press(win, "F2 c");
  table.rows = files(60);
  assertEquals([shows(table, "editor"), rows[0].name, tk.focused() === table], [false, "ab", true]);
});

tkTest("an edit that throws is reported, and the text is not lost", async ({ errors }) => {
  const { table, win } = shownTable({ columns: [{ key: "name", edit: (_, text) => void JSON.parse(text) }] });
  await press(table, "Down F2");
  await type(win, "x\n");
  assertEquals([errors.splice(0).map(({ name }) => name), editorOf(table).current], [["SyntaxError"], "x"]);
  assert(shows(table, "editor"));
});

tkTest("an edit may close the window", async () => {
  const { table, win } = shownTable({ columns: [{ key: "name", edit: () => win.destroy() }] });
  await press(table, "Down F2 x Tab");
  assert(win.destroyed);
});
