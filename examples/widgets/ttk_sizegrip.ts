import * as tk from "../../mod.ts";

tk.theme("system");
const grip = tk.ttk.sizegrip({ layout: { side: "bottom", anchor: "e" } });
tk.main([grip, tk.ttk.label("Drag the corner.", { padding: 12 })]).show();
