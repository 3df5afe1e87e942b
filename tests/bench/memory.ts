// Resident memory for each widget and canvas item.

import * as tk from "../../mod.ts";
import { delay } from "../support/wait.ts";
import { checkProofs, linesOf, printTable, short, startDeno } from "./measure.ts";

const COUNTS = { label: 20_000, button: 20_000, line: 200_000 };

/** Each makes `n` things in a frame or canvas, with denotk and with a Tcl script. */
const MAKERS = {
  label: [(frame) => frame.add(tk.label("text")), "pack [label $w.w$i -text text]"],
  button: [(frame) => frame.add(tk.button("text", { command() {} })), "pack [button $w.w$i -text text -command list]"],
  line: [(canvas, i) => canvas.create("line", [i, 0, 100, i]), "$w create line $i 0 100 $i"],
};

function resident() {
  gc({ type: "major", execution: "sync", flavor: "last-resort" });
  return Deno.memoryUsage().rss;
}

async function child(kind, way) {
  const parent = kind === "line" ? tk.canvas() : tk.frame([]);
  tk.main([parent]);
  const tcl = tk.interpreter();
  const [make, script] = MAKERS[kind];
  const n = COUNTS[kind];
  const before = resident();
  if (way === "denotk") { for (let i = 0; i < n; i++) make(parent, i); }
  else tcl.call("apply", ["w n", `for {set i 0} {$i < $n} {incr i} {${script}}`], parent.path, n);
  await delay(100);
  const bytes = (resident() - before) / n;
  const count = tcl.eval(`llength [${kind === "line" ? `${parent.path} find all` : `winfo children ${parent.path}`}]`);
  checkProofs(kind, [n, count]);
  console.log(bytes);
  Deno.exit();
}

async function bytesEach(kind, way) {
  const process = startDeno("memory.ts", ["-A", "--v8-flags=--expose-gc"], [kind, way]);
  const [line] = await Array.fromAsync(linesOf(process));
  await process.stdin.close();
  if (!(await process.status).success) throw new Error(`Making the ${kind}s failed`);
  return Number(line);
}

if (Deno.args.length > 0) await child(...Deno.args);

const rows = [];
for (const kind of Object.keys(MAKERS)) {
  rows.push([kind, short(COUNTS[kind]), short(await bytesEach(kind, "denotk")), short(await bytesEach(kind, "Tcl"))]);
}
printTable("Resident bytes for each", ["Thing", "Made", "denotk", "A Tcl script"], rows);
