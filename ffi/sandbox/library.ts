/** Gives an interpreter Tcl's own script library, which has no more power there than any other script. */

import { TclError } from "../base/errors.ts";
import { setVariable } from "../interp/variables.ts";
import { loadTcl, tcl9 } from "../sys/load.ts";
import { neverGranted } from "./errors.ts";
import { type Gate, type Gates, refused } from "./gate.ts";
import { installation } from "./installation.ts";
import { lenientToPackages } from "./lenience.ts";
import type { Member } from "./member.ts";

/** Commands that full Tcl has, and no grant opens. Only `exit` exists, as packages wrap it. */
export const NEVER_GRANTED: readonly string[] = ["exit", "js", "load", "unload", "zipfs"];

/** It runs while the interpreter has Tcl's "safe" mark, under which `init.tcl` leaves out the steps that follow it here. */
const START = String.raw`{absent modules roots} {
    # In a safe interpreter, Tcl tries each folder's index without asking whether there is one.
    proc ::tclLog {text} {
        set missing {couldn't read file .*: (no such file|not a directory)|Cannot read ".*": .* permission}
        if {![regexp "^error reading package index file .*: ($missing)" $text]} {catch {puts stderr $text}}
    }
    uplevel #0 [list source $::tcl_library/init.tcl]
    uplevel #0 [list source $::tcl_library/tm.tcl]
    set ::tcl::tm::paths $modules
    if {[llength $roots] > 0} {package unknown [list ::denotk::findPackage $roots]}

    foreach name $absent {set ::auto_index($name) [list ::denotk::refuse $name]}
    package ifneeded Tk [info patchlevel] {::denotk::refuse Tk}

    # A program that may not be looked for is not found.
    set refusals {trap {DENO NOTCAPABLE} {} {} trap {TCL READ VARNAME} {} {}}
    proc ::auto_execok {name} [list try [info body ::auto_execok] {*}$refusals]

    set map {}
    foreach name {add clicks format microseconds milliseconds scan seconds} {
        dict set map $name ::tcl::clock::$name
        if {[info commands ::tcl::clock::$name] ne ""} continue
        proc ::tcl::clock::$name {args} {
            source $::tcl::clock::TclLibDir/clock.tcl
            uplevel 1 [info level 0]
        }
        set ::tcl::clock::TclLibDir $::tcl_library
    }
    namespace eval ::tcl::clock [list namespace ensemble create -command ::clock -map $map]

    # A module may also lie in a folder of the read grant.
    proc ::denotk::findPackage {roots name args} {
        set paths $::tcl::tm::paths
        set ::tcl::tm::paths [concat $paths $roots]
        try {
            ::tcl::tm::UnknownHandler {} $name {*}$args
        } finally {
            set ::tcl::tm::paths $paths
        }
        foreach version [package versions $name] {
            if {[package vsatisfies $version {*}[expr {[llength $args] ? $args : "0-"}]]} return
        }
        uplevel 1 [list ::tclPkgUnknown $name {*}$args]
    }
}`;

/** Stand-ins for the functions of the first releases of Tcl 9, which abort the process on `max(2**70, 1)`. */
const MIN_AND_MAX = String.raw`{} {
    foreach {name beats} {min < max >} {
        proc ::tcl::mathfunc::$name {args} [string map [list NAME $name BEATS $beats] {
            if {[llength $args] == 0} {
                return -code error -errorcode {TCL WRONGARGS} {not enough arguments for math function "NAME"}
            }
            set best [lindex $args 0]
            foreach value $args {
                if {[catch {expr {double($value)}} message options]} {
                    set message [string map {"floating-point " ""} $message]
                    return -code error -errorcode [dict get $options -errorcode] $message
                }
                if {$value BEATS $best} {set best $value}
            }
            return $best
        }]
    }
}`;

