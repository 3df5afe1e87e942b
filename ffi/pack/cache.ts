// Finding a pack in the user's cache, or unpacking it there. In a cache folder, for the pack with the hash H:
//
//   H/          the pack's files; it appears whole, by a rename
//   H.index     the size of each file, to tell a damaged folder by
//   H.partial/  what is being unpacked, or was when a process died
//   H.used      dated by each start, and locked while a program runs; see eviction.ts
//   lock        held while any of these changes

import { type Bytes, FILE_DATE } from "./archive.ts";
import { checkSha256, checkTarget, MANIFEST, type Manifest, openPack, type Pack, parseManifest } from "./format.ts";
import { holdEntry } from "./eviction.ts";
import { type FileSystem, makeFolders, removeTree } from "./file_system.ts";
import { LinuxFiles } from "./linux_files.ts";
import { WindowsFiles } from "./windows_files.ts";

/** A pack on disk. */
export interface Unpacked {
  folder: string;
  manifest: Manifest;
}

/** The files of the system that this runs on. */
export function systemFiles(): FileSystem {
  return Deno.build.os === "windows" ? new WindowsFiles() : new LinuxFiles();
}

/** Whether `path` is a folder that no other user can change. Code is loaded from no other. */
function isPrivate(system: FileSystem, path: string): boolean {
  const status = system.status(path);
  return status?.kind === "folder" && status.mine && status.private;
}

/** The pack in `cache`, if all its files have the size and date that they were given. */
function findIntact(system: FileSystem, cache: string, sha256: string): Unpacked | undefined {
  const folder = `${cache}/${sha256}`;
  if (!isPrivate(system, cache) || !isPrivate(system, folder)) return;
  // It is held before it is looked at, so that it cannot go afterwards.
  holdEntry(system, folder);
  const untouched = (path: string, size?: number) => {
    const status = system.status(path);
    return status?.kind === "file" && status.modified === FILE_DATE && status.private &&
      (size === undefined || status.size === size);
  };
  try {
    if (!untouched(`${folder}.index`)) return;
    const sizes: [string, number][] = JSON.parse(new TextDecoder().decode(system.readFile(`${folder}.index`)));
    if (!sizes.every(([path, size]) => untouched(`${folder}/${path}`, size))) return;
    return { folder, manifest: parseManifest(system.readFile(`${folder}/${MANIFEST}`), Deno.build.target) };
  } catch {
    // What cannot be read is damaged, and is unpacked again.
  }
}

function writePack(system: FileSystem, folder: string, { entries }: Pack): void {
  const partial = `${folder}.partial`;
  removeTree(system, partial);
  try {
    for (const { path, bytes, executable } of entries) {
      const target = `${partial}/${path}`;
      makeFolders(system, bytes ? target.slice(0, target.lastIndexOf("/")) : target);
      if (bytes) system.createFile(target, bytes, executable === true, FILE_DATE);
    }
    const sizes = entries.flatMap(({ path, bytes }) => bytes ? [[path, bytes.length]] : []);
    removeTree(system, `${folder}.index`);
    removeTree(system, folder);
    system.createFile(`${folder}.index`, new TextEncoder().encode(JSON.stringify(sizes)), false, FILE_DATE);
    system.rename(partial, folder);
  } finally {
    removeTree(system, partial);
  }
}

function unpackInto(system: FileSystem, cache: string, sha256: string, pack: Pack): Unpacked {
  makeFolders(system, cache);
  const status = system.status(cache);
  if (status?.kind !== "folder" || !status.mine) throw new Error(`${cache}: not a folder of this user's own`);
  system.makePrivate(cache);
  const unlock = system.lock(`${cache}/lock`, "exclusive")!;
  try {
    if (!system.allowsPrograms(`${cache}/lock`)) throw new Error(`${cache}: its file system does not let programs run`);
    // Another first start may have finished while this one waited.
    if (!findIntact(system, cache, sha256)) writePack(system, `${cache}/${sha256}`, pack);
    holdEntry(system, `${cache}/${sha256}`);
    return { folder: `${cache}/${sha256}`, manifest: pack.manifest };
  } finally {
    unlock();
  }
}

/** Gives the pack with this hash from the cache. Only if it is not there, or is damaged, is `read` called for it. */
export async function unpack(hash: string, read: () => Bytes | Promise<Bytes>): Promise<Unpacked> {
  const sha256 = checkSha256(hash);
  checkTarget(Deno.build.target);
  const system = systemFiles();
  const caches = system.cacheFolders();
  for (const cache of caches) {
    const found = findIntact(system, cache, sha256);
    if (found) return found;
  }

  const pack = await openPack(await read(), sha256, Deno.build.target);
  const problems = [];
  for (const cache of caches) {
    try {
      return unpackInto(system, cache, sha256, pack);
    } catch (error) {
      problems.push(`\n  ${(error as Error).message}`);
    }
  }
  const variable = Deno.build.os === "windows" ? "LOCALAPPDATA" : "XDG_CACHE_HOME";
  throw new Error(`Cannot unpack the Tcl/Tk runtime: set ${variable} to a writable folder. Tried:${problems.join("")}`);
}
