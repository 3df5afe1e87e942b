// Runs cases of the sweep, and prints the number and name of each, and each step, before it starts. Its argument is JSON.

import * as tk from "../../../../mod.ts";
import { allCases } from "./cases.ts";

const { seed, sequences, only = "", first, count } = JSON.parse(Deno.args[0]);

/** Tk keeps themes, images and fonts until the application ends. */
const CASES_PER_APPLICATION = 20;

const print = (line) => Deno.stdout.writeSync(new TextEncoder().encode(`${line}\n`));

tk.onError(() => {});
const pattern = new RegExp(only);
const cases = allCases(seed, sequences).filter(({ name }) => pattern.test(name)).slice(0, count);
for (let at = first; at < cases.length; at++) {
  print(`${at} ${cases[at].name}`);
  const root = tk.wrap(".");
  // A window manager would keep the window on the screen. Drawing a larger one only takes the display's memory.
  if (root.state() !== "normal") root.show().maxsize(800, 600);
  cases[at].run((step) => print(`${at} ${cases[at].name}, at ${step}`));
  if (cases[at].spoils || at % CASES_PER_APPLICATION === 0) tk.wrap(".").destroy();
}
print(`end ${cases.length}`);
tk.exit();
