// Finding installed Tcl packages, and what they require, without loading any: that could need a display.

import { elfTarget } from "./shared_libraries.ts";
import { basename, dirname, isAbsolute } from "node:path";
import type { Tcl } from "../../ffi/tcl.ts";
import type { ArchiveEntry } from "../../ffi/pack/archive.ts";
import { exists, isWithin, readTree } from "./files.ts";

/** Makes Tcl read every package index, noting which file declares what. */
const FINDER = `
namespace eval pack {
  variable index
  proc note {command op} {
    if {[llength $command] == 5 && [lindex $command 1] eq "ifneeded"} {
      set ::pack::index([lrange $command 2 3]) [file normalize [info script]]
    }
  }
  trace add execution ::package enter ::pack::note

  # Each version of a package: its number, its load script and the index file that declares it.
  proc find {name} {
    variable index
    if {![llength [package versions $name]]} { uplevel #0 [list {*}[package unknown] $name] }
    lmap version [package versions $name] {
      set key [list $name $version]
      list $version [package ifneeded $name $version] [expr {[info exists index($key)] ? $index($key) : ""}]
    }
  }
}`;

/** What a pack has without being asked. */
const BUILT_IN = /^(Tcl|Tk|Ttk|tile|TclOO|zlib|(tcl|tk)(::.*)?)$/;
const REQUIRE = /^[^#\n]*?\bpackage\s+require\s+(?:-exact\s+)?["{]?([\w:.+-]+)/gm;

/** A package's folder or module, as it goes into a pack. */
export interface TclPackage {
  /** The name that it was first asked for by. */
  name: string;
  /** The installed `pkgIndex.tcl` or module. */
  origin: string;
  entries: ArchiveEntry[];
  /** The installed paths of its shared libraries. */
  libraries: string[];
}

/** Collects packages for a pack, each with those that its scripts require. */
export class PackageCollector {
  #tcl: Tcl;
  #coreFolders: string[];
  #asked = new Set<string>();
  #byOrigin = new Map<string, TclPackage>();

  /** Packages that are declared below `coreFolders` are in the pack already. */
  constructor(tcl: Tcl, coreFolders: string[]) {
    this.#tcl = tcl;
    this.#coreFolders = coreFolders;
    tcl.eval(FINDER);
  }

  /** All that was collected. */
  get packages(): TclPackage[] {
    return [...this.#byOrigin.values()];
  }

  /** Adds every installed version of a package. Gives `false` if there is none. */
  add(name: string): boolean {
    if (BUILT_IN.test(name)) return true;
    const versions = this.#tcl.callAs({ list: { list: "string" } }, "pack::find", name);
    if (!this.#asked.has(name)) {
      this.#asked.add(name);
      for (const [version, script, index] of versions) {
        if (basename(index) === "pkgIndex.tcl") this.#addFolder(name, version, script, index);
        else this.#addModule(name, version, script);
      }
    }
    return versions.length > 0;
  }

  #addModule(name: string, version: string, script: string): void {
    const file = this.#words(script).at(-1);
    if (!file?.endsWith(".tm")) throw new Error(`Cannot pack ${name}: it has neither a pkgIndex.tcl nor a .tm file`);
    const major = this.#tcl.version.split(".")[0];
    const path = `lib/tcl${major}/${major}.0/${name.replaceAll("::", "/")}-${version}.tm`;
    this.#keep({ name, origin: file, entries: readTree(file, path), libraries: [] });
  }

  #addFolder(name: string, version: string, script: string, index: string): void {
    const folder = dirname(index);
    if (this.#coreFolders.some((core) => isWithin(folder, core))) return;
    if (!this.#byOrigin.has(index)) {
      // The number keeps two folders of one name apart.
      const path = `packages/${this.#byOrigin.size}-${basename(folder)}`;
      const entries = readTree(folder, path);
      const libraries = entries.filter(isLibrary).map((entry) => folder + entry.path.slice(path.length));
      this.#keep({ name, origin: index, entries, libraries });
    }
    this.#relocate(this.#byOrigin.get(index)!, name, version, script);
  }

  /** Distributions move a package's library out of its folder, and load it by its full path. This moves it back. */
  #relocate(found: TclPackage, name: string, version: string, script: string): void {
    const isOutside = (word: string) =>
      isAbsolute(word) && exists(word) &&
      !isWithin(Deno.realPathSync(word), Deno.realPathSync(dirname(found.origin))) &&
      !isWithin(word, dirname(found.origin));
    const [command, file = "", ...rest] = this.#words(script);
    if (!["load", "source"].includes(command) || !isOutside(file) || /[;\n]/.test(script.trim())) {
      const stray = script.match(/(?<![\w./])\/[\w.+/-]+\.(so|tcl)\b[.\d]*/g)?.find(isOutside);
      if (stray) throw new Error(`Cannot pack ${name}: ${found.origin} loads ${stray}, from outside its folder`);
      return;
    }
    const folder = found.entries[0].path;
    const path = `${folder}/${basename(file)}`;
    if (!found.entries.some((entry) => entry.path === path)) found.entries.push(...readTree(file, path));
    if (command === "load") found.libraries.push(file);
    const quote = (...words: string[]) => this.#tcl.callAs("string", "list", ...words);
    const declaration = `\n${quote("package", "ifneeded", name, version)} ` +
      `[list ${command} [file join $dir ${quote(basename(file))}] ${quote(...rest)}]\n`;
    const index = found.entries.find((entry) => entry.path === `${folder}/pkgIndex.tcl`)!;
    index.bytes = Uint8Array.from([...index.bytes!, ...new TextEncoder().encode(declaration)]);
  }

  #keep(found: TclPackage): void {
    this.#byOrigin.set(found.origin, found);
    for (const { path, bytes } of found.entries) {
      if (!/\.(tcl|tm)$/.test(path)) continue;
      // One that is not installed is optional, or the package does not work on this machine either.
      for (const [, name] of new TextDecoder().decode(bytes).matchAll(REQUIRE)) this.add(name);
    }
  }

  /** The words of a script that is a plain list, or else none. */
  #words(script: string): string[] {
    const isList = this.#tcl.callAs("boolean", "string", "is", "list", script);
    return isList ? this.#tcl.callAs({ list: "string" }, "lrange", script, 0, "end") : [];
  }
}

/** Whether an entry is a shared library that this machine's loader could load. */
function isLibrary({ path, bytes }: ArchiveEntry): boolean {
  if (Deno.build.os === "windows") return /\.dll$/i.test(path) && bytes !== undefined;
  return /\.so(\.\d+)*$/.test(path) && bytes !== undefined && elfTarget(bytes) === Deno.build.target;
}
