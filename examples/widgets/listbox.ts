import * as tk from "../../mod.ts";

tk.theme("system");
const list = tk.listbox(["Red", "Green", "Blue"], { height: 4 });
list.bind("<<ListboxSelect>>", () => console.log(list.curselection()));
list.selectionSet(1);
tk.main([list], { childLayout: { padx: 8, pady: 8 } }).show();
