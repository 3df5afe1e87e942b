// What a program does with a table: rows, sorting, filtering and the selection.

import { computed, signal } from "@preact/signals-core";
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../mod.ts";
import { census, tkTest } from "../../support/app.ts";
import { allRows, cellsOf, COLUMNS, files, highlighted, namesOf, selectedNames, shownTable, shows } from "./support.ts";

/** Some values as a table sorts them. */
function sorted(values, direction, column = {}) {
  const table = tk.table({ columns: [{ key: "value", ...column }], rows: values.map((value) => ({ value })) });
  table.sort("value", direction);
  return allRows(table).map(({ value }) => value);
}

Deno.test("numbers sort as numbers, also where they are text", () => {
  const numbers = [-Infinity, "-10", -2n, "-1.5", ".25", 1, "1.5", " 9 ", 10, "1e3"];
  assertEquals(sorted(numbers.toReversed()), numbers);
  const long = ["9007199254740992", 9007199254740993n, "9007199254740994", "9007199254740995"];
  assertEquals(sorted(long.toReversed()), long);
  assertEquals(sorted(long, "descending"), long.toReversed());
});

Deno.test("text sorts by the locale, with the numbers in it as numbers", () => {
  const words = ["apple", "Äpfel 2", "Banana", "écru", "file 9", "file 010", "file 11", "file 12345678901", "Zebra"];
  assertEquals(sorted(words.toReversed()), [words[1], words[0], ...words.slice(2)]);
});

Deno.test("dates and instants sort by time", () => {
  const dates = ["1969-12-31", "2026-02-01", "2026-10-01"];
  for (const make of [(text) => new Date(text), Temporal.PlainDate.from, (t) => Temporal.Instant.from(`${t}T00:00Z`)]) {
    const values = dates.map((text) => make(text));
    assertEquals(sorted(values.toReversed()).map((value) => values.indexOf(value)), [0, 1, 2]);
  }
});

Deno.test("empty cells come last both ways, and a column's compare never sees them", () => {
  const values = [null, "bb", "", 3, undefined, "a", NaN, " "];
  const empty = [null, "", undefined, NaN, " "];
  assertEquals(sorted(values), [3, "a", "bb", ...empty]);
  assertEquals(sorted(values, "descending"), ["bb", "a", 3, ...empty]);
  const compare = (a, b) => a.length - b.length;
  assertEquals(sorted([null, "aaa", "c", "bb", "a"], "descending", { compare }), ["aaa", "bb", "c", "a", null]);
});

tkTest("Tk has only the rows in view, of a million", () => {
  const { table } = shownTable({ rows: files(1_000_000) });
  assertEquals(cellsOf(table), files(5).map(({ name, size }) => [name, String(size)]));
  table.see(-1);
  assertEquals(namesOf(table).at(-1), "file 999999");
  table.see(500_000);
  assertEquals([namesOf(table)[0], namesOf(table).length], ["file 500000", 5]);
});

tkTest("data that is not in memory is asked only for what is shown", () => {
  const asked = new Set();
  const rows = { length: 2e9, at: (index) => (asked.add(index), { name: `row ${index}`, size: index }) };
  const { table } = shownTable({ rows });
  table.see(1_999_999_999);
  table.selection = [table.at(-1)];
  assertEquals(highlighted(table), ["row 1999999999"]);
  rows.length++;
  table.refresh();
  assertEquals([table.length, selectedNames(table)], [2e9 + 1, ["row 1999999999"]]);
  assert(asked.size < 100, `${asked.size} rows were asked for`);
});

tkTest("rows that are made anew at each call keep their selection through a sort", () => {
  const { table } = shownTable({ rows: { length: 10, at: (index) => ({ name: `row ${index}`, size: index }) } });
  const row = table.at(1);
  table.sort("size", "descending");
  table.selection = [row, table.at(0)];
  table.sort(null);
  assertEquals(selectedNames(table), ["row 1", "row 9"]);
});

