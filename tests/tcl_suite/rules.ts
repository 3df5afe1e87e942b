// The tests of Tcl's that pass under tclsh and not here, by the rule in docs/interpreter.md that explains each.
// `modes` names the modes in which a rule holds, and `tests` matches the names of its tests.

import { SANDBOX_RULES } from "./sandbox_mode.ts";

export const RULES = [
  ...SANDBOX_RULES,
  {
    rule: "`info nameofexecutable` is Deno, so a script cannot start a second Tcl with it",
    modes: ["evalFile", "evalAsync"],
    tests: /^((chan-)?io-53\.9|exec-(11\.5|17\.1)|subst-5\.(8|9|10)|tcltest-14\.1)$/,
  },
];
