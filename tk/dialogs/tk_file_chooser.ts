/**
 * Mends the file chooser that Tk builds in Tcl. Its windows and its flow stay Tk's, and the procedures that list a
 * folder and read a name are replaced: Tk's own take `~`, `$`, `*` and braces in a name for syntax, and change the
 * working folder of the whole process, under JavaScript's feet, to look into another.
 */

import { defineCommand, startTask } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { reportError } from "../command/handler_errors.ts";
import { PLACES } from "./places.ts";

const PROCEDURES = String.raw`
  variable showHiddenBtn 1 showHiddenVar 0 here {}

  # Tk's procedures in this namespace find these two before the real ones.
  proc cd {folder} {
    if {![file isdirectory $folder] || ![file executable $folder] || ![file readable $folder]} {
      error "couldn't change working directory to \"$folder\""
    }
    variable here [file dirname [file normalize [file join $folder .denotk]]]
  }
  proc pwd {} {
    variable here
    if {$here ne ""} {return $here}
    if {[catch ::pwd folder]} {return /}
    return $folder
  }

  # The system's own box would block JavaScript, and be out of the testing kit's reach.
  if {[tk windowingsystem] ne "x11"} {proc tk_messageBox {args} {::tk::MessageBox {*}$args}}

  proc JoinFile {folder name} {
    if {[string index $name 0] ne "~" && [file pathtype $name] ne "relative"} {return $name}
    return [string trimright $folder /]/$name
  }

  # Not "file tail", which puts ./ before a name that starts with a tilde.
  proc tailOf {path} {string range $path [string last / $path]+1 end}

  # The names in a folder that match a pattern, in any case: those of its folders, or those of all else.
  proc namesIn {folder wantsFolders patterns hidden} {
    set found {}
    foreach start [expr {$hidden ? {* .*} : {*}}] {
      catch {lappend found {*}[glob -nocomplain -directory $folder {*}[expr {$wantsFolders ? {-types d} : {}}] $start]}
    }
    lsort -dictionary -unique [lmap path $found {
      set name [tailOf $path]
      # On Windows a star matches a leading dot too.
      if {!$hidden && [string match .* $name]} continue
      if {$name in {. ..} || (!$wantsFolders && [file isdirectory $path])} continue
      set matches 0
      foreach pattern $patterns {if {[set matches [string match -nocase $pattern $name]]} break}
      if {!$matches} continue
      set name
    }]
  }

  proc GlobFiltered {folder type {unfiltered 0}} {
    variable showHiddenVar
    upvar 1 data(filter) filter
    set patterns [if {$unfiltered} {list *} elseif {[string is list $filter]} {set filter} else {list $filter}]
    namesIn $folder [expr {$type eq "d"}] $patterns $showHiddenVar
  }

  # The path that typed text stands for. A tilde means the home folder only where no file has that name.
  proc pathOf {folder text} {
    set path [JoinFile $folder $text]
    if {[regexp {^~(/.*)?$} $text -> rest] && ![file exists [JoinFile $folder ~]] && [home] ne ""} {
      set path [home]$rest
    }
    return $path
  }

  # Gives what a name turns out to be, in Tk's words, with its folder and its last part.
  proc ResolveFile {folder text extension args} {
    upvar 1 data(type) type
    if {[string first \0 $text] >= 0} {return [list ERROR $text {}]}
    set path [pathOf $folder $text]
    if {[file isdirectory $path]} {
      if {[catch {cd $path}]} {return [list CHDIR $path {}]}
      return [list OK [pwd] {}]
    }
    if {[file extension $path] eq "" && !($type eq "open" && [file exists $path])} {append path $extension}
    set folder [file dirname $path]
    set name [tailOf $path]
    if {[string index $text end] eq "/"} {return [list PATH [pathOf [pwd] $text] {}]}
    if {![file isdirectory $folder]} {return [list PATH $folder $name]}
    if {[catch {cd $folder}]} {return [list CHDIR $folder {}]}
    if {[file exists $path]} {return [list OK [pwd] $name]}
    if {$type eq "open" && [regexp {[*?]} [tailOf $text]]} {return [list PATTERN [pwd] [list [tailOf $text]]]}
    list FILE [pwd] $name
  }

  # Several names stand in the field each in quotes, which makes a Tcl list. One name stands as it is.
  proc ListBrowse {w} {
    upvar ::tk::dialog::file::[winfo name $w] data
    set isForFolder [expr {[winfo class $w] eq "TkChooseDir"}]
    set names [lmap item [$data(icons) selection get] {
      set name [$data(icons) get $item]
      if {[file isdirectory [JoinFile $data(selectPath) $name]] != $isForFolder} continue
      set name
    }]
    if {$names eq ""} return
    set text [lindex $names 0]
    if {$isForFolder} {set text [JoinFile $data(selectPath) $text]}
    if {[llength $names] > 1} {set text [join [lmap name $names {format {"%s"} [string map {\\ \\\\ \" \\\"} $name]}]]}
    $data(ent) delete 0 end
    $data(ent) insert 0 $text
  }

  proc ActivateEnt {w} {
    upvar ::tk::dialog::file::[winfo name $w] data
    set text [$data(ent) get]
    if {$text eq ""} return
    set data(selectFile) {}
    set isOne [expr {!$data(-multiple) || ![string is list $text] || [file exists [pathOf $data(selectPath) $text]]}]
    if {$isOne || ([llength $text] < 2 && [string index $text 0] ne "\"")} {return [VerifyFileName $w $text]}
    set paths {}
    foreach name $text {
      lassign [ResolveFile $data(selectPath) $name $data(-defaultextension)] found folder tail
      if {$found ne "OK" || $tail eq ""} {return [VerifyFileName $w $name]}
      lappend paths [JoinFile $folder $tail]
    }
    if {$paths ne ""} {Done $w $paths}
  }

  # Tab completes a name, and moves the focus on if there is nothing to add.
  proc CompleteEnt {w} {
    upvar ::tk::dialog::file::[winfo name $w] data
    set text [$data(ent) get]
    set start [tailOf $text]
    if {$start eq "" || [$data(ent) selection present]} return
    set folder [pathOf $data(selectPath) [string range $text 0 end-[string length $start]]]
    set hidden [string match .* $start]
    set names [lmap name [namesIn $folder 1 * $hidden] {string cat $name /}]
    if {[winfo class $w] eq "TkFDialog"} {lappend names {*}[namesIn $folder 0 $data(filter) $hidden]}
    set more [string range [::tcl::prefix longest $names $start] [string length $start] end]
    if {$more eq ""} return
    $data(ent) insert end $more
    $data(ent) icursor end
    return -code break
  }

  # OK chooses the folder in the field. Return first goes into it, so that the keyboard can browse.
  proc chooseFolder {w browses} {
    upvar ::tk::dialog::file::[winfo name $w] data
    if {[$data(ent) get] eq ""} return
    set path [file normalize [pathOf $data(selectPath) [$data(ent) get]]]
    if {![file isdirectory $path] && ($data(-mustexist) || [file exists $path])} {
      tk_messageBox -icon warning -parent $w -message [mc {Directory "%1$s" does not exist.} $path]
    } elseif {$browses && $path ne $data(selectPath) && [file isdirectory $path]} {
      set data(selectPath) $path
    } else {
      chooseDir::Done $w $path
    }
  }
  namespace export cd pwd
  namespace eval chooseDir {
    namespace import ::tk::dialog::file::cd ::tk::dialog::file::pwd
    proc IsOK? {w text} {return 1}
  }

  # Tk may keep a dialog's window for the next time, and its folder, but "here" must start as the real one.
  proc opening {args} {variable here {}}
  foreach command {::tk::dialog::file::Config ::tk::dialog::file::chooseDir::Config} {
    trace add execution $command enter ::tk::dialog::file::opening
  }

  proc built {command code args} {
    if {$code != 0} return
    lassign $command - w class
    upvar ::tk::dialog::file::[winfo name $w] data
    set canvas [set [info object namespace $data(icons)]::canvas]
    $canvas configure -width 330p -height 180p
    addPlaces $w
    if {$class ne "TkChooseDir"} return
    $data(okBtn) configure -command [list ::tk::dialog::file::chooseFolder $w 0]
    bind $data(ent) <Return> [list ::tk::dialog::file::chooseFolder $w 1]
  }
  trace add execution Create leave ::tk::dialog::file::built

  # These open message boxes, such as "overwrite?". Each runs as a task, so as not to block JavaScript.
  foreach name {OkCmd ActivateEnt ListInvoke Update chooseFolder} {
    set name ::tk::dialog::file::$name
    rename $name [set name]Blocking
    interp alias {} $name {} ::apply {{args} {
      if {[info coroutine] ne ""} {tailcall {*}$args}
      ::denotk::spawn {*}$args
    }} [set name]Blocking
  }
`;

/** Tk 8.6 has its icons in one size. */
const ENLARGE_ICONS = [
  "times",
  `
    foreach name {updirImage folderImage fileImage} {
      set large [image create photo]
      $large copy $::tk::Priv($name) -zoom $times
      set ::tk::Priv($name) $large
    }
`,
];

const mended = new WeakSet<Application>();

/** Mends Tk's chooser of files and folders, unless that has been done. */
export function mendFileChooser(app: Application): void {
  if (mended.has(app)) return;
  mended.add(app);
  defineCommand(app.interp, "::denotk::spawn", (words) => {
    const [, path] = words.from(0, "string");
    startTask(app.interp, words.from(0, "string"), "none").catch((error) => {
      // One that goes on after its dialog was closed finds nothing left to work on.
      if (app.windows.exists(path)) reportError(error);
    });
  });
  for (const command of ["::tk::dialog::file::", "::tk::dialog::file::chooseDir::"]) app.run("::auto_load", command);
  app.run("::namespace", "eval", "::tk::dialog::file", PLACES + PROCEDURES);
  if (!app.tk9 && app.screenScale >= 1.5) app.run("::apply", ENLARGE_ICONS, Math.round(app.screenScale));
}
