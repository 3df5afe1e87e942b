import * as tk from "../../mod.ts";

tk.theme("system");
const form = tk.ttk.frame([
  [tk.ttk.label("Host"), tk.ttk.entry("localhost")],
  [tk.ttk.label("Port"), tk.ttk.entry("8000")],
], { childLayout: { sticky: "w", padx: 4, pady: 4 } });
tk.main([form], { childLayout: { padx: 8, pady: 8 } }).show();
