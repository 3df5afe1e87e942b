// The hello window. It prints a line once the X server has drawn it, and ends with its standard input.

import * as tk from "../../../mod.ts";

tk.main([tk.entry("world"), tk.button("Greet", { command() {} }), tk.label("Hello")], { title: "Hello" }).show();
const tcl = tk.interpreter();
// Asking where the pointer is takes a round trip.
do tcl.eval("update; winfo pointerx ."); while (!tcl.evalAs("boolean", "winfo viewable ."));
console.log("drawn");
await Deno.stdin.read(new Uint8Array(1));
tk.exit();
