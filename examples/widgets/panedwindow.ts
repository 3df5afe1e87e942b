import * as tk from "../../mod.ts";

tk.theme("system");
const left = tk.listbox(["Inbox", "Sent"], { width: 12, height: 4 });
const right = tk.text("Drag the divider.", { width: 22, height: 4 });
tk.main([tk.panedwindow([left, right], { orient: "horizontal" })], { fill: "both", expand: true }).show();
