import * as tk from "../../mod.ts";

tk.theme("system");
const files = tk.table({
  columns: [{ key: "name", title: "Name" }, { key: "size", title: "Size", align: "right", format: (n) => `${n} B` }],
  rows: Array.from({ length: 1000 }, (_, i) => ({ name: `Photo ${i + 1}.png`, size: 9800 + 70 * i })),
  height: 3,
});
files.sort("size", "descending");
tk.main([files], { childLayout: { padx: 8, pady: 8 } }).show();
