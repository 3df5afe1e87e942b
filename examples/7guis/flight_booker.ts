// Books a flight, once its dates make sense.
//
//   deno run --allow-ffi examples/7guis/flight_booker.ts

// deno-lint-ignore no-import-prefix
import { computed, signal } from "npm:@preact/signals-core@1.14.5";
import * as tk from "../../mod.ts";

const kind = signal("one-way flight");
const out = signal<Temporal.PlainDate | null>(Temporal.Now.plainDateISO());
const back = signal(out.value);
const isOneWay = computed(() => kind.value === "one-way flight");
const isWrong = computed(() => !out.value || !isOneWay.value && (!back.value || out.value.until(back.value).sign < 0));

function book(): Promise<unknown> {
  const dates = isOneWay.value ? `on ${out.value}` : `from ${out.value} to ${back.value}`;
  return tk.messageBox({ title: "Booked", message: `You have booked a ${kind.value} ${dates}.` });
}

tk.theme("system");
tk.main([
  tk.ttk.combobox(["one-way flight", "return flight"], { current: kind, state: "readonly" }),
  tk.dateentry({ current: out }),
  tk.dateentry({ current: back, disabled: isOneWay }),
  tk.ttk.button("Book", { disabled: isWrong, command: book }),
], { title: "Book a flight", fill: "x", childLayout: { padx: "6p", pady: "3p" } }).show();
