import * as tk from "../../mod.ts";

tk.theme("system");
const menu = tk.menu(["Small", "Medium", "Large"].map((size) => tk.menuentry(size)));
const size = tk.menubutton({ menu });
size.option(1); // The button shows the chosen entry, starting with "Medium".
tk.main([size], { childLayout: { padx: 8, pady: 8 } }).show();
