import * as tk from "../../mod.ts";

tk.theme("system");
const status = tk.label("Working");
tk.main([status], { childLayout: { padx: 8, pady: 8 } }).show();
status.text = "3 files copied";
