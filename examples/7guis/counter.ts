// Counts the clicks on a button.
//
//   deno run --allow-ffi examples/7guis/counter.ts

// deno-lint-ignore no-import-prefix
import { computed, signal } from "npm:@preact/signals-core@1.14.5";
import * as tk from "../../mod.ts";

const count = signal(0);

tk.theme("system");
tk.main([
  tk.ttk.label(computed(() => `${count.value}`), { width: 8 }),
  tk.ttk.button("Count", { command: () => count.value++ }),
], { title: "Counter", side: "left", childLayout: { padx: "6p", pady: "6p" } }).show();
