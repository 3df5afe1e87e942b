// The tests of Tcl's that pass under tclsh and not here, by the rule in docs/interpreter.md that explains each.
// `modes` names the modes in which a rule holds, and `tests` matches the names of its tests. Those in
// `waitForEver` are not run in these modes.

import { SANDBOX_RULES } from "./sandbox_mode.ts";

export const RULES = [
  ...SANDBOX_RULES,
  {
    rule: "`info nameofexecutable` is Deno, so a script cannot start a second Tcl with it",
    modes: ["evalFile", "evalAsync"],
    tests: /^((chan-)?io-53\.9|exec-(11\.5|17\.1|21\.[12])|subst-5\.(8|9|10)|tcltest-14\.1|bug-8259d74a64)$/,
    waitForEver: ["bug-8259d74a64"],
  },
  {
    rule: "in an async script, timers fire during `after ms`",
    modes: ["evalAsync"],
    tests: /^timer-(3\.[2456]|8\.2)$/,
    waitForEver: ["timer-3.4", "timer-3.5", "timer-3.6"],
  },
  { rule: "an async script is a coroutine", modes: ["evalAsync"], tests: /^coroutine-3\.3$/ },
];
