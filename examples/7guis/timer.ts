// Counts up to a duration that can be changed while it runs.
//
//   deno run --allow-ffi examples/7guis/timer.ts

// deno-lint-ignore no-import-prefix
import { computed, signal } from "npm:@preact/signals-core@1.14.5";
import * as tk from "../../mod.ts";

const { ttk } = tk;
const [elapsed, duration] = [signal(0), signal(15)];
const share = computed(() => elapsed.value < duration.value ? elapsed.value / duration.value : 1);

tk.theme("system");
tk.main([
  [ttk.label("Elapsed time"), ttk.progressbar({ current: share, maximum: 1, length: "2i" })],
  [null, ttk.label(computed(() => `${elapsed.value.toFixed(1)} s`))],
  [ttk.label("Duration"), ttk.scale({ current: duration, to: 30 })],
  [ttk.button("Reset", { command: () => elapsed.value = 0 }), "-"],
], { title: "Timer", columnweights: [0, 1], childLayout: { sticky: "ew", padx: "6p", pady: "3p" } }).show();

tk.timer(100, () => {
  if (elapsed.value < duration.value) elapsed.value = Math.min(elapsed.value + 0.1, duration.value);
});
