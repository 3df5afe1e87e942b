import * as tk from "../../mod.ts";

tk.theme("system");
const close = tk.ttk.button("Close", { command: () => about.destroy() });
const about = tk.toplevel([tk.ttk.label("Notes 1.0"), close], { title: "About", childLayout: { padx: 8, pady: 8 } });
about.show();
