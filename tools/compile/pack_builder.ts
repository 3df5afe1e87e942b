// Building a runtime pack from the installed Tcl/Tk: the one that a program run here would load.

import { basename, dirname, join, resolve } from "node:path";
import { Tcl } from "../../ffi/tcl.ts";
import { loadTcl, loadTk } from "../../ffi/sys/load.ts";
import { type ArchiveEntry, type Bytes, writeArchive } from "../../ffi/pack/archive.ts";
import { checkTarget, FORMAT, MANIFEST, type Manifest } from "../../ffi/pack/format.ts";
import { exists, readTree, textEntry } from "./files.ts";
import { librariesToBring, licenceEntries } from "./shared_libraries.ts";
import { PackageCollector } from "./tcl_packages.ts";

/** The modules that come with Tcl. `clock` and Tk need msgcat, and on Windows `clock` reads the registry. */
const CORE_MODULES = ["msgcat", "http", "platform", "platform::shell", "registry", "dde"];
/** In a script library, what no program needs, and the modules that go elsewhere in a pack. */
const UNWANTED = /^lib\/[^/]+\/(demos|tcl\d|pkgIndex\.tcl|\w+AppInit\.c)(\/|$)/;

/** Where the parts of the installed Tcl/Tk are. */
type Installation = Pick<Manifest, "tcl" | "tk" | "tclScripts" | "tkScripts">;

/** A real folder for one that may be in a zip archive, as Tcl 9 builds its script libraries by default. */
function onDisk(tcl: Tcl, folder: string, scratch: string): string {
  if (!folder.startsWith("//zipfs:")) return Deno.realPathSync(folder);
  tcl.call("file", "copy", folder, scratch);
  return join(scratch, basename(folder));
}

function findTkScripts(tcl: Tcl, library: string, name: string): string {
  const roots = tcl.evalAs({ list: "string" }, "list [file dirname [info library]] {*}$auto_path");
  const folders = [Deno.env.get("TK_LIBRARY") ?? [], roots.map((root) => `${root}/${name}`)].flat();
  if (tcl.callAs("string", "info", "commands", "zipfs") !== "") {
    tcl.call("catch", ["zipfs", "mount", library, "//zipfs:/pack"]);
    folders.unshift("//zipfs:/pack/tk_library");
  }
  const found = folders.find((folder) => tcl.callAs("boolean", "file", "exists", `${folder}/tk.tcl`));
  if (found) return found;
  throw new Error(`Cannot build a runtime pack: no tk.tcl is in ${folders.join(", ")}; install Tk or set TK_LIBRARY`);
}

function findInstallation(tcl: Tcl, release: string, scratch: string): Installation {
  const { path } = loadTcl();
  // A bare name was found by the system's loader, and only the process's memory map tells where.
  const library = /[\\/]/.test(path)
    ? path
    : Deno.readTextFileSync("/proc/self/maps").match(/\/.*/g)?.find((file) => basename(file).startsWith(path));
  if (!library) throw new Error("Cannot build a runtime pack: the file of libtcl is unknown; set DENO_TCL_PATH");
  const usualName = release === "8.6" ? "libtk8.6.so" : `libtcl9tk${release}.so`;
  const tkName = Deno.env.get("DENO_TK_PATH") ?? (Deno.build.os === "windows" ? loadTk() : usualName);
  const tk = /[\\/]/.test(tkName) ? resolve(tkName) : join(dirname(library), tkName);
  if (!exists(tk)) throw new Error(`Cannot build a runtime pack: there is no ${tk}; install Tk or set DENO_TK_PATH`);
  return {
    tcl: resolve(library),
    tk,
    tclScripts: onDisk(tcl, tcl.callAs("string", "info", "library"), scratch),
    tkScripts: onDisk(tcl, findTkScripts(tcl, tk, `tk${release}`), scratch),
  };
}