/** The fields of `tcl_platform` that a safe interpreter lacks. Two would need `--allow-sys` in Deno, and so do here. */
function platformFields({ host, grants }: Member): [string, string][] {
  const { platform } = installation();
  const field = (name: string, kind: Deno.SysPermissionDescriptor["kind"], otherwise: string): [string, string] => {
    const isHeld = grants.holdsAll("env") && host.held({ name: "sys", kind }) === "granted";
    return [name, isHeld ? platform.get(name)! : otherwise];
  };
  const open = ["os", "machine"].map((name): [string, string] => [name, platform.get(name)!]);
  return [...open, field("osVersion", "osRelease", "0.0"), field("user", "username", "")];
}

/** Loads the library into an interpreter that has its gates, and still has Tcl's "safe" mark. */
export function loadScriptLibrary(member: Member): void {
  const { interp, grants } = member;
  const { library, packageFolders, moduleFolders } = installation();
  const readable = (folders: readonly string[]) => folders.filter((folder) => grants.pathIfGranted(folder, "read"));
  const set = (name: string, index: string | null, value: unknown) =>
    setVariable(interp, name, index, value, 0, "none");
  for (const [name, value] of platformFields(member)) set("::tcl_platform", name, value);
  set("::tcl_library", null, library);
  if (!tcl9) set("::tcl_precision", null, 0);
  const packages = readable(packageFolders);
  set("::tcl_pkgPath", null, packages);
  set("::auto_path", null, [...new Set([...grants.readRoots, library, ...packages])]);
  interp.invoke("::apply", [START, NEVER_GRANTED, readable(moduleFolders), grants.readRoots], "none");
  if (tcl9) interp.evaluate("catch {::tcl::unsupported::clock::configure -init-complete}", "none");
  if (/^9\.0\.[0-3]$/.test(loadTcl().version)) interp.invoke("::apply", [MIN_AND_MAX], "none");
}

/** A setting of the whole process, which a script may ask for and not change. */
function readOnly(name: string): Gate {
  return (call) => {
    if (call.length !== 1) return call.pass();
    // Scripts put back what they have read.
    call.require([]);
    if (call.result !== call.word(0)) throw neverGranted(name);
  };
}

/** Tcl makes the name of an encoding part of a path, and a malformed file there would abort the process. */
export function checkEncodingName(name: string): void {
  if (!/[/\\:~]/.test(name)) return;
  throw new TclError(`unknown encoding "${name}"`, { errorCode: ["TCL", "LOOKUP", "ENCODING", name] });
}

const convert: Gate = (call) => {
  if (call.length >= 2) checkEncodingName(call.word(call.length - 2));
  return call.pass();
};

const configureChannel: Gate = (call) => {
  for (let i = 1; i < call.length - 1; i += 2) {
    if ("-encoding".startsWith(call.word(i))) checkEncodingName(call.word(i + 1));
  }
  return call.pass();
};

/** How `clock` reads the environment. It always learns the process's time zone. */
const clockVariable: Gate = (call, { keeper, environment }) => {
  if (call.length !== 1) return call.pass();
  const name = call.word(0);
  const isZone = /^(TCL_)?TZ$/.test(name) && !environment.changes.has(name);
  return environment.get(name) ?? (isZone ? keeper.variable(name) : undefined);
};

/** The small commands that could tell of the host, or change it. */
export const LIBRARY_GATES: Gates = {
  "denotk::refuse": (call, member) => refused(call.word(0))(call, member),
  "exit": refused("exit"),
  "fconfigure": configureChannel,
  "tcl::clock::getenv": clockVariable,
  "tcl::encoding::convertfrom": convert,
  "tcl::encoding::convertto": convert,
  "tcl::encoding::dirs": readOnly("encoding dirs"),
  "tcl::encoding::system": readOnly("encoding system"),
  "tcl::info::cmdtype": (call) => call.pass(),
  "tcl::info::hostname": lenientToPackages(refused("info hostname"), () => "localhost"),
  "tcl::info::loaded": (call) => call.length === 0 ? [] : call.pass(),
  "tcl::info::nameofexecutable": (call, { grants }) => {
    const ending = call.require();
    return grants.pathIfGranted(call.result, "read") ? ending : "";
  },
};
