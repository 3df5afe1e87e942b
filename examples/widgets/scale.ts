import * as tk from "../../mod.ts";

tk.theme("system");
const volume = tk.scale({ from: 0, to: 100, current: 40, orient: "horizontal", length: 200 });
volume.onChange((level) => console.log(level));
tk.main([volume], { childLayout: { padx: 8, pady: 8 } }).show();
