/** Makes the dialogs that Tk builds in Tcl open and close as our own modal windows do, whoever calls them. */

import { defineCommand } from "../../ffi/internal.ts";
import { classOf, type DesktopApp, DIALOG_CLASS, isViewable, toplevelOf } from "./desktop_app.ts";
import { identify } from "./identity.ts";
import { modalsOf } from "./modal.ts";
import { centerWindow } from "./placing.ts";

/**
 * Each of those dialogs calls these three procedures. `RestoreFocusGrab` is left the focus and the window to deal with,
 * and is told of no earlier grab.
 */
const HOOKS = `
rename ::tk::PlaceWindow ::tk::PlaceAnyWindow
proc ::tk::PlaceWindow {w {place ""} {anchor ""}} {
    if {![::denotk::dialog place $w $place $anchor]} {::tk::PlaceAnyWindow $w $place $anchor}
}
proc ::tk::SetFocusGrab {grab {focus {}}} {
    set ::tk::FocusGrab($grab,$focus) [list [focus] {}]
    catch {::denotk::dialog grab $grab}
    if {[winfo exists $focus]} {focus $focus}
}
rename ::tk::RestoreFocusGrab ::tk::RestoreFocus
proc ::tk::RestoreFocusGrab {grab focus {destroy destroy}} {
    ::denotk::dialog release $grab
    ::tk::RestoreFocus $grab $focus $destroy
}`;

/** Tk's dialogs cannot tell a parent that was given as the main window from none. */
let parentIsGiven = false;

/** Runs `open`, which starts a dialog. If the program named its parent, it is centred there even under a modal window. */
export function openingDialog<T>(hasParent: boolean, open: () => T): T {
  parentIsGiven = hasParent;
  try {
    return open();
  } finally {
    parentIsGiven = false;
  }
}

function place(app: DesktopApp, path: string, how: string, anchor: string): boolean {
  if (!DIALOG_CLASS.test(classOf(app, path)) || (how !== "" && how !== "widget")) return false;
  const parent = toplevelOf(app, app.windows.exists(anchor) ? anchor : app.ask("string", "::winfo", "parent", path));
  const innermost = modalsOf(app).innermost(path);
  const modal = innermost && toplevelOf(app, innermost);
  const keepsParent = (parentIsGiven || parent !== ".") && isViewable(app, parent);
  const owner = modal ?? parent;
  app.run("::wm", "withdraw", path);
  if (isViewable(app, owner)) app.run("::wm", "transient", path, owner);
  centerWindow(app, path, keepsParent ? parent : owner);
  identify(app, path);
  app.run("::wm", "deiconify", path);
  return true;
}

/** Hooks into Tk's dialogs. */
export function mendStandardDialogs(app: DesktopApp): void {
  defineCommand(app.interp, "::denotk::dialog", (words) => {
    const [step, path, how, anchor] = words.from(0, "string");
    if (step === "place") return place(app, path, how, anchor);
    return step === "grab" ? modalsOf(app).add(path, false) : modalsOf(app).remove(path);
  });
  app.interp.evaluate(HOOKS, "none");
}
