import * as tk from "../../mod.ts";

tk.theme("system");
const tabs = tk.ttk.notebook();
tabs.add(tk.ttk.label("Each tab shows one child.", { padding: 16 }), { text: "General" });
tabs.add(tk.ttk.label("Nothing here yet."), { text: "Advanced" });
tk.main([tabs], { childLayout: { padx: 8, pady: 8 } }).show();
