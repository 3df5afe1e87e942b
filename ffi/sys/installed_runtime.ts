/** A runtime pack that lies unpacked in a folder: in the cache, or as an npm package that is installed beside this one. */

import { libc } from "./libc.ts";
import type { Runtime } from "./library_paths.ts";
import { seldom } from "./symbols.ts";
import { loadWithNeighbours, systemLibrary, wide } from "./win32.ts";

/** Where the parts of a pack are, relative to its folder. */
export interface PackLayout {
  tcl: string;
  tk: string;
  tclScripts: string;
  tkScripts: string;
  /** Other shared libraries, each after those that it needs. */
  libraries: string[];
  /** Folders for `auto_path`. */
  packageFolders: string[];
}

/** The systems that runtime packs exist for, as `Deno.build.target` spells them, each with npm's name for it. */
export const PACK_TARGETS: Readonly<Record<string, string>> = {
  "x86_64-unknown-linux-gnu": "linux-x64",
  "aarch64-unknown-linux-gnu": "linux-arm64",
  "x86_64-pc-windows-msvc": "win32-x64",
};

/** The name of the npm package that holds the runtime pack for a target. */
export const runtimePackage = (target: string): string => `@denotk/runtime-${PACK_TARGETS[target]}`;

// Before glibc 2.34 these are in a library of their own, which later versions keep as an alias.
const LOADER_SYMBOLS = {
  dlopen: { parameters: ["buffer", "i32"], result: "pointer" },
  dlerror: { parameters: [], result: "pointer" },
} as const;
const RTLD_LAZY = 1, READ_ONLY = 0, LONGEST_MANIFEST = 65536;

const windowsC = systemLibrary("ucrtbase.dll", {
  _wopen: seldom("i32", "buffer", "i32", "u32"),
  _read: seldom("i32", "i32", "buffer", "u32"),
  _close: seldom("i32", "i32"),
});

const cString = (text: string) => new TextEncoder().encode(`${text}\0`);

/** Loads a shared library for the life of the process. Gives the reason if Linux refuses it. */
function loadForGood(path: string): string | undefined {
  if (Deno.build.os === "windows") return void loadWithNeighbours(path);
  const loader = Deno.dlopen("libdl.so.2", LOADER_SYMBOLS);
  const { dlopen, dlerror } = loader.symbols;
  const reason = dlopen(cString(path), RTLD_LAZY) ? undefined : Deno.UnsafePointerView.getCString(dlerror()!);
  loader.close();
  return reason;
}

/**
 * The runtime in a folder. This loads its other shared libraries, so that the system's loader finds them by name when
 * Tcl, Tk or a package asks. One that fails is only noted: without X11, Tcl alone can still run.
 */
export function runtimeIn(folder: string, layout: PackLayout): Runtime {
  const inPack = (path: string) => `${folder}/${path}`;
  const failures = layout.libraries.flatMap((path) => {
    const reason = loadForGood(inPack(path));
    return reason ? [`  ${inPack(path)}: ${reason}`] : [];
  });
  return {
    tcl: inPack(layout.tcl),
    tk: inPack(layout.tk),
    tclScripts: inPack(layout.tclScripts),
    tkScripts: inPack(layout.tkScripts),
    packageFolders: layout.packageFolders.map(inPack),
    failures,
  };
}

/** The text of a short file, read without read permission, or `undefined` if it cannot be opened. */
function readShortFile(path: string): string | undefined {
  const isWindows = Deno.build.os === "windows";
  const fd = isWindows ? windowsC._wopen(wide(path), READ_ONLY, 0) : libc.open(cString(path), READ_ONLY, 0);
  if (fd < 0) return undefined;
  const bytes = new Uint8Array(LONGEST_MANIFEST);
  const count = isWindows ? windowsC._read(fd, bytes, bytes.length) : libc.read(fd, bytes, BigInt(bytes.length));
  (isWindows ? windowsC._close : libc.close)(fd);
  return new TextDecoder().decode(bytes.subarray(0, Math.max(0, Number(count))));
}

function openInstalled(folder: string, manifestText: string): Runtime {
  try {
    const manifest = JSON.parse(manifestText);
    if (manifest.format !== 1) throw new Error(`its format version is ${manifest.format}, and version 1 is needed`);
    return runtimeIn(folder, manifest);
  } catch (cause) {
    throw new Error(`Cannot use the runtime pack in ${folder}: ${(cause as Error).message}. Install it again.`, {
      cause,
    });
  }
}

/**
 * The function that opens the runtime of the npm package for this system, if that is in a `node_modules` that this
 * package is in too. No other folder is searched, as code is loaded from it.
 */
export function installedRuntime(): (() => Runtime) | undefined {
  const { protocol, host, pathname } = new URL(import.meta.url);
  if (protocol !== "file:" || !(Deno.build.target in PACK_TARGETS)) return undefined;
  const path = (host && `//${host}`) + decodeURIComponent(pathname).replace(/^\/(?=\w:)/, "");
  for (const { index } of path.matchAll(/(?<=\/node_modules)\//g).toArray().reverse()) {
    const folder = `${path.slice(0, index)}/${runtimePackage(Deno.build.target)}/pack`;
    const text = readShortFile(`${folder}/pack.json`);
    if (text !== undefined) return () => openInstalled(folder, text);
  }
}
