// Converts between Celsius and Fahrenheit, in whichever direction the user types.
//
//   deno run --allow-ffi examples/7guis/temperature.ts

import * as tk from "../../mod.ts";

const { ttk } = tk;
const [celsius, fahrenheit] = [ttk.entry({ width: 8 }), ttk.entry({ width: 8 })];

function link(from: tk.TtkEntry, to: tk.TtkEntry, convert: (degrees: number) => number): void {
  from.onChange((text, { byUser }) => {
    if (byUser && text.trim() && Number.isFinite(Number(text))) to.current = `${+convert(Number(text)).toFixed(2)}`;
  });
}
link(celsius, fahrenheit, (c) => c * 9 / 5 + 32);
link(fahrenheit, celsius, (f) => (f - 32) * 5 / 9);

tk.theme("system");
const row = [celsius, ttk.label("Celsius ="), fahrenheit, ttk.label("Fahrenheit")];
tk.main(row, { title: "Temperature", side: "left", childLayout: { padx: "4p", pady: "6p" } }).show();