/** Lets a script's own `package require Tk` find the pack's Tk. */
function tkIndex({ tk, tkScripts }: Manifest, scripts: string): ArchiveEntry {
  const [, name, version] = /package require -exact (tk)\s+(\S+)/i.exec(Deno.readTextFileSync(`${scripts}/tk.tcl`)) ??
    [];
  if (!name) throw new Error(`Cannot build a runtime pack: ${scripts}/tk.tcl names no version of Tk`);
  const lines = [`package ifneeded ${name} ${version} [list load [file join [file dirname $dir] ${basename(tk)}] Tk]`];
  if (name === "tk") lines.push(`package ifneeded Tk ${version} {package require -exact tk ${version}}`);
  return textEntry(`${tkScripts}/pkgIndex.tcl`, `${lines.join("\n")}\n`);
}

/** A pack of the installed Tcl/Tk and the named Tcl packages. `scratch` is a folder that the caller removes. */
export async function buildPack(names: string[], scratch: string, report: (line: string) => void): Promise<Bytes> {
  checkTarget(Deno.build.target);
  using tcl = new Tcl();
  const release = tcl.callAs("string", "info", "tclversion");
  const installed = findInstallation(tcl, release, scratch);
  report(`Packing Tcl/Tk ${tcl.version} from ${dirname(installed.tcl)}`);

  const coreFolders = [tcl.callAs("string", "file", "normalize", tcl.callAs("string", "info", "library"))];
  const collector = new PackageCollector(tcl, coreFolders);
  for (const name of CORE_MODULES) collector.add(name);
  const core = collector.packages;
  for (const name of names) {
    if (collector.add(name)) continue;
    const searched = tcl.getVarAs({ list: "string" }, "auto_path").join(", ");
    throw new Error(`Cannot pack ${name}: no such Tcl package is in ${searched}; install it or set TCLLIBPATH`);
  }
  const extras = collector.packages.slice(core.length);
  if (extras.length > 0) report(`Packing the packages ${extras.map(({ name }) => name).join(", ")}`);

  // A package may link to libtcl or libtk itself, which must then be loaded ahead of it.
  const own = [installed.tcl, installed.tk];
  const linked = librariesToBring([...own, ...collector.packages.flatMap((found) => found.libraries)])
    .map((file) => own.find((path) => Deno.realPathSync(path) === Deno.realPathSync(file)) ?? file);
  const libraries = linked.filter((file) => !own.includes(file));
  const inLib = (file: string) => `lib/${basename(file)}`;
  const manifest: Manifest = {
    format: FORMAT,
    target: Deno.build.target,
    version: tcl.version,
    tcl: inLib(installed.tcl),
    tk: inLib(installed.tk),
    tclScripts: `lib/tcl${release}`,
    tkScripts: `lib/tk${release}`,
    libraries: linked.map(inLib),
    packageFolders: ["packages"],
  };

  const licensed: [string, string[]][] = [
    ["tcl", [installed.tcl, `${installed.tclScripts}/init.tcl`]],
    ["tk", [installed.tk, `${installed.tkScripts}/tk.tcl`]],
    ...libraries.map((file): [string, string[]] => [basename(file), [file]]),
    ...extras.map(({ origin, entries }): [string, string[]] => [basename(entries[0].path), [origin]]),
  ];
  const licences = licensed.flatMap(([name, files]) => {
    const entries = licenceEntries(name, files);
    if (entries.length === 0) report(`Warning: found no licence for ${files[0]}`);
    return entries;
  });

  return await writeArchive([
    textEntry(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`),
    ...[...own, ...libraries].flatMap((file) => readTree(file, inLib(file))),
    ...(["tclScripts", "tkScripts"] as const).flatMap((key) => readTree(installed[key], manifest[key]))
      .filter(({ path }) => !UNWANTED.test(path)),
    tkIndex(manifest, installed.tkScripts),
    ...collector.packages.flatMap(({ entries }) => entries),
    ...licences,
  ]);
}
