// What tk.theme adds to a program's start, what a switch of mode takes, and what it adds to resizing a form.
//
//   tools/dev bench [--tcl9] theme
//
// Each sample is a new process, timed from after its imports until the X server has drawn its window. Processes with and
// without the theme take turns, and the cost is the median of their differences.

import { linesOf, median, printTable, short, startDeno, summary, timed } from "./measure.ts";

/** The theme draws only what a window needs, so its cost is measured for a few widgets and for all kinds. */
const WINDOWS = {
  "A form": (ttk) => [ttk.label("Name"), ttk.entry("world"), ttk.checkbutton("Loudly"), ttk.button("Greet")],
  "Every themed widget": (ttk) => Object.keys(ttk).filter((kind) => kind !== "style").map((kind) => ttk[kind]()),
};

async function child(window, mode) {
  const tk = await import("../../mod.ts");
  const imported = performance.now();
  if (mode !== "none") tk.theme(mode);
  tk.main(WINDOWS[window](tk.ttk)).show();
  const tcl = tk.interpreter();
  // Asking where the pointer is takes a round trip, which ends when the server has done all that came before it.
  const draw = () => tcl.eval("update; winfo pointerx .");
  while (!tcl.evalAs("boolean", "winfo viewable .")) draw();
  draw();
  const start = performance.now() - imported;
  const style = tcl.evalAs("string", "ttk::style theme use");
  const [change] = mode === "none" ? [0] : timed(() => [tk.theme("dark"), draw()]);
  console.log(JSON.stringify({ start, change, style }));
  tk.exit();
}

async function sample(window, mode) {
  const process = startDeno("theme.ts", ["--allow-ffi"], ["--child", window, mode]);
  const [line] = await Array.fromAsync(linesOf(process));
  await process.stdin.close();
  if (!(await process.status).success) throw new Error(`The program with the theme "${mode}" failed`);
  const result = JSON.parse(line);
  if ((result.style === "denotk") === (mode === "none")) throw new Error(`"${mode}" gave the theme ${result.style}`);
  return result;
}

async function compare(window, rounds) {
  await sample(window, "light");
  const [plain, themed, changes] = [[], [], []];
  for (let round = 0; round < rounds; round++) {
    plain.push((await sample(window, "none")).start);
    const { start, change } = await sample(window, "light");
    themed.push(start);
    changes.push(change);
  }
  const added = median(themed.map((start, round) => start - plain[round]));
  return [window, summary(plain), summary(themed), short(added), summary(changes)];
}

/** Shows 40 widgets in a card in a notebook. For each byte that it reads, it prints how long one resize takes. */
async function resizingChild(mode) {
  const { ttk, ...tk } = await import("../../mod.ts");
  if (mode !== "none") tk.theme(mode);
  const row = () => [
    ttk.label("Name"),
    ttk.entry("text", { layout: { sticky: "ew" } }),
    ttk.checkbutton("On"),
    ttk.button("Go"),
  ];
  const card = ttk.frame(Array.from({ length: 10 }, row), { style: "Card.TFrame", padding: 10, columnweights: [0, 1] });
  tk.main([ttk.notebook([card], { layout: { fill: "both", expand: true } })], { geometry: "700x500+0+0" }).show();
  const run = (script) => tk.interpreter().eval(`${script}; update; winfo pointerx .; update; winfo pointerx .`);
  let steps = 0;
  const resize = () => run(`wm geometry . ${700 + ++steps % 10 * 20}x${500 + steps % 10 * 10}`);
  while (steps < 30) resize();
  while (Deno.stdin.readSync(new Uint8Array(1))) {
    run("raise .");
    resize();
    console.log(timed(resize)[0]);
  }
  tk.exit();
}

/** Two programs take turns, one with the theme. */
async function compareResizing(rounds) {
  const programs = ["none", "light"].map((mode) => {
    const process = startDeno("theme.ts", ["--allow-ffi"], ["--resize", mode]);
    return { process, input: process.stdin.getWriter(), lines: linesOf(process), times: [] };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { input, lines, times } of programs) {
      await input.write(new Uint8Array(1));
      times.push(Number((await lines.next()).value));
    }
  }
  await Promise.all(programs.map(({ input, process }) => input.close().then(() => process.status)));
  const [plain, themed] = programs.map(({ times }) => times);
  return [summary(plain), summary(themed), short(median(themed.map((time, round) => time / plain[round])))];
}

if (Deno.args[0] === "--resize") {
  await resizingChild(Deno.args[1]);
} else if (Deno.args[0] === "--child") {
  await child(Deno.args[1], Deno.args[2]);
} else {
  const rounds = Number(Deno.args[0] ?? 21);
  const rows = [];
  for (const window of Object.keys(WINDOWS)) rows.push(await compare(window, rounds));
  const head = ["Window", "Start, plain", "Start, themed", "Added", "Switch to dark"];
  printTable(`The theme, in ms (medians of ${rounds})`, head, rows);
  const resizing = [await compareResizing(rounds * 5)];
  printTable(`Resizing a form of 40 widgets, in ms (medians of ${rounds * 5})`, ["Plain", "Themed", "Ratio"], resizing);
}
