// The mode in which Tcl's tests run in a sandbox that has every grant, and the tests that docs/sandbox.md says differ.

import { Tcl } from "../../mod.ts";

export const SANDBOX_MODES = {
  sandbox({ prelude, file }) {
    const tcl = new Tcl({ permissions: "inherit" });
    tcl.eval(prelude);
    tcl.call("source", "-encoding", "utf-8", file);
  },
};

const DIFFERENCES = {};

export const SANDBOX_RULES = Object.entries(DIFFERENCES).map(([rule, tests]) => ({ rule, modes: ["sandbox"], tests }));
