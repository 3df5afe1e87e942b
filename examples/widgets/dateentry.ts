import * as tk from "../../mod.ts";

tk.theme("system");
const due = tk.dateentry({ current: Temporal.PlainDate.from("2027-01-31"), locale: "en-GB" });
due.onChange((date) => console.log(date?.toString()));
tk.main([due], { childLayout: { padx: 8, pady: 8 } }).show();
