/** Gives a new application what a desktop program has and plain Tk lacks. */

import { normaliseCommandKeys } from "../../ffi/internal.ts";
import type { DesktopApp } from "../desktop/desktop_app.ts";
import { identifyScriptsWindows } from "../desktop/identity.ts";
import { mendOutsideText } from "../desktop/outside_text.ts";
import { mendStandardDialogs } from "../desktop/standard_dialogs.ts";
import { bindEditingKeys } from "../editing/class_bindings.ts";

/** Tk looks for the menu whose underlined letter a key types. If that opens none, the key's Latin letter is tried. */
const OPEN_MENU_BY_LATIN_LETTER = `+
if {[string length %K] == 1 && ![string equal -nocase %K %A] && [focus] eq {%W}} {tk::TraverseToMenu %W %K}`;

/** Call it once Tk has started, before any script of the program can have changed Tk's bindings. */
export function behaveOnDesktop(app: DesktopApp): void {
  const x11 = app.windowingSystem === "x11";
  normaliseCommandKeys(app.interp, x11);
  bindEditingKeys(app);
  mendStandardDialogs(app);
  if (!x11) return;
  app.run("::bind", "all", "<Alt-Key>", OPEN_MENU_BY_LATIN_LETTER);
  mendOutsideText(app);
  identifyScriptsWindows(app);
}
