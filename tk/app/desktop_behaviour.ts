/** Gives a new application what a desktop program has and plain Tk lacks. */

import { normaliseCommandKeys } from "../../ffi/internal.ts";
import type { DesktopApp } from "../desktop/desktop_app.ts";
import { identifyScriptsWindows } from "../desktop/identity.ts";
import { mendOutsideText } from "../desktop/outside_text.ts";
import { mendStandardDialogs } from "../desktop/standard_dialogs.ts";
import { bindEditingKeys } from "../editing/class_bindings.ts";

/** Call it once Tk has started, before any script of the program can have changed Tk's bindings. */
export function behaveOnDesktop(app: DesktopApp): void {
  const x11 = app.windowingSystem === "x11";
  normaliseCommandKeys(app.interp, x11);
  bindEditingKeys(app);
  mendStandardDialogs(app);
  if (!x11) return;
  mendOutsideText(app);
  identifyScriptsWindows(app);
}
