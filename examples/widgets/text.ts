import * as tk from "../../mod.ts";

tk.theme("system");
const text = tk.text("Tags give a look to any\nrange of the text.", { width: 28, height: 3, undo: true });
text.tag("found", { background: "gold", foreground: "black" }).add("1.0", "1.4");
tk.main([text], { childLayout: { padx: 8, pady: 8 } }).show();
