// Runs a Tcl script in a process of its own, with no more permissions than Deno was given.
//
//   deno run --allow-ffi examples/run_script.ts [--encoding=NAME] [--memory=MIB] [--time=MS] script.tcl [ARG...]
//
// That lets the script compute and print, in 1024 MiB of memory and for as long as it likes. Add flags such as
// --allow-read=data or --allow-run=git to give it more.

import { Tcl, TclError } from "../mod.ts";

const args = [...Deno.args];
const options: { encoding?: string; memory?: string; time?: string } = {};
while (/^--(encoding=.+|(memory|time)=[1-9]\d{0,8})$/.test(args[0] ?? "")) {
  const [name, value] = args.shift()!.slice(2).split("=");
  options[name as keyof typeof options] = value;
}
const { encoding, memory = "1024", time } = options;
const [file, ...argv] = args;
if (file === undefined || file.startsWith("--")) {
  console.error(
    "Usage: deno run --allow-ffi [FLAGS] run_script.ts [--encoding=NAME] [--memory=MIB] [--time=MS] script.tcl [ARG...]",
  );
  Deno.exit(2);
}

// macOS has no isolated sandbox, so there the script runs in this process, and only --memory is refused.
const isolate = Deno.build.os !== "darwin" || options.memory !== undefined;
const limits = { time: time ? Number(time) : undefined, memory: isolate ? Number(memory) * 2 ** 20 : undefined };
using tcl = new Tcl({ permissions: "inherit", isolate, limits });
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
