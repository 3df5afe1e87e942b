import * as tk from "../../mod.ts";

tk.theme("system");
const win = tk.main([tk.ttk.label("Close this window to go on.")], {
  title: "Notes",
  childLayout: { padx: 8, pady: 8 },
});
win.show().tkwait().then(() => console.log("Closed"));
