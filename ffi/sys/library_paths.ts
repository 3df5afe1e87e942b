/** Where to look for libtcl and libtk. */

import { existsOnWindows, foldersOnWindows } from "./windows_installs.ts";

/** Paths of the shared libraries to load instead of searching. */
export interface LibraryPaths {
  /** The Tcl library, such as `/opt/tcl/lib/libtcl9.0.so`. */
  tcl?: string;
  /** The Tk library. Without it, the one that matches the Tcl library is looked for, beside it first. */
  tk?: string;
}

/** The Tcl versions that are supported. */
export type Series = "9.0" | "8.6";

type System = typeof Deno.build.os;

const SERIES: readonly Series[] = ["9.0", "8.6"];

function fileNames(os: System, library: "tcl" | "tk", series: Series): string[] {
  const stem = library === "tk" && series === "9.0" ? "tcl9tk" : library;
  const digits = series.replace(".", "");
  if (os === "windows") return series === "8.6" ? [`${stem}86t.dll`, `${stem}86.dll`] : [`${stem}90.dll`];
  if (os === "darwin") return [`lib${stem}${series}.dylib`];
  return os === "linux" ? [`lib${stem}${series}.so`] : [`lib${stem}${series}.so`, `lib${stem}${digits}.so`];
}

/** The empty folder leaves the search to the system's loader. */
function folders(os: System, series: Series): string[] {
  if (os !== "darwin") return ["", "/usr/local/lib/"];
  const formula = series === "9.0" ? "tcl-tk" : "tcl-tk@8";
  return [`/opt/homebrew/opt/${formula}/lib/`, `/usr/local/opt/${formula}/lib/`, "/opt/local/lib/", "/usr/local/lib/"];
}

function usualPlaces(os: System, library: "tcl" | "tk", series: Series): string[] {
  const places = folders(os, series).flatMap((folder) => fileNames(os, library, series).map((name) => folder + name));
  if (os === "darwin") {
    const name = library === "tcl" ? "Tcl" : "Tk";
    places.push(`/Library/Frameworks/${name}.framework/Versions/${series}/${name}`);
  }
  return places;
}

/** Windows has many places, so only the DLLs that exist are tried. With none, the usual one stands for them all. */
function tclOnWindows(): string[] {
  const installed = [...new Set(foldersOnWindows())].filter(existsOnWindows);
  const found = SERIES.flatMap((series) =>
    installed.flatMap((folder) => fileNames("windows", "tcl", series).map((name) => folder + name))
  ).filter(existsOnWindows);
  return found.length > 0 ? found : ["C:\\Program Files\\Tcl\\bin\\tcl86t.dll"];
}

/** Python keeps Tcl's DLLs in `DLLs`, and their scripts in `tcl` beside that, where Tcl would not look. */
export function scriptsBeside(tclPath: string, series: Series): Runtime {
  const python = Deno.build.os === "windows" && /^(.*)[\\/]DLLs[\\/][^\\/]+$/i.exec(tclPath)?.[1].replaceAll("\\", "/");
  const [tclScripts, tkScripts] = ["tcl", "tk"].map((name) => `${python}/tcl/${name}${series}`);
  return python && existsOnWindows(`${tclScripts}/init.tcl`) ? { tclScripts, tkScripts } : {};
}

/** The Tcl libraries to try, best first. An override is the only one. */
export function tclCandidates(os: System, overrides: LibraryPaths = {}): string[] {
  if (overrides.tcl) return [overrides.tcl];
  return os === "windows" ? tclOnWindows() : SERIES.flatMap((series) => usualPlaces(os, "tcl", series));
}

/** The Tk libraries to try for the Tcl at `tclPath`, best first. An override is the only one. */
export function tkCandidates(os: System, tclPath: string, series: Series, overrides: LibraryPaths = {}): string[] {
  if (overrides.tk) return [overrides.tk];
  const folder = tclPath.slice(
    0,
    Math.max(tclPath.lastIndexOf("/"), os === "windows" ? tclPath.lastIndexOf("\\") : -1) + 1,
  );
  const beside = tclPath.includes("/Tcl.framework/")
    ? [tclPath.replace("/Tcl.framework/", "/Tk.framework/").replace(/Tcl$/, "Tk")]
    : fileNames(os, "tk", series).map((name) => folder + name);
  // On Windows, a Tk from another installation would not find its scripts.
  return os === "windows" ? beside : [...new Set([...beside, ...usualPlaces(os, "tk", series)])];
}

/** How to get Tcl and Tk on a system, as a sentence. */
export function installHint(os: System): string {
  if (os === "darwin") return "Install Tcl/Tk with `brew install tcl-tk`";
  if (os === "windows") return "Install Tcl/Tk with `winget install Magicsplat.TclTk`";
  return "Install Tcl/Tk with `sudo apt-get install tcl8.6 tk8.6` (Debian, Ubuntu), `sudo dnf install tcl tk` " +
    "(Fedora) or `sudo pacman -S tk` (Arch)";
}

/** A Tcl and Tk that are not installed, with the places of their scripts. */
export interface Runtime extends LibraryPaths {
  /** The folder that holds `init.tcl`. */
  tclScripts?: string;
  /** The folder that holds `tk.tcl`. */
  tkScripts?: string;
  /** More folders for `package require` to search. */
  packageFolders?: readonly string[];
  /** Why libraries that came with it could not be loaded, as lines for an error. */
  failures?: readonly string[];
}
