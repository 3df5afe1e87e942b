// From a pack's hash to a runtime that the process can load. A compiled program runs this before its own code, so it
// imports no more of the package than it must.

import type { Runtime } from "../sys/library_paths.ts";
import type { Bytes } from "./archive.ts";
import { unpack } from "./cache.ts";
import { System } from "./system.ts";

export { announceRuntime } from "../sys/runtime_env.ts";

/** Where this module is, for the code that the compile command generates. */
export const MODULE_URL: string = import.meta.url;

/** Reads a file without read permission. */
export function readPackFile(path: string): Bytes {
  const system = new System();
  return system.readFile(path);
}

/**
 * Finds or unpacks a pack, and loads its other shared libraries, so that the system's loader finds them by name when
 * Tcl, Tk or a package asks. One that fails is only noted: without X11, Tcl alone can still run.
 */
export async function openRuntime(sha256: string, read: () => Bytes | Promise<Bytes>): Promise<Runtime> {
  const { folder, manifest } = await unpack(sha256, read);
  const inPack = (path: string) => `${folder}/${path}`;
  const system = new System();
  const failures = manifest.libraries.flatMap((path) => {
    const reason = system.loadForGood(inPack(path));
    return reason ? [`  ${inPack(path)}: ${reason}`] : [];
  });
  return {
    tcl: inPack(manifest.tcl),
    tk: inPack(manifest.tk),
    tclScripts: inPack(manifest.tclScripts),
    tkScripts: inPack(manifest.tkScripts),
    packageFolders: manifest.packageFolders.map(inPack),
    failures,
  };
}
