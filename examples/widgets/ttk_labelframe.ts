import * as tk from "../../mod.ts";

tk.theme("system");
const choices = [tk.ttk.checkbutton("Bold"), tk.ttk.checkbutton("Italic")];
tk.main([tk.ttk.labelframe(choices, { text: "Style", side: "left", childLayout: { padx: 8, pady: 8 } })], {
  childLayout: { padx: 8, pady: 8 },
}).show();
