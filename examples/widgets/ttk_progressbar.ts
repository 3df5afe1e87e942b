import * as tk from "../../mod.ts";

tk.theme("system");
const bar = tk.ttk.progressbar({ maximum: 50, length: 200 });
tk.main([bar], { childLayout: { padx: 8, pady: 8 } }).show();
bar.current = 30;
