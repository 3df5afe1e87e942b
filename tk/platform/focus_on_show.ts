/**
 * Keeps the focus on its widget when a window is shown on Windows. There `wm deiconify` gives it to the window itself,
 * which undoes both a `focus` that was waiting for the window to appear and the one that it had before it was hidden.
 */

import type { PlatformApp } from "./platform_app.ts";

/** Like Tk, this keeps only the latest request that had to wait. */
const KEEP_FOCUS = String.raw`
namespace eval ::denotk::focus {
  variable waiting ""
  variable kept ""

  proc asked {command code result operation} {
    set window [lindex $command end]
    if {$code != 0 || ![winfo exists $window] || [lindex $command 1] ni [list $window -force]} return
    variable waiting [expr {[winfo viewable $window] ? "" : $window}]
  }

  proc isShowing {command} {
    expr {[llength $command] == 3 && [string first [lindex $command 1] deiconify] == 0}
  }

  proc before {command operation} {
    variable waiting
    set top [lindex $command 2]
    if {![isShowing $command] || ![winfo exists $top]} return
    set isWaiting [expr {[winfo exists $waiting] && [winfo toplevel $waiting] eq $top}]
    variable kept [expr {$isWaiting ? $waiting : [::focus -lastfor $top]}]
  }

  proc after {command code result operation} {
    variable kept
    if {$code != 0 || ![isShowing $command] || ![winfo exists $kept]} return
    set top [lindex $command 2]
    if {$kept eq $top || [wm overrideredirect $top]} return
    ::focus -force $kept
    variable waiting ""
  }

  trace add execution ::focus leave ::denotk::focus::asked
  trace add execution ::wm enter ::denotk::focus::before
  trace add execution ::wm leave ::denotk::focus::after
}`;

/** Call it once Tk has started. It serves scripts as well as the widgets' methods. */
export function keepFocusOnShow(app: PlatformApp): void {
  app.interp.evaluate(KEEP_FOCUS, "none");
}
