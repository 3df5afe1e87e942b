// Runs a Tcl script with no more permissions than Deno was given.
//
//   deno run --allow-ffi examples/run_script.ts [--encoding=NAME] script.tcl [ARG...]
//
// That lets the script compute and print. Add flags such as --allow-read=data or --allow-run=git to give it more.

import { Tcl, TclError } from "../mod.ts";

const args = [...Deno.args];
const encoding = args[0]?.startsWith("--encoding=") ? args.shift()!.slice("--encoding=".length) : undefined;
const [file, ...argv] = args;
if (file === undefined) {
  console.error("Usage: deno run --allow-ffi [FLAGS] run_script.ts [--encoding=NAME] script.tcl [ARG...]");
  Deno.exit(2);
}

using tcl = new Tcl({ permissions: "inherit" });
tcl.setVar("argv0", file);
tcl.setVar("argv", argv);
tcl.setVar("argc", argv.length);

// A sandbox cannot end its host. Here the script is the whole program, so it may.
tcl.register("exit", (status = 0) => {
  if (!Number.isInteger(Number(status))) throw new Error(`expected integer but got "${status}"`);
  Deno.exit(Number(status));
});

try {
  tcl.evalFile(file, { encoding });
} catch (error) {
  if (!(error instanceof TclError)) throw error;
  console.error(error.errorInfo);
  if (error.errorCode[1] === "ENCODING") console.error("Here, put --encoding=NAME before the script's name.");
  Deno.exitCode = 1;
}
