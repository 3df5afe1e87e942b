// From a pack's hash to a runtime that the process can load. A built program runs this before its own code, so it
// imports no more of the package than it must.

import { runtimeIn } from "../sys/installed_runtime.ts";
import type { Runtime } from "../sys/library_paths.ts";
import type { Bytes } from "./archive.ts";
import { systemFiles, unpack } from "./cache.ts";
import { evictOldEntries, holdEntry } from "./eviction.ts";

export { announceRuntime } from "../sys/runtime_env.ts";

const parentOf = (path: string): string => path.slice(0, path.lastIndexOf("/"));

/** Reads a file without read permission. */
export function readPackFile(path: string): Bytes {
  return systemFiles().readFile(path);
}

/** Keeps the folders that a launcher has unpacked from being removed from the cache while this process lives. */
export function holdFoldersOf(...paths: string[]): void {
  for (const path of paths) {
    holdEntry(systemFiles(), parentOf(Deno.build.os === "windows" ? path.replaceAll("\\", "/") : path));
  }
}

/** Finds or unpacks a pack, and makes it ready to load. */
export async function openRuntime(sha256: string, read: () => Bytes | Promise<Bytes>): Promise<Runtime> {
  const { folder, manifest } = await unpack(sha256, read);
  evictOldEntries(systemFiles(), parentOf(folder));
  return runtimeIn(folder, manifest);
}
