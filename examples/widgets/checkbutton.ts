import * as tk from "../../mod.ts";

tk.theme("system");
const wrap = tk.checkbutton("Wrap lines", { current: true });
wrap.onChange((on) => console.log(on ? "Wrapping" : "Not wrapping"));
tk.main([wrap, tk.checkbutton("Show spaces")], { side: "left", childLayout: { padx: 8, pady: 8 } }).show();
