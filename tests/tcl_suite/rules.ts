// The tests of Tcl's that pass under tclsh and not here, by the rule in docs/interpreter.md that explains each.
// `modes` names the modes in which a rule holds, and `tests` matches the names of its tests.

import { SANDBOX_RULES } from "./sandbox_mode.ts";

export const RULES = [...SANDBOX_RULES];
