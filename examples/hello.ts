// deno run --allow-ffi examples/hello.ts

import * as tk from "../mod.ts";

const name = tk.entry("world");
const out = tk.label("Type a name, then press Greet");
const greet = tk.button("Greet", { command: () => out.text = `Hello, ${name.current}` });
name.bind("<Return>", () => greet.invoke());

const now = () => new Date().toTimeString().slice(0, 8);
const clock = tk.label(now(), { font: "TkFixedFont" });

const row = tk.frame([name, greet], { side: "left", childLayout: { padx: 4 } });
const win = tk.main([row, out, clock], { title: "Hello", padx: 12, pady: 8, childLayout: { pady: 4 } });
const ticking = setInterval(() => clock.text = now(), 1000);

name.focus();
await win.show().tkwait();
clearInterval(ticking);
