// The ways of entering Tcl that are compared with tclsh. To add one, add a row.
//
// A mode runs in a process of its own, whose working folder is `folder`, an empty one for its temporary files. It must
// evaluate the script `prelude`, which sets up tcltest, and then the test file `file`, in one interpreter.

import { Tcl } from "../../mod.ts";
import { SANDBOX_MODES } from "./sandbox_mode.ts";

export const MODES = {
  evalFile({ prelude, file }) {
    const tcl = new Tcl();
    tcl.eval(prelude);
    tcl.evalFile(file);
  },

  async evalAsync({ prelude, file }) {
    const tcl = new Tcl();
    tcl.eval(prelude);
    tcl.setVar("::tcltest::theFile", file);
    await tcl.evalAsync("source -encoding utf-8 $::tcltest::theFile");
  },

  ...SANDBOX_MODES,
};

if (import.meta.main) {
  const [mode, job] = Deno.args;
  await MODES[mode](JSON.parse(job));
  Deno.exit();
}
