import * as tk from "../../../mod.ts";
import { application } from "../../../tk/app/application.ts";

export const COLUMNS = [{ key: "name", title: "Name" }, { key: "size", title: "Size", align: "right" }];

/** Rows whose sizes are all different up to 1,000 rows, and in no order. */
export function files(count) {
  return Array.from({ length: count }, (_, i) => ({ name: `file ${i}`, size: i * 7919 % 1000 }));
}

/** A table of five rows' height in the main window. */
export function shownTable(options = {}, beside = []) {
  const table = tk.table({ columns: COLUMNS, rows: files(100), height: 5, selectmode: "extended", ...options });
  const win = tk.main([table, ...beside]).show();
  application().run("::update");
  return { table, win };
}

/** Asks the treeview inside a table, once it has been painted. */
export function askTree(table, type, ...words) {
  table.updateLayout();
  return application().ask(type, `${table.path}.rows`, ...words);
}

const STRINGS = { list: "string" };

/** The cells that Tk has. */
export function cellsOf(table) {
  return askTree(table, STRINGS, "children", "").map((id) => askTree(table, STRINGS, "item", id, "-values"));
}

/** The first cell of each row that Tk has, and of each that it draws as selected. */
export const namesOf = (table) => cellsOf(table).map(([name]) => name);
export const highlighted = (table) => askTree(table, STRINGS, "selection").map((id) => namesOf(table)[id]);

export const selectedNames = (table) => table.selection.map(({ name }) => name);
export const allRows = (table) => Array.from({ length: table.length }, (_, position) => table.at(position));
export const widthsOf = (table) => table.columns.map((_, at) => askTree(table, "number", "column", at, "-width"));

/** Whether one of the windows inside a table is on the screen. */
export function shows(table, part) {
  application().run("::update");
  return application().ask("boolean", "::winfo", "ismapped", `${table.path}.${part}`);
}

/** The middle of a cell in view. */
export function middleOfCell(table, slot, column = 0) {
  const [x, y, width, height] = askTree(table, { list: "number" }, "bbox", slot, column);
  return [x + (width >> 1), y + (height >> 1)];
}

/** The right edge of a column's heading. */
export function edgeOf(table, column) {
  const [x, y, width] = askTree(table, { list: "number" }, "bbox", 0, column);
  return [x + width, y >> 1];
}
