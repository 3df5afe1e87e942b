// deno run --allow-ffi examples/hello.ts

import * as tk from "../mod.ts";

tk.theme("system");

const name = tk.ttk.entry("world");
const out = tk.ttk.label("Type a name, then press Greet");
const greet = tk.ttk.button("Greet", { style: "Accent.TButton", command: () => out.text = `Hello, ${name.current}` });
name.bind("<Return>", () => greet.invoke());

const now = () => new Date().toTimeString().slice(0, 8);
const clock = tk.ttk.label(now(), { font: "TkFixedFont" });

const row = tk.ttk.frame([name, greet], { side: "left", childLayout: { padx: "3p" } });
const win = tk.main([row, out, clock], { title: "Hello", padx: "12p", pady: "9p", childLayout: { pady: "3p" } });
const ticking = setInterval(() => clock.text = now(), 1000);

name.focus();
await win.show().tkwait();
clearInterval(ticking);
