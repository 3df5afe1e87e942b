// Reading the build machine's files into archive entries, and writing results whole or not at all.

import { dirname, join, posix, relative, resolve, sep } from "node:path";
import type { ArchiveEntry, Bytes } from "../../ffi/pack/archive.ts";

/** The file or folder `source` as entries at `path`. Links are followed; those that dangle or loop are left out. */
export function readTree(source: string, path: string, above: string[] = []): ArchiveEntry[] {
  const info = Deno.statSync(source);
  if (info.isFile) return [{ path, bytes: Deno.readFileSync(source), executable: (info.mode! & 0o100) !== 0 }];
  const real = Deno.realPathSync(source);
  if (!info.isDirectory || above.includes(real)) return [];
  const names = Array.from(Deno.readDirSync(source), (entry) => entry.name).sort();
  const below = names.filter((name) => exists(join(source, name)))
    .flatMap((name) => readTree(join(source, name), posix.join(path, name), [...above, real]));
  return [{ path }, ...below];
}

/** Whether `path` leads to a file or folder. */
export function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return false;
  }
}

/** Whether the absolute `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  [path, folder] = [resolve(path), resolve(folder)];
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** The way from `folder` to `path`, with forward slashes, as archives and URLs have them. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** A size, for people. */
export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

/** Writes entries into a folder. */
export function writeTree(folder: string, entries: ArchiveEntry[]): void {
  for (const { path, bytes } of entries) {
    Deno.mkdirSync(join(folder, bytes ? dirname(path) : path), { recursive: true });
    if (bytes) Deno.writeFileSync(join(folder, path), bytes);
  }
}

/** The deepest folder that holds all these absolute paths. */
export function commonFolder(paths: string[]): string {
  let folder = dirname(paths[0]);
  while (!paths.every((path) => isWithin(dirname(path), folder))) {
    if (folder === dirname(folder)) {
      throw new Error(`Cannot compile: the program's files must all be on the drive ${folder}`);
    }
    folder = dirname(folder);
  }
  return folder;
}

/** A text file's entry. */
export function textEntry(path: string, text: string): ArchiveEntry {
  return { path, bytes: new TextEncoder().encode(text) };
}

/** Replaces the file `path` in one step, so that a failure keeps the old one, and a running program can be rebuilt. */
export function replaceFile(path: string, parts: Bytes[], mode: number): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${Deno.pid}.partial`;
  try {
    for (const [index, part] of parts.entries()) Deno.writeFileSync(partial, part, { append: index > 0, mode });
    Deno.renameSync(partial, path);
  } finally {
    if (exists(partial)) Deno.removeSync(partial);
  }
}
