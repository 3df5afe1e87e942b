import * as tk from "../../mod.ts";

tk.theme("system");
const name = tk.entry("Lisbon", { width: 24 });
name.bind("<Return>", () => console.log(name.current));
tk.main([name], { childLayout: { padx: 8, pady: 8 } }).show();
