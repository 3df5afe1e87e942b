// What must compile, and on each marked line what must not.

import * as tk from "../../../mod.ts";
import { find } from "../../../tk/testing.ts";

interface File {
  name: string;
  size: number;
  note?: string;
}

const rows: File[] = [];
const files = tk.table({
  columns: [
    { key: "name", edit: (row, text) => text === "" ? "A name is needed" : void (row.name = text) },
    { key: "size", align: "right", format: (size, row) => `${size.toFixed()} of ${row.name}` },
    { key: "note", compare: (a, b) => a.length - b.length },
  ],
  rows,
  onActivate: (row) => row.size.toFixed(),
});
files.sort("size", "descending");
files.filter = (row) => row.size > 0;
files.selection = [files.at(0)!];
files.bind("<Button-3>", (event) => event.widget === files && files.selection[0].name);
export const widgets: tk.AnyWidget[] = [files, tk.dateentry()];
export const count: number = find(tk.main([files]), { kind: "table" }).selection.length;

tk.table({ columns: [{ key: 0, format: (cell) => cell.trim() }], rows: [["a"]] });
tk.table({ columns: [{ key: "id", format: (id) => id.toFixed() }], rows: { length: 9, at: (id: number) => ({ id }) } });
tk.table({ columns: [{ key: "anything" }] }).rows = [{ anything: 1 }];
tk.table<File>({ columns: [{ key: "name" }] }).rows = rows;
declare const store: tk.Store<File[]>;
tk.table({ columns: [{ key: "size", format: (size) => size.toFixed() }], rows: store, disabled: true, visible: true });
tk.dateentry({ current: null }).onChange((date) => date?.dayOfWeek);
tk.ttk.entry({ placeholder: "Filter", tooltip: "Matches any column", layout: { in: files } });

// @ts-expect-error no row has the key
tk.table({ columns: [{ key: "sise" }], rows });
// @ts-expect-error a size is a number
tk.table({ columns: [{ key: "size", format: (size) => size.trim() }], rows });
// @ts-expect-error no row has the key
files.sort("sise");
// @ts-expect-error other rows
files.rows = [{ name: 1 }];
// @ts-expect-error not a date
tk.dateentry({ current: "2027-01-31" });
