// The hello window. It prints a line once the X server has drawn it, and ends with its standard input.

import * as tk from "../../../mod.ts";

const themed = Deno.args[0] === "themed";
if (themed) tk.theme("light");
const widgets = themed ? tk.ttk : tk;

const label = widgets.label("Hello");
tk.main([widgets.entry("world"), widgets.button("Greet", { command() {} }), label], { title: "Hello" }).show();
const exposed = label.bind("<Expose>", async () => {
  exposed[Symbol.dispose]();
  label.updateLayout();
  // Asking where the pointer is takes a round trip.
  label.winfo.pointerx();
  console.log("drawn");
  await Deno.stdin.read(new Uint8Array(1));
  tk.exit();
});
