// Preloaded beside examples/hello.ts. It changes nothing, and prints where the widgets are and what they show.

import { runningApplication } from "../../tk/app/application.ts";
import * as tk from "../../mod.ts";

const rightEnd = ({ winfo }) => [winfo.rootx() + winfo.width() - 9, winfo.rooty() + 9];
let last = "";

function report() {
  if (runningApplication() === undefined) return;
  const [row, out, clock] = tk.wrap(".").children;
  const [name, greet] = row.children;
  if (!greet.winfo.viewable()) return;
  const line = JSON.stringify({ name: rightEnd(name), greet: rightEnd(greet), out: out.text, clock: clock.text });
  if (line !== last) console.log(last = line);
}

Deno.unrefTimer(setInterval(report, 10));
