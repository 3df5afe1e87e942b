import * as tk from "../../mod.ts";

tk.theme("system");
const small = tk.ttk.radiobutton("Small", { value: 10, current: 10 });
const large = tk.ttk.radiobutton("Large", { value: 20, master: small }); // `master` joins it to the group.
small.onChange((size) => console.log(size));
tk.main([small, large], { side: "left", childLayout: { padx: 8, pady: 8 } }).show();
