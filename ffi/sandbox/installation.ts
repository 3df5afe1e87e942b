/** What a sandbox needs to know of the Tcl that is loaded. A full interpreter is asked once. */

import { RawInterp } from "../interp/raw_interp.ts";
import { isWithin, parentOf, tailOf, trustFolders } from "./paths.ts";

/** Where Tcl's files are, and what it knows of the machine. */
export interface Installation {
  /** The folder of `init.tcl`. */
  readonly library: string;
  /** Where full Tcl looks for packages, as far as those folders exist. */
  readonly packageFolders: readonly string[];
  /** Where it looks for modules. */
  readonly moduleFolders: readonly string[];
  /** Its `tcl_platform`. */
  readonly platform: ReadonlyMap<string, string>;
}

/** Where `clock` looks for the system's time zones. */
const ZONE_FOLDERS = ["/usr/share/zoneinfo", "/usr/share/lib/zoneinfo", "/usr/lib/zoneinfo", "/usr/local/etc/zoneinfo"];

let known: Installation | undefined;
let publicFolders: string[] = [];
let msgcat: { readonly version: string; readonly file: string } | undefined;

function askFullTcl<T>(ask: (list: (script: string) => string[]) => T): T {
  const interp = RawInterp.create();
  try {
    return ask((script) => interp.evaluate(script, { list: "string" }) as string[]);
  } finally {
    interp.close();
  }
}

/** The facts. On Tcl 9, starting a full interpreter is also what mounts a library that is kept in an archive. */
export function installation(): Installation {
  return known ??= askFullTcl((list) => {
    const folders = (script: string) =>
      list(`lmap folder [${script}] {if {![file isdirectory $folder]} continue; file normalize $folder}`);
    const [library] = folders("list $tcl_library");
    const zones = list(`lmap folder {${ZONE_FOLDERS.join(" ")} /etc/localtime} {file join [pwd] $folder}`);
    publicFolders = [`${library}/msgs`, `${library}/tzdata`, ...zones];
    const names = list("array names tcl_platform");
    const values = list("lmap name [array names tcl_platform] {set tcl_platform($name)}");
    const packageFolders = folders("set auto_path");
    trustFolders(packageFolders);
    return {
      library,
      packageFolders,
      moduleFolders: folders("tcl::tm::path list"),
      platform: new Map(names.map((name, i) => [name, values[i]])),
    };
  });
}

/** The package that `clock` takes its names of days and months from. */
export function messageCatalog(): { readonly version: string; readonly file: string } {
  return msgcat ??= askFullTcl((list) => {
    const [version, file] = list(
      "list [set v [package require msgcat]] [file normalize [lindex [package ifneeded msgcat $v] end]]",
    );
    return { version, file };
  });
}

/**
 * Whether a path without dots names a file that Tcl's own commands load as they need it: a script of its library, a
 * message catalogue or a time zone. These need no grant.
 */
export function isPublicFile(path: string): boolean {
  const { library } = installation();
  if (isWithin(path, library) && parentOf(path) === library && /\.tcl$|^tclIndex$/.test(tailOf(path))) return true;
  return path === msgcat?.file || publicFolders.some((folder) => isWithin(path, folder));
}

/** Whether a path is in one of the folders where Tcl's packages are installed. */
export function isInstalled(path: string): boolean {
  const { packageFolders, moduleFolders } = installation();
  const holds = (folder: string) => isWithin(path, folder);
  return packageFolders.some(holds) || moduleFolders.some(holds);
}
