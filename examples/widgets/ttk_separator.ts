import * as tk from "../../mod.ts";

tk.theme("system");
const parts = [tk.ttk.label("Above the line"), tk.ttk.separator(), tk.ttk.label("Below the line")];
tk.main(parts, { fill: "x", childLayout: { padx: 8, pady: 8 } }).show();
