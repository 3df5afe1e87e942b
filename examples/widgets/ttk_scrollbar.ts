import * as tk from "../../mod.ts";

tk.theme("system");
const lines = Array.from({ length: 12 }, (_, index) => `Line ${index + 1}`);
const list = tk.listbox(lines, { height: 5, yscrollcommand: (...view) => bar.set(...view) });
const bar = tk.ttk.scrollbar({ command: (...request) => list.yview(...request) });
tk.main([list, bar], { side: "left", fill: "y" }).show();
