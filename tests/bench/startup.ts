// From the start of a process until its first window is drawn, with warm caches.

import { median, printTable, short, startDeno, summary, whenDrawn } from "./measure.ts";
import { startPython } from "./python.ts";

const WARM_UP = 3;
const ROUNDS = 41;
const AIM = 0.8;

const WAYS = {
  "denotk": () => startDeno("programs/window.ts", ["--allow-ffi"]),
  "tkinter": () => startPython("programs/window.py"),
  "Floor: raw FFI": () => startDeno("programs/raw_window.ts", ["--allow-ffi"]),
  "Deno with no window": () => startDeno("programs/bare.ts", []),
};

const times = Object.values(WAYS).map(() => []);
for (let round = -WARM_UP; round < ROUNDS; round++) {
  for (const [i, start] of Object.values(WAYS).entries()) {
    const started = performance.now();
    const ms = await whenDrawn(start(), () => performance.now() - started);
    if (round >= 0) times[i].push(ms);
  }
}
const [own, tkinter, floor] = times.map(median);
printTable(
  `Process start to first window drawn, in ms (medians of ${ROUNDS})`,
  [...Object.keys(WAYS), "Times as fast", "Aim", "Times the floor"],
  [[...times.map(summary), short(tkinter / own), AIM + (tkinter / own < AIM ? ", missed" : ""), short(own / floor)]],
);
