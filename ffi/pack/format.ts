// What a runtime pack is, and the checks that one must pass. docs/shipping.md describes the format.

import { PACK_TARGETS, type PackLayout } from "../sys/installed_runtime.ts";
import { type ArchiveEntry, type Bytes, innerPath, readArchive } from "./archive.ts";

/** The version of the format that this code reads and writes. */
export const FORMAT = 1;
/** The name of the manifest in a pack. */
export const MANIFEST = "pack.json";

const PATH_KEYS = ["tcl", "tk", "tclScripts", "tkScripts"] as const;

/** A pack's manifest. Paths are relative to the pack. */
export interface Manifest extends PackLayout {
  format: number;
  /** As `Deno.build.target` spells it. */
  target: string;
  /** Tcl's patch level. */
  version: string;
}

/** A pack that has passed every check. */
export interface Pack {
  manifest: Manifest;
  entries: ArchiveEntry[];
}

/** The SHA-256 of `bytes`, in lower-case hexadecimal. */
export async function sha256Of(bytes: Bytes): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex();
}

/** `sha256` in lower case. Throws unless it is one: it will name a folder. */
export function checkSha256(sha256: unknown): string {
  if (typeof sha256 === "string" && /^[0-9a-f]{64}$/i.test(sha256)) return sha256.toLowerCase();
  throw new TypeError(
    `Cannot use the runtime pack: its SHA-256 is needed, as 64 hexadecimal digits, not ${Deno.inspect(sha256)}`,
  );
}

/** Throws for a target that packs do not exist for. */
export function checkTarget(target: string): void {
  if (Object.hasOwn(PACK_TARGETS, target)) return;
  throw new Error(`Cannot use a runtime pack for ${target}: the targets are ${Object.keys(PACK_TARGETS).join(", ")}`);
}

/** Reads a manifest for `target`. An error's message is a clause about "it", the pack. */
export function parseManifest(bytes: Bytes | undefined, target: string): Manifest {
  if (!bytes) throw new Error(`it has no ${MANIFEST}`);
  let manifest: Manifest;
  try {
    manifest = Object(JSON.parse(new TextDecoder().decode(bytes)));
  } catch (cause) {
    throw new Error(`its ${MANIFEST} is not JSON`, { cause });
  }
  if (manifest.format !== FORMAT) {
    throw new Error(`its format version is ${JSON.stringify(manifest.format)}, and version ${FORMAT} is needed`);
  }
  for (const key of ["target", "version", ...PATH_KEYS] as const) {
    if (typeof manifest[key] !== "string") throw new Error(`its ${MANIFEST} needs a string for "${key}"`);
  }
  if (manifest.target !== target) throw new Error(`it is for ${manifest.target}, and one for ${target} is needed`);
  for (const key of PATH_KEYS) manifest[key] = innerPath(manifest[key]);
  for (const key of ["libraries", "packageFolders"] as const) {
    if (!Array.isArray(manifest[key]) || manifest[key].some((path) => typeof path !== "string")) {
      throw new Error(`its ${MANIFEST} needs an array of strings for "${key}"`);
    }
    manifest[key] = manifest[key].map(innerPath);
  }
  if (!/^(8\.6|9\.0)(\D|$)/.test(manifest.version)) {
    throw new Error(`it holds Tcl ${manifest.version}, and 8.6 or 9.0 is needed`);
  }
  return manifest;
}

/** The files of a pack by path. Throws if two entries claim one path. */
function filesOf(entries: ArchiveEntry[]): Map<string, Bytes> {
  const files = new Map<string, Bytes>();
  const folders = new Set([""]);
  for (const { path, bytes } of entries) {
    if (bytes && files.has(path)) throw new Error(`it holds ${JSON.stringify(path)} twice`);
    if (bytes) files.set(path, bytes);
    else folders.add(path);
    for (const slash of path.matchAll(/\//g)) folders.add(path.slice(0, slash.index));
  }
  for (const path of folders) {
    if (files.has(path)) throw new Error(`it holds ${JSON.stringify(path)} as a file and as a folder`);
  }
  return files;
}

/** Throws if Windows would take one of these paths for another, for a device, or for a way out of the folder. */
export function checkWindowsPaths(paths: string[]): void {
  const seen = new Map<string, string>();
  for (const path of paths) {
    if (path.split("/").some((part) => /[\\:*?"<>|\p{Cc}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu.test(part))) {
      throw new Error(`Windows has no file name such as ${JSON.stringify(path)}`);
    }
    const other = seen.get(path.toUpperCase()) ?? path;
    if (other !== path) throw new Error(`${JSON.stringify(other)} and ${JSON.stringify(path)} are one file on Windows`);
    seen.set(path.toUpperCase(), path);
  }
}

/** Checks a pack's hash, then all else, in memory. Nothing is written for a pack that is refused. */
export async function openPack(bytes: Bytes, sha256: string, target: string): Promise<Pack> {
  try {
    const actual = await sha256Of(bytes);
    if (actual !== sha256) {
      throw new Error(`its SHA-256 is ${actual}, not ${sha256}, so it is cut off, damaged or another file`);
    }
    const entries = await readArchive(bytes);
    const files = filesOf(entries);
    const manifest = parseManifest(files.get(MANIFEST), target);
    const { tcl, tk, tclScripts, tkScripts, libraries } = manifest;
    if (target.includes("windows")) checkWindowsPaths([...entries.map(({ path }) => path), ...manifest.packageFolders]);
    for (const path of [tcl, tk, `${tclScripts}/init.tcl`, `${tkScripts}/tk.tcl`, ...libraries]) {
      if (!files.has(path)) throw new Error(`it lacks ${path}`);
    }
    return { manifest, entries };
  } catch (error) {
    throw new Error(`Cannot use the runtime pack: ${(error as Error).message}`);
  }
}
