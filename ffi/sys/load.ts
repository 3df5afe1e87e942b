/** Chooses and loads libtcl and libtk, once in each thread. */

import { installedRuntime } from "./installed_runtime.ts";
import { findExport, loadInto, pin, withExports } from "./dlopen.ts";
import { checkDeno, hasFfi } from "./host.ts";
import { type Address, addressOf } from "./memory.ts";
import { announcedRuntime } from "./runtime_env.ts";
import {
  installHint,
  type LibraryPaths,
  type Runtime,
  scriptsBeside,
  type Series,
  tclCandidates,
  tkCandidates,
} from "./library_paths.ts";
import { type Bound, tclSymbols, TK_SYMBOLS, VERSION_SYMBOLS } from "./symbols.ts";

/** The functions of libtcl. Empty until `loadTcl` has run. */
export const c = {} as Bound<ReturnType<typeof tclSymbols>>;

/** The functions of libtk. Empty until `loadTk` has run. */
export const ctk = {} as Bound<typeof TK_SYMBOLS>;

/** The libtcl in use. */
export interface LoadedTcl {
  readonly path: string;
  readonly series: Series;
  /** Such as `"8.6.13"`. */
  readonly version: string;
  /** What was asked for. */
  readonly runtime: Runtime;
}

let loaded: LoadedTcl | undefined;
let tkPath: string | undefined;

/** Whether Tcl 9 is loaded, where sizes have 64 bits and text is in code points. */
export let tcl9 = false;

const sizeSlot = new BigInt64Array(1);
const sizeHalves = new Int32Array(sizeSlot.buffer);

/** A count from 0 to 2^31 - 1 as a `Tcl_Size` argument. */
export function size(count: number): number {
  if (!tcl9) return count;
  sizeHalves[0] = count;
  return sizeSlot[0] as unknown as number;
}

function fromEnvironment(variable: string): string | undefined {
  const granted = Deno.permissions.querySync({ name: "env", variable }).state === "granted";
  return granted && Deno.env.get(variable) || undefined;
}

/** The series of a Tcl version. Throws unless it is one that we support. */
export function seriesOf(major: number, minor: number): Series {
  const series = `${major}.${minor}`;
  if (series === "8.6" || series === "9.0") return series;
  throw new Error(`it is Tcl ${series}, and 8.6 or 9.0 is needed`);
}

function inspectTcl(path: string, runtime: Runtime): LoadedTcl {
  const [major, minor, patch] = [0, 0, 0].map(() => new Int32Array(1));
  withExports(path, ["Tcl_GetVersion"], (at) => {
    if (at === null) throw new Error("it is not a Tcl library, as it has no Tcl_GetVersion");
    const definition = VERSION_SYMBOLS.Tcl_GetVersion;
    new Deno.UnsafeFnPointer(at as Deno.PointerObject<typeof definition>, definition).call(major, minor, patch, null);
  });
  const series = seriesOf(major[0], minor[0]);
  return { path, series, version: `${series}.${patch[0]}`, runtime: { ...scriptsBeside(path, series), ...runtime } };
}

/** Tk has no version function, and Tk_Init may crash in the wrong Tcl, so tell the versions by what they export. */
function checkTk(path: string, tcl: LoadedTcl): string {
  return withExports(path, ["Tk_Init", "Tk_GetButtonMask", "Tk_Interp"], (init, since90, since85) => {
    if (init === null) throw new Error("it is not a Tk library");
    const series = since90 ? "9.0" : since85 ? "8.6" : "8.4 or older";
    if (series !== tcl.series) {
      throw new Error(`it is Tk ${series}, which does not match Tcl ${tcl.version} (${tcl.path})`);
    }
    // Or it would be unloaded here, with a dozen libraries of X11's, only to be loaded again.
    pin(path);
    return path;
  });
}

function attempt<T>(path: string, failures: string[], open: (path: string) => T): T | undefined {
  try {
    return open(path);
  } catch (error) {
    const reason = (error as Error).message.replace(/^(Could not open library: )+/, "").replace(`${path}: `, "");
    failures.push(`  ${path}: ${reason.trim()}`);
  }
}

