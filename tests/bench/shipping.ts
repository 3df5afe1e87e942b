// The sizes and start times of a program built with `--offline`, beside the same program under `deno run`.

import { compileCommand, deno, outputOf, realPack, scratch } from "../ffi/pack/support.ts";
import { checkProofs, median, printTable, short, summary } from "./measure.ts";

const WARM_UP = 3;
const ROUNDS = 41;
const FIRST_ROUNDS = 7;

const PROGRAM = `import * as tk from "${import.meta.resolve("../../mod.ts")}";
const win = tk.main([tk.ttk.entry("world"), tk.ttk.button("Greet")], { title: "Hello" }).show();
const tcl = tk.interpreter();
tcl.eval("update");
console.log(tcl.version, tcl.eval("winfo viewable ."));
win.destroy();`;

using folder = scratch();
const source = folder.at("app.ts");
const file = folder.at("app");
Deno.writeTextFileSync(source, PROGRAM);
const pack = await realPack(folder.at("pack.tar.gz"));
await outputOf(compileCommand(source, "-o", file, "--offline", "--no-check", "--pack", pack.file));

const printed = [];

/** The milliseconds from the start of `command` to its end, for a user whose caches are in the folder `user`. */
async function time(command, user) {
  const env = { XDG_CACHE_HOME: folder.at(user), DENO_DIR: folder.at(user, "deno") };
  const start = performance.now();
  printed.push(await outputOf(command, { env }));
  return performance.now() - start;
}

const first = [];
for (let round = 0; round < FIRST_ROUNDS; round++) {
  first.push(await time([file], "new"));
  Deno.removeSync(folder.at("new"), { recursive: true });
}

// The two take turns, so that both see the same load.
const plain = [], warm = [];
for (let round = -WARM_UP; round < ROUNDS; round++) {
  const plainTime = await time(deno("run", "--allow-ffi", source), "regular");
  const warmTime = await time([file], "regular");
  if (round < 0) continue;
  plain.push(plainTime);
  warm.push(warmTime);
}
const version = printed[0].split(" ")[0];
checkProofs("showing a window", [`${version} 1`, ...printed]);

const megabytes = (path) => Deno.statSync(path).size / 1e6;
printTable(
  `A program built with --offline, on Tcl/Tk ${version}`,
  ["Measure", "Unit", "Value"],
  [
    ["Runtime pack", "MB", short(megabytes(pack.file))],
    ["Built file", "MB", short(megabytes(file))],
    ["First start", "ms", summary(first)],
    ["Warm start", "ms", summary(warm)],
    ["deno run", "ms", summary(plain)],
    ["Warm start / deno run", "", short(median(warm.map((ms, round) => ms / plain[round])))],
  ],
);
