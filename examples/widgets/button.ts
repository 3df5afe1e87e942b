import * as tk from "../../mod.ts";

tk.theme("system");
const save = tk.button("Save", { command: () => console.log("Saved") });
const undo = tk.button("Undo", { state: "disabled" });
tk.main([save, undo], { side: "left", childLayout: { padx: 8, pady: 8 } }).show();