function notFound(name: "Tcl" | "Tk", failures: string[]): Error {
  return new Error(
    `Cannot load ${name}: no usable library was found. Tried:\n${failures.join("\n")}\n` +
      `${installHint(Deno.build.os)}, or name the library with loadLibrary({ ${name.toLowerCase()} }) or with ` +
      `DENO_${name.toUpperCase()}_PATH, which needs --allow-env.`,
  );
}

function findTk(tcl: LoadedTcl, failures: string[]): string | undefined {
  return tkCandidates(Deno.build.os, tcl.path, tcl.series, tcl.runtime)
    .find((path) => attempt(path, failures, () => checkTk(path, tcl)));
}

function findTcl(runtime: Runtime): LoadedTcl {
  const failures: string[] = [];
  const found = tclCandidates(Deno.build.os, runtime)
    .flatMap((path) => attempt(path, failures, () => inspectTcl(path, runtime)) ?? []);
  // Opening Tk is slow, so a program that may never need it does so only to choose between two Tcls.
  const withTk = () => found.find((tcl) => findTk(tcl, []));
  const openPack = runtime.tcl === undefined ? installedRuntime() : undefined;
  if (openPack !== undefined && withTk() === undefined) return findTcl(openPack());
  if (found.length === 0) throw notFound("Tcl", failures);
  return found.length > 1 && withTk() || found[0];
}

/** Loads libtcl, unless it is loaded. The paths in `asked` come before the environment's and the usual places. */
export function loadTcl(asked: Runtime = {}): LoadedTcl {
  if (loaded) return loaded;
  checkDeno();
  if (!hasFfi()) {
    throw new Deno.errors.NotCapable(
      "Cannot load Tcl: native code needs ffi access. Run again with --allow-ffi, without a list of paths.",
    );
  }
  if (asked.tcl === undefined) asked = announcedRuntime() ?? asked;
  const found = findTcl({
    ...asked,
    tcl: asked.tcl ?? fromEnvironment("DENO_TCL_PATH"),
    tk: asked.tk ?? fromEnvironment("DENO_TK_PATH"),
  });
  tcl9 = found.series === "9.0";
  loadInto(c, found.path, tclSymbols(tcl9 ? 9 : 8));
  return loaded = found;
}

/** The address of a function of libtcl, or of the C library. */
export function functionAddress(name: string): Address {
  return addressOf(findExport(loadTcl().path, name));
}

/** Loads the libtk that matches the loaded libtcl, unless it is loaded. Returns its path. */
export function loadTk(): string {
  if (tkPath) return tkPath;
  const failures = [...loadTcl().runtime.failures ?? []];
  const path = findTk(loadTcl(), failures);
  if (path === undefined) throw notFound("Tk", failures);
  loadInto(ctk, path, TK_SYMBOLS);
  return tkPath = path;
}

/** Loads a Tcl from a place of its own. Call it before the first interpreter is made. */
export function useRuntime(runtime: Runtime): void {
  for (const name of ["tcl", "tk"] as const) {
    const path = runtime[name];
    if (path !== undefined && (typeof path !== "string" || path === "" || path.includes("\0"))) {
      throw new TypeError(`Cannot load the library: "${name}" must be a path`);
    }
  }
  if (loaded && runtime.tcl !== undefined && runtime.tcl !== loaded.path) {
    throw new Error(
      `Cannot load ${runtime.tcl}: ${loaded.path} is in use. Name the library before the first use of Tcl.`,
    );
  }
  if (tkPath && runtime.tk !== undefined && runtime.tk !== tkPath) {
    throw new Error(`Cannot load ${runtime.tk}: ${tkPath} is in use. Name the library before the first window.`);
  }
  const tcl = loadTcl(runtime);
  if (runtime.tk !== undefined) tcl.runtime.tk = runtime.tk;
}

/**
 * Loads Tcl now, from the given libraries instead of the usual places. Call it before the first interpreter or window.
 * Tk is loaded when it is first needed.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * try {
 *   tk.loadLibrary({ tcl: "/opt/tcl/lib/libtcl9.0.so" });
 * } catch {
 *   tk.loadLibrary(); // That one is missing, so look in the usual places.
 * }
 * ```
 */
export function loadLibrary(paths: LibraryPaths = {}): void {
  useRuntime({ tcl: paths.tcl, tk: paths.tk });
}
