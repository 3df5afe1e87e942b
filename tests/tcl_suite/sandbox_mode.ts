// The mode in which Tcl's tests run in a sandbox that has every grant, and the tests that docs/sandbox.md says differ.

import { Tcl } from "../../mod.ts";

export const SANDBOX_MODES = {
  sandbox({ prelude, file }) {
    const tcl = new Tcl({ permissions: "inherit" });
    tcl.eval(prelude);
    tcl.eval("set argv0 tclsh; set argv {}; set argc 0");
    // A refusal outside a test ends the file. The tests after it then count as differing.
    const source = ["source", "-encoding", "utf-8", file];
    if (tcl.callAs("number", "catch", source) === 1) tcl.eval("puts $::errorInfo");
  },
};

const DIFFERENCES = {};

export const SANDBOX_RULES = Object.entries(DIFFERENCES).map(([rule, tests]) => ({ rule, modes: ["sandbox"], tests }));
