// window.ts with the theme, and the widgets that it draws.

import * as tk from "../../../mod.ts";

tk.theme("light");
const label = tk.ttk.label("Hello");
tk.main([tk.ttk.entry("world"), tk.ttk.button("Greet", { command() {} }), label], { title: "Hello" }).show();
const exposed = label.bind("<Expose>", async () => {
  exposed[Symbol.dispose]();
  label.updateLayout();
  // Asking where the pointer is takes a round trip.
  label.winfo.pointerx();
  console.log("drawn");
  await Deno.stdin.read(new Uint8Array(1));
  tk.exit();
});
