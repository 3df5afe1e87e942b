import * as tk from "../../mod.ts";

tk.theme("system");
const note = tk.message("The file has changed on disk. Save it under another name to keep both.", { width: 220 });
tk.main([note], { childLayout: { padx: 8, pady: 8 } }).show();
