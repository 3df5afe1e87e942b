import * as tk from "../../mod.ts";

tk.theme("system");
const choices = [tk.checkbutton("Bold"), tk.checkbutton("Italic")];
tk.main([tk.labelframe(choices, { text: "Style", side: "left", childLayout: { padx: 8, pady: 8 } })], {
  childLayout: { padx: 8, pady: 8 },
}).show();
