import * as tk from "../../mod.ts";

tk.theme("system");
const form = tk.frame([
  [tk.label("Host"), tk.entry("localhost")],
  [tk.label("Port"), tk.entry("8000")],
], { childLayout: { sticky: "w", padx: 4, pady: 4 } });
tk.main([form], { childLayout: { padx: 8, pady: 8 } }).show();