tkTest("all of it works before the table is in a window", () => {
  const rows = files(100);
  const table = tk.table({ columns: COLUMNS, rows, height: 5, filter: ({ size }) => size % 2 === 0 });
  table.sort("name", "descending");
  table.selection = [rows[50]];
  table.see(24);
  assertEquals([table.length, table.at(0), table.sorted], [50, rows[98], { key: "name", direction: "descending" }]);
  tk.main([table]).show();
  assertEquals([namesOf(table).at(-1), highlighted(table)], ["file 50", ["file 50"]]);
});

tkTest("the selection follows its rows, and drops those that are no longer shown", () => {
  const [rows, heard] = [files(4), []];
  const { table } = shownTable({ rows, onSelect: (selected) => heard.push(selected.map(({ name }) => name)) });
  table.selection = [rows[3], rows[1]];
  table.sort("size");
  assertEquals([namesOf(table), highlighted(table)], [["file 0", "file 3", "file 2", "file 1"], ["file 3", "file 1"]]);
  table.rows = [rows[3], { name: "new", size: 1 }, rows[1]];
  assertStrictEquals(table.selection[0], rows[3]);
  table.filter = ({ name }) => name !== "file 3";
  table.filter = null;
  assertEquals(highlighted(table), ["file 1"]);
  assertEquals(heard, [["file 1", "file 3"], ["file 1"]]);
});

tkTest("changes in place show after refresh, sorted and filtered again", () => {
  const rows = files(3);
  const { table } = shownTable({ rows, filter: ({ size }) => size >= 0 });
  table.sort("size");
  table.selection = [rows[2]];
  rows.shift();
  rows.push({ name: "first", size: 5 }, { name: "hidden", size: -1 });
  rows[0].size = 6;
  assertEquals(table.length, 3);
  table.refresh();
  assertEquals([namesOf(table), highlighted(table)], [["first", "file 1", "file 2"], ["file 2"]]);
  assertStrictEquals(table.rows, rows);
});

tkTest("cells show any text as it is, on one line", () => {
  const names = ["{a [exit] $b \\", "-x", "😀 é", "two\r\nlines\0", "x".repeat(100_000)];
  const columns = [{ key: "name" }, { key: "size", format: (size, row) => `${size} of ${row.name.length}` }];
  const { table } = shownTable({ columns, rows: names.map((name) => ({ name, size: null })) });
  assertEquals(namesOf(table), [...names.slice(0, 3), "two lines ", `${"x".repeat(500)}…`]);
  assertEquals(cellsOf(table)[1], ["-x", "null of 2"]);
});

tkTest("rows can be arrays, and columns can be replaced along with them", () => {
  const { table } = shownTable();
  table.sort("size");
  table.configure({ columns: [{ key: 1, title: "B" }, { key: 0, title: "A" }, { key: 2 }], rows: [["a", "b"]] });
  assertEquals([cellsOf(table), table.sorted], [[["b", "a", ""]], null]);
  table.columns = [];
  assertEquals(cellsOf(table), [[]]);
});

tkTest("a table without rows to show says so", ({ tcl }) => {
  const { table } = shownTable({ rows: [] });
  const text = () => shows(table, "empty") && tcl.call(`${table.path}.empty`, "cget", "-text");
  assertEquals(text(), "No rows");
  table.rows = files(3);
  assertEquals(text(), false);
  table.configure({ filter: () => false, empty: "Nothing matches" });
  assertEquals([text(), cellsOf(table)], ["Nothing matches", []]);
});

