/** Gives a new application what it needs on Windows or macOS. */

import { isWorker, oneThreadAtATime, serveStructureEvents, standApartOnTaskbar } from "../../ffi/internal.ts";
import { keepFocusOnShow } from "./focus_on_show.ts";
import { unblockNativeDialogs } from "./native_dialogs.ts";
import type { PlatformApp } from "./platform_app.ts";

/**
 * Without this procedure, Cmd-Q ends the process from C, past every close handler and `unload`. With it, Cmd-Q is the
 * close button of each window that is shown, newest first, until one stays open.
 */
const QUIT = `
namespace eval ::tk::mac {}
proc ::tk::mac::Quit {} {
    set shown {.}
    for {set i 0} {$i < [llength $shown]} {incr i} {lappend shown {*}[winfo children [lindex $shown $i]]}
    foreach window [lreverse $shown] {
        if {![winfo exists $window] || [winfo toplevel $window] ne $window} continue
        if {[winfo class $window] eq "Menu" || ($window ne "." && [wm state $window] eq "withdrawn")} continue
        set script [wm protocol $window WM_DELETE_WINDOW]
        if {$script eq ""} {set script [list destroy $window]}
        uplevel #0 $script
        if {[catch {winfo exists $window} open] || $window eq "."} return
        if {$open && [wm state $window] ne "withdrawn"} return
    }
}`;

/** Makes Quit in macOS's menu ask the windows. */
export function quitThroughWindows(app: PlatformApp): void {
  app.interp.evaluate(QUIT, "none");
}

function chooseIcon(app: PlatformApp): void {
  // A compiled program has its own icon, and a place on the taskbar that the user may have pinned.
  if (Deno.build.standalone) return app.run("::catch", ["::wm", "iconbitmap", ".", "-default", Deno.execPath()]);
  // Windows allows 128 characters, and no spaces. A Worker has no main module.
  const program = (Deno.mainModule ?? "").replace(/[^a-z\d]+/gi, "-").slice(-100);
  standApartOnTaskbar(`Deno.Tk.${program}`);
}

/**
 * Tk notes that its class of frames is registered before it is. A thread that shows its first window in that moment gets
 * none. Setting the default icon, even to nothing, is the least that has Tk register the class.
 */
function registerFrameClass(app: PlatformApp): void {
  oneThreadAtATime(() => app.run("::wm", "iconbitmap", ".", "-default", ""));
}

/** Call it once Tk has started. */
export function adaptToPlatform(app: PlatformApp): void {
  if (app.windowingSystem === "aqua") quitThroughWindows(app);
  if (app.windowingSystem !== "win32") return;
  unblockNativeDialogs(app);
  keepFocusOnShow(app);
  if (isWorker()) registerFrameClass(app);
  chooseIcon(app);
}

/** Lays out a window that has just been shown, so that the sizes of all its widgets can be read. */
export function finishShowing(app: PlatformApp): void {
  app.run("::update", "idletasks");
  if (app.windowingSystem === "x11") return;
  if (serveStructureEvents(app.interp) && app.windows.exists(".")) app.run("::update", "idletasks");
}
