import * as tk from "../../mod.ts";

tk.theme("system");
const role = tk.ttk.combobox(["Author", "Editor", "Reader"], { current: "Editor", state: "readonly" });
role.onChange((chosen) => console.log(chosen));
tk.main([role], { childLayout: { padx: 8, pady: 8 } }).show();
