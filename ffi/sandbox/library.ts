/** What full Tcl takes from its script library: `source`, packages, dates, and a few small procedures. */

import type { Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { readScript } from "../interp/script_file.ts";
import { argumentsOf, choose, neverGranted, wrongArguments } from "./errors.ts";
import { naming, typeOf } from "./files.ts";
import type { Commands, Member } from "./member.ts";

/** Runs in each new interpreter. It has no more power than any other script there. */
export const LIBRARY: string = String.raw`
proc source {args} {
    lassign [::denotk::readScript {*}$args] path script
    set outer [info script]
    info script $path
    try {
        uplevel 1 $script
    } on error {message options} {
        set trace [dict get $options -errorinfo]
        if {[regexp {^(.*)\("uplevel" body line (\d+)\)\n[^\n]*\n"uplevel 1 \$script"$} $trace -> before line]} {
            dict set options -errorinfo "$before\(file \"$path\" line $line)"
        }
        return -options [dict replace $options -level 1] $message
    } finally {
        info script $outer
    }
}

proc parray {name {pattern *}} {
    upvar 1 $name array
    if {![array exists array]} {return -code error "\"$name\" isn't an array"}
    set keys [lsort [array names array $pattern]]
    set width [tcl::mathfunc::max 0 {*}[lmap key $keys {string length "$name\($key)"}]]
    foreach key $keys {puts [format "%-*s = %s" $width "$name\($key)" $array($key)]}
}

namespace eval ::tcl::tm {variable paths {}}
proc ::tcl::tm::path {action args} {
    variable paths
    switch -- [tcl::prefix match -message subcommand {add list remove} $action] {
        add {foreach path $args {if {$path ni $paths} {set paths [linsert $paths 0 $path]}}}
        remove {set paths [lmap path $paths {if {$path in $args} continue; set path}]}
        list {return $paths}
    }
}

proc ::denotk::findPackage {name args} {
    lassign [::denotk::systemFolders $name] systemPackages systemModules
    set prefix [namespace qualifiers $name]
    foreach folder [concat $::tcl::tm::paths $::auto_path $systemModules] {
        set folder [file join $folder {*}[split [string map {:: /} $prefix] /]]
        if {[catch {glob -nocomplain -directory $folder *.tm} files]} continue
        foreach file $files {
            if {![regexp {^(.+)-(\d+(?:\.\d+)*(?:[ab]\d+)?)\.tm$} [file tail $file] -> module version]} continue
            if {$prefix ne ""} {set module [join [list $prefix $module] ::]}
            if {[package ifneeded $module $version] ne ""} continue
            package ifneeded $module $version "[list package provide $module $version];[list source $file]"
        }
    }
    foreach version [package versions $name] {
        if {[llength $args] == 0 || [package vsatisfies $version {*}$args]} return
    }
    # Earlier folders win, so they are read last.
    foreach folder [lreverse [concat $::auto_path $systemPackages]] {
        if {[catch {glob -nocomplain -directory $folder */pkgIndex.tcl pkgIndex.tcl} files]} continue
        foreach file $files {
            if {[catch {apply {{dir file} {source $file}} [file dirname $file] $file} message]} {
                if {$folder in $::auto_path} {puts stderr "error reading package index file $file: $message"}
            }
        }
    }
}
package unknown ::denotk::findPackage

# Indexes that "pkg_mkIndex -lazy" wrote call this.
proc tclPkgSetup {folder name version files} {
    package provide $name $version
    foreach entry $files {
        lassign $entry file command
        uplevel #0 [list $command [file join $folder $file]]
    }
}`;

/** Tcl 8.6 keeps these two functions in its script library. Those of 9.0.1 abort the process on `max(2**70, 1)`. */
export const MIN_AND_MAX: string = String.raw`
foreach {name beats} {min < max >} {
    proc ::tcl::mathfunc::$name {best args} [string map [list BEATS $beats] {
        expr {double($best)}
        foreach value $args {
            expr {double($value)}
            if {$value BEATS $best} {set best $value}
        }
        return $best
    }]
}
unset name beats`;

/** Commands that full Tcl has, and no grant opens. They do not exist, so that a script can test for them. */
const NEVER = ["cd", "exit", "js", "load", "unload", "zipfs"];

function unknown(_: Member, words: Words): never {
  const name = words.at(0, "string");
  if (NEVER.includes(name.replace(/^::/, ""))) throw neverGranted(name);
  throw new TclError(`invalid command name "${name}"`, { errorCode: ["TCL", "LOOKUP", "COMMAND", name] });
}

/** Gives `source` the path and text of a script, which is read as `evalFile` reads it. */
function readSource(member: Member, words: Words): string[] {
  const args = words.from(0, "string");
  if (args.length !== 1 && args.length !== 3) throw wrongArguments("source ?-encoding name? fileName");
  if (args.length === 3) choose(args[0], ["-encoding"]);
  const path = args.at(-1)!;
  const real = member.grants.path(path, ["read"]);
  if ((typeOf(member, real) ?? "file") !== "file") throw new TclError(`couldn't read file "${path}": it is not a file`);
  return [path, naming(path, real, () => readScript(member.keeper.interp, real, args[1]))];
}

/** The folders of Tcl's own packages and modules, as far as the script may read them. */
function systemFolders({ keeper, grants }: Member, words: Words): string[][] {
  const name = words.at(0, "string");
  if (name.toLowerCase() === "tk") throw neverGranted(name);
  keeper.needLibrary();
  const lists = [
    keeper.ask({ list: "string" }, "set", "::auto_path"),
    keeper.ask({ list: "string" }, "::tcl::tm::path", "list"),
  ];
  return lists.map((folders) => folders.filter((folder) => grants.pathIfGranted(folder, "read")));
}

/** The options of `clock` that become part of a file's name, and what they may hold. */
const CLOCK_NAMES = { "-locale": /^[\w@.-]*$/, "-timezone": /^(?!:*[/~])(?!.*\.\.)[\w:/+,.<>-]*$/ };

/** Dates need Tcl's time zones and message catalogues, so the keeper works them out. */
function clock(name: string): Commands[string] {
  return ({ keeper, budget }, words) => {
    const args = words.from(0, "string");
    for (let i = 1; i < args.length - 1; i++) {
      for (const [option, allowed] of Object.entries(CLOCK_NAMES)) {
        if (args[i].length > 1 && option.startsWith(args[i]) && !allowed.test(args[i + 1])) {
          throw neverGranted(`clock ${option} ${args[i + 1]}`);
        }
      }
    }
    keeper.needLibrary();
    const result = keeper.ask(name === "format" ? "string" : "bigint", "clock", name, ...args);
    budget.check();
    return result;
  };
}

function systemEncoding({ keeper }: Member, words: Words): string {
  if (words.length > 0) throw neverGranted("encoding system");
  return keeper.ask("string", "encoding", "system");
}

function pwd({ keeper, grants }: Member, words: Words): string {
  argumentsOf(words, 0, 0, "pwd");
  grants.path(".", ["read"]);
  return keeper.ask("string", "pwd");
}

function refused(name: string): Commands[string] {
  return () => {
    throw neverGranted(name);
  };
}

/** The commands behind the library, and the small ones that would tell of the host. */
export const LIBRARY_COMMANDS: Commands = {
  unknown,
  pwd,
  "denotk::readScript": readSource,
  "denotk::systemFolders": systemFolders,
  "tcl::clock::add": clock("add"),
  "tcl::clock::format": clock("format"),
  "tcl::clock::scan": clock("scan"),
  "tcl::encoding::dirs": refused("encoding dirs"),
  "tcl::encoding::system": systemEncoding,
  "tcl::info::cmdtype": refused("info cmdtype"),
  "tcl::info::hostname": refused("info hostname"),
  "tcl::info::loaded": () => [],
  "tcl::info::nameofexecutable": () => "",
};
