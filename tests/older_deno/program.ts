import * as tk from "../../mod.ts";
import { ltk } from "../../tk/ltk.ts";

using tcl = new tk.Tcl();
console.log(Deno.version.deno);
tcl.register("double", async (n) => await Promise.resolve(n * 2));
tcl.eval("after 5 {set n 21}");
console.log(await tcl.evalAsync("vwait n; double $n"));

let calls = 0;
tcl.register("count", () => ++calls);
for (let i = 0; i < 20_000; i++) tcl.call("count");
console.log(calls);

using sandbox = new tk.Tcl({ permissions: "none", limits: { time: 60_000 } });
console.log(await sandbox.evalAsync("after 1; string cat sandboxed"));

tk.theme("system");
const button = tk.ttk.button("Press", { command: () => console.log("pressed") });
const win = tk.main([button]).show();
await new Promise((resolve) => button.bind("<Expose>", resolve));
button.invoke();

const answer = tk.messageBox("Hello");
await tk.interpreter().evalAsync("while {[grab current] eq {}} {after 5}; .__tk__messagebox.ok invoke");
console.log(await answer);
console.log(ltk.wcmd(ltk.label({ text: "ltk" }))("cget", "-text"));

// The interval's error ends the program quietly.
tk.timer(1, () => win.destroy());
setInterval(() => button.text = "Gone", 1);
