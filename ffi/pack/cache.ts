// Finding a pack in the user's cache, or unpacking it there. In a cache folder, for the pack with the hash H:
//
//   H/          the pack's files; it appears whole, by a rename
//   H.index     the size of each file, to tell a damaged folder by
//   H.partial/  what is being unpacked, or was when a process died
//   lock        held while any of these changes

import { type Bytes, FILE_DATE } from "./archive.ts";
import { checkSha256, checkTarget, MANIFEST, type Manifest, openPack, type Pack, parseManifest } from "./format.ts";
import { System } from "./system.ts";

/** A pack on disk. */
export interface Unpacked {
  folder: string;
  manifest: Manifest;
}

/** The places for the cache, best first. The launcher in tools/compile/launcher.ts tries the same. */
function cacheFolders(system: System): string[] {
  const [cache, home, temporary] = ["XDG_CACHE_HOME", "HOME", "TMPDIR"].map((name) => system.variable(name));
  const folders = [
    cache && `${cache}/denotk`,
    home && `${home}/.cache/denotk`,
    ...[temporary, "/tmp", "/var/tmp"].map((folder) => folder && `${folder}/denotk-${system.user}`),
  ];
  return [...new Set(folders.filter((folder): folder is string => folder?.startsWith("/") === true))];
}

/** Whether `path` is a folder that no other user can change. Code is loaded from no other. */
function isPrivate(system: System, path: string): boolean {
  const status = system.status(path);
  return status?.kind === "folder" && status.mine && status.mode === 0o700;
}

/** The pack in `cache`, if all its files have the size and date that they were given. */
function findIntact(system: System, cache: string, sha256: string): Unpacked | undefined {
  const folder = `${cache}/${sha256}`;
  if (!isPrivate(system, cache) || !isPrivate(system, folder)) return;
  const untouched = (path: string, size?: number) => {
    const status = system.status(path);
    return status?.kind === "file" && status.modified === FILE_DATE && (status.mode & 0o400) !== 0 &&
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

function writePack(system: System, folder: string, { entries }: Pack): void {
  const partial = `${folder}.partial`;
  system.remove(partial);
  try {
    for (const { path, bytes, executable } of entries) {
      const target = `${partial}/${path}`;
      system.makeFolder(bytes ? target.slice(0, target.lastIndexOf("/")) : target);
      if (bytes) system.createFile(target, bytes, executable ? 0o700 : 0o600, FILE_DATE);
    }
    const sizes = entries.flatMap(({ path, bytes }) => bytes ? [[path, bytes.length]] : []);
    system.remove(`${folder}.index`);
    system.remove(folder);
    system.createFile(`${folder}.index`, new TextEncoder().encode(JSON.stringify(sizes)), 0o600, FILE_DATE);
    system.rename(partial, folder);
  } finally {
    system.remove(partial);
  }
}

function unpackInto(system: System, cache: string, sha256: string, pack: Pack): Unpacked {
  system.makeFolder(cache);
  const status = system.status(cache);
  if (status?.kind !== "folder" || !status.mine) throw new Error(`${cache}: not a folder of this user's own`);
  system.setMode(cache, 0o700);
  return system.withLock(`${cache}/lock`, () => {
    system.setMode(`${cache}/lock`, 0o700);
    if (!system.canRun(`${cache}/lock`)) throw new Error(`${cache}: its file system does not let programs run`);
    // Another first start may have finished while this one waited.
    if (!findIntact(system, cache, sha256)) writePack(system, `${cache}/${sha256}`, pack);
    return { folder: `${cache}/${sha256}`, manifest: pack.manifest };
  });
}

/** Gives the pack with this hash from the cache. Only if it is not there, or is damaged, is `read` called for it. */
export async function unpack(hash: string, read: () => Bytes | Promise<Bytes>): Promise<Unpacked> {
  const sha256 = checkSha256(hash);
  checkTarget(Deno.build.target);
  const system = new System();
  const caches = cacheFolders(system);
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
  throw new Error(
    `Cannot unpack the Tcl/Tk runtime: set XDG_CACHE_HOME to a writable folder. Tried:${problems.join("")}`,
  );
}