tkTest("bad input gets a clear error, and the table stays as it was", () => {
  const rows = files(3);
  const { table } = shownTable({ rows, selectmode: "browse", selection: [rows[1]] });
  table.sort("size");
  const fail = () => JSON.parse("{");
  const refusals = [
    [() => table.sort("sise"), `no column has the key "sise". The keys are "name", "size"`],
    [() => table.sort("size", "down"), `must be "ascending" or "descending"`],
    [() => table.rows = new Set(), "is neither an array nor an object"],
    [() => table.rows = "text", "is neither an array nor an object"],
    [() => table.rows = { length: -1, at() {} }, "is neither an array nor an object"],
    [() => table.rows = { length: 2, at: fail }, "JSON"],
    [() => table.filter = fail, "JSON"],
    [() => table.filter = "a", "Cannot filter the table"],
    [() => table.columns = [{ key: "size", compare: fail }], "JSON"],
    [() => table.columns = [{ key: "a" }, { key: "a" }], `two have the key "a"`],
    [() => table.columns = [{ title: "A" }], `"key" is undefined`],
    [() => table.columns = [{ key: "a", alignment: "left" }], `there is no option "alignment"`],
    [() => table.columns = [{ key: "a", align: "e" }], `"align" is "e"`],
    [() => table.selection = [{ ...rows[0] }], "is not among the rows that are shown"],
    [() => table.selection = rows, `selectmode is "browse"`],
    [() => table.height = 0, "must be a whole number from 1"],
    [() => table.see(0.5), "must be a whole number"],
    [() => table.configure({ columns: [{ key: "name" }], rows: [], selectmode: "many" }), `it is "many"`],
    [
      () => tk.table({ columns: [{ key: "sise" }], rows }),
      `no row has the column key "sise". The first has name, size`,
    ],
    [() => tk.table({ colums: [] }), `unknown option "-colums"`],
  ];
  const look = () => [cellsOf(table), highlighted(table), table.sorted, table.filter, table.height];
  const before = look();
  for (const [work, message] of refusals) {
    assertThrows(work, Error, message);
    assertEquals(look(), before, String(work));
  }
});

tkTest("a format that throws blanks only its own cell, and is reported", ({ errors }) => {
  const columns = [{ key: "name" }, { key: "size", format: (size) => size.toFixed(1) }];
  const { table } = shownTable({ columns, rows: [{ name: "a", size: null }, { name: "b", size: 2 }] });
  assertEquals(cellsOf(table), [["a", ""], ["b", "2.0"]]);
  assert(errors.length > 0 && errors.splice(0).every((error) => error instanceof TypeError));
});

tkTest("a destroyed table leaves nothing behind, and refuses further use", ({ app }) => {
  const win = tk.main().show();
  function round() {
    const table = tk.table({ columns: COLUMNS, rows: files(50), tooltip: "Files" });
    win.add(table);
    table.updateLayout();
    table.sort("size");
    table.destroy();
    app.run("::update");
    return table;
  }
  round();
  const before = census(app);
  const table = round();
  assertEquals(census(app), before);
  assertThrows(() => table.sort("name"), Error, "the table has been destroyed");
});

tkTest("a table can be added again after its container refused another child", () => {
  const [table, label] = [tk.table({ columns: COLUMNS, rows: files(2) }), tk.label("", { background: "no such" })];
  const win = tk.main().show();
  assertThrows(() => win.add([table, label]), tk.TclError);
  label.background = "red";
  win.add([table, label]);
  table.sort("name", "descending");
  assertEquals(namesOf(table), ["file 1", "file 0"]);
});

tkTest("rows and the filter follow stores, until the table goes", ({ errors }) => {
  const all = files(3);
  const [rows, least] = [signal(all), signal(0)];
  const filter = computed(() => ((limit) => ({ size }) => size >= limit)(least.value));
  const { table } = shownTable({ rows, filter, selection: [all[1]] });
  rows.value = [all[2], all[1], all[0]];
  least.value = 1;
  assertEquals([namesOf(table), highlighted(table)], [["file 2", "file 1"], ["file 1"]]);
  rows.value = 7;
  assertEquals([errors.splice(0).length, table.length], [1, 2]);
  table.destroy();
  rows.value = all;
});
