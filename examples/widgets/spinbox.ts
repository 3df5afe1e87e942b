import * as tk from "../../mod.ts";

tk.theme("system");
const copies = tk.spinbox("2", { from: 1, to: 10, width: 8 });
copies.onChange((text) => console.log(Number(text)));
tk.main([copies], { childLayout: { padx: 8, pady: 8 } }).show();
