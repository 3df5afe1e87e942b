// Runs the benchmarks that the arguments name, or all of them, each in a process of its own.

import { cpus } from "node:os";
import { projectUrl } from "../support/process.ts";

const BENCHMARKS = [
  "tkinter",
  "startup",
  "growth",
  "memory",
  "loop",
  "sandbox",
  "isolate",
  "theme",
  "photos",
  "shipping",
  "disk_usage",
  "table",
];

const unknown = Deno.args.find((name) => !BENCHMARKS.includes(name));
if (unknown !== undefined) {
  console.error(`Cannot run the benchmark "${unknown}": the benchmarks are ${BENCHMARKS.join(", ")}`);
  Deno.exit(2);
}

const imports = Deno.env.get("DENOTK_OFFLINE") === "1"
  ? ["--import-map", projectUrl("tests/offline/import_map.json")]
  : [];
console.log(
  `Deno ${Deno.version.deno} on ${cpus().length} cores of ${cpus()[0].model}, at load ${Deno.loadavg()[0].toFixed(1)}`,
);
for (const name of Deno.args.length > 0 ? Deno.args : BENCHMARKS) {
  const args = ["run", "-A", "--v8-flags=--expose-gc", ...imports, import.meta.resolve(`./${name}.ts`)];
  const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) Deno.exitCode = 1;
}
