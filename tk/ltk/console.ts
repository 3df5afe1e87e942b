/** Tk's console window. Only `wish` makes it by itself, and only on Windows and macOS, but all Tks have its script. */

import { loadTk } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { hasCommand } from "./call.ts";

const COMMAND = "::denotk::console";

/** As in `wish`, the console is a second interpreter, where the script calls `consoleinterp` to reach the first. */
const SETUP = String.raw`
namespace export eval hide show title
namespace ensemble create

proc eval {script} {interp eval denotkConsole $script}
proc hide {} {eval {wm withdraw .}}
proc show {} {eval {wm deiconify .}}
proc title {args} {eval [list wm title . {*}$args]}

# A channel transform that copies to the console what a command typed there prints.
proc Echo {stream method channel args} {
    if {$method eq "initialize"} {return {initialize finalize write}}
    if {$method ne "write"} return
    set bytes [lindex $args 0]
    set text [encoding convertfrom [chan configure $stream -encoding] $bytes]
    catch {eval [list ::tk::ConsoleOutput $stream $text]}
    return $bytes
}

# The console prints its prompts and results with puts, since in wish the standard channels lead to it.
proc Puts {args} {
    set end [expr {[lindex $args 0] eq "-nonewline" && [llength $args] > 1 ? "" : "\n"}]
    set words [lrange $args [expr {$end eq ""}] end]
    set stream [expr {[llength $words] == 1 ? "stdout" : [lindex $words 0]}]
    if {$stream ni {stdout stderr}} {return [interp invokehidden denotkConsole puts {*}$args]}
    eval [list ::tk::ConsoleOutput $stream [lindex $words end]$end]
}

proc Reach {method script} {
    if {$method eq "eval"} {return [uplevel #0 $script]}
    history add $script
    set streams [lmap stream {stdout stderr} {
        if {[catch {chan push $stream [list ::denotk::console::Echo $stream]}]} continue
        set stream
    }]
    catch {uplevel #0 $script} result
    foreach stream $streams {catch {chan pop $stream}}
    return $result
}

if {![info exists ::tcl_interactive]} {set ::tcl_interactive 0}
interp create denotkConsole
try {
    interp alias denotkConsole consoleinterp {} ::denotk::console::Reach
    interp alias denotkConsole exit {} exit
    interp hide denotkConsole puts
    interp alias denotkConsole puts {} ::denotk::console::Puts
    eval [list set auto_path $::auto_path]
    eval [list set tk_library $::tk_library]
    eval {set argv0 console}
    load $library Tk denotkConsole
    eval {wm withdraw .; source $tk_library/console.tcl}
} on error {message options} {
    interp delete denotkConsole
    namespace delete ::denotk::console
    return -options $options $message
}`;

/** The command that controls an application's console, which is made at first need. */
export function consoleCommand(app: Application): string {
  if (hasCommand(app, COMMAND)) return COMMAND;
  app.run("::namespace", "eval", COMMAND, "");
  // By its file, since `package require` may find another Tk than the one that is running, or none.
  app.run("::apply", ["library", SETUP, COMMAND], loadTk());
  return COMMAND;
}
