// Runs Tcl's own test files under tclsh and in each mode of modes.ts. It fails if a file crashes or hangs, or if a test
// that passes under tclsh does not pass here and no rule explains it.
//
// Usage: tools/dev tcl-suite [--tcl9] [--modes=A,B] [--verbose] [NAMES]

import { join } from "node:path";
import { loadTcl } from "../../ffi/sys/load.ts";
import { MODES } from "./modes.ts";
import { RULES } from "./rules.ts";
import { runFile } from "./run_file.ts";

/** Files that are all about sockets. In the others, the tests that mention one are skipped. */
const LEFT_OUT = /^(socket|http.*)\.test$/;

const [folder, ...args] = Deno.args;
const names = args.filter((arg) => !arg.startsWith("--"));
const modes = args.find((arg) => arg.startsWith("--modes="))?.split("=")[1].split(",") ?? Object.keys(MODES);
const tclsh = `/usr/bin/tclsh${loadTcl().series}`;

const files = Array.from(Deno.readDirSync(folder), ({ name }) => name)
  .filter((name) => name.endsWith(".test") && !LEFT_OUT.test(name))
  .filter((name) => names.length === 0 || names.includes(name.slice(0, -5))).sort();
if (files.length < Math.max(names.length, 1) || modes.some((mode) => !Object.hasOwn(MODES, mode))) {
  console.error(`Cannot run: the names are those of ${folder}/*.test, and the modes are ${Object.keys(MODES)}`);
  Deno.exit(2);
}

const totals = Object.fromEntries(modes.map((mode) => [mode, { same: 0, byRule: 0, unexplained: 0, broken: 0 }]));

function reportOf(output, test) {
  const start = output.indexOf(`\n==== ${test} `);
  return start < 0 ? `${test} did not run` : output.slice(start, output.indexOf(`\n==== ${test} FAILED`, start + 1));
}

async function compare(name) {
  const file = join(folder, name);
  const reference = await runFile(file, "tclsh", tclsh);
  if (reference.ending) console.log(`${name}, tclsh itself: ${reference.ending}`);
  for (const mode of modes) {
    const { passed, ending, output } = await runFile(file, mode, tclsh);
    const differing = [...reference.passed.difference(passed)];
    const unexplained = differing.filter((test) =>
      !RULES.some((rule) => rule.modes.includes(mode) && rule.tests.test(test))
    );
    const total = totals[mode];
    total.same += reference.passed.size - differing.length;
    total.byRule += differing.length - unexplained.length;
    total.unexplained += unexplained.length;
    if (ending !== undefined && ending !== reference.ending) {
      total.broken++;
      console.log(`${name}, ${mode}: ${ending}`);
      if (args.includes("--verbose")) console.log(output.slice(-1000));
    } else if (unexplained.length > 0) {
      console.log(`${name}, ${mode}: ${unexplained.join(" ")}`);
      if (args.includes("--verbose")) { for (const test of unexplained) console.log(reportOf(output, test)); }
    }
  }
}

const waiting = files.values();
await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, async () => {
  for (const name of waiting) await compare(name);
}));

for (const [mode, { same, byRule, unexplained, broken }] of Object.entries(totals)) {
  console.log(
    `${mode}: ${files.length} files, of which ${broken} crashed or hung. Of the tests that pass under tclsh, ` +
      `${same} pass, ${byRule} differ by a rule, and ${unexplained} differ otherwise.`,
  );
}
const isClean = ({ same, unexplained, broken }) => same > 0 && unexplained + broken === 0;
Deno.exit(Object.values(totals).every(isClean) ? 0 : 1);
