// What tk.theme adds to a program's start, and what a switch of mode takes.
//
//   tools/dev run [--tcl9] -A tests/bench/theme.ts [ROUNDS]
//
// Each sample is a new process, timed from its start until the X server has drawn its window. Processes with and
// without the theme take turns, and the cost is the median of their differences.

import { linesOf, median, printTable, short, startDeno, summary, timed } from "./measure.ts";

const BUDGET_MS = 30;

async function child(mode) {
  const tk = await import("../../mod.ts");
  const { ttk } = tk;
  if (mode !== "none") tk.theme(mode);
  tk.main([ttk.label("Name"), ttk.entry("world"), ttk.checkbutton("Loudly"), ttk.button("Greet")]).show();
  const tcl = tk.interpreter();
  // Asking where the pointer is takes a round trip, which ends when the server has done all that came before it.
  const draw = () => tcl.eval("update; winfo pointerx .");
  while (!tcl.evalAs("boolean", "winfo viewable .")) draw();
  draw();
  const start = performance.now();
  const style = tcl.evalAs("string", "ttk::style theme use");
  const [change] = mode === "none" ? [0] : timed(() => [tk.theme("dark"), draw()]);
  console.log(JSON.stringify({ start, change, style }));
  tk.exit();
}

async function sample(mode) {
  const process = startDeno("theme.ts", ["--allow-ffi"], ["--child", mode]);
  const [line] = await Array.fromAsync(linesOf(process));
  await process.stdin.close();
  if (!(await process.status).success) throw new Error(`The program with the theme "${mode}" failed`);
  const result = JSON.parse(line);
  if ((result.style === "denotk") === (mode === "none")) throw new Error(`"${mode}" gave the theme ${result.style}`);
  return result;
}

async function compare(rounds) {
  await sample("light");
  const [plain, themed] = [[], []];
  for (let round = 0; round < rounds; round++) {
    plain.push(await sample("none"));
    themed.push(await sample("light"));
  }
  const added = median(themed.map(({ start }, round) => start - plain[round].start));
  printTable(
    `The theme, in ms (medians of ${rounds})`,
    ["Step", "Time"],
    [
      ["Start to first window, without the theme", summary(plain.map(({ start }) => start))],
      ["Start to first window, with it", summary(themed.map(({ start }) => start))],
      [`Added (the budget is ${BUDGET_MS})`, short(added)],
      ["Switch from light to dark, drawn", summary(themed.map(({ change }) => change))],
    ],
  );
}

if (Deno.args[0] === "--child") await child(Deno.args[1]);
else await compare(Number(Deno.args[0] ?? 21));
