/**
 * Removes the entries of a cache folder that no program has used for a month.
 *
 * A program dates the file `ENTRY.used` when it starts, and keeps a shared lock on it until it ends. An entry goes only
 * if that file is old and nobody holds it. One that has no such file stays, as nothing tells whether it is in use.
 */

import { type FileSystem, removeTree } from "./file_system.ts";

const DAY = 24 * 60 * 60;
const KEPT_FOR = 30 * DAY;
const MARK = /^((?:deno-|program-)?[0-9a-f]{64})\.used$/;

/** The function that lets go of each entry which this isolate holds. */
const held = new Map<string, () => void>();

/** Keeps an entry, which need not be unpacked yet, from being removed while this process lives. */
export function holdEntry(files: FileSystem, folder: string): void {
  held.get(folder)?.();
  held.delete(folder);
  try {
    held.set(folder, files.lock(`${folder}.used`, "shared")!);
  } catch { /* Nothing can be removed from a cache that cannot be written to. */ }
}

function ageOf(files: FileSystem, path: string): number {
  return Date.now() / 1000 - (files.status(path)?.modified ?? 0);
}

function evict(files: FileSystem, folder: string): void {
  const mark = `${folder}.used`;
  if (ageOf(files, mark) < KEPT_FOR) return;
  const unlock = files.lock(mark, "if free");
  if (unlock === undefined) return;
  try {
    // A program may have started and ended since the first look.
    if (ageOf(files, mark) < KEPT_FOR) return;
    removeTree(files, `${folder}.partial`);
    // By the rename it goes in one step, so nobody finds half of it.
    if (files.status(folder)) files.rename(folder, `${folder}.partial`);
    for (const path of [`${folder}.index`, `${folder}.partial`]) removeTree(files, path);
  } finally {
    unlock();
  }
  files.removeOne(mark);
}

/** Removes the old entries of `cache`, at most once a day. It never fails, and never waits for another process. */
export function evictOldEntries(files: FileSystem, cache: string): void {
  if (ageOf(files, `${cache}/swept`) < DAY) return;
  let unlock: (() => void) | undefined;
  try {
    unlock = files.lock(`${cache}/lock`, "if free");
    if (unlock === undefined) return;
    files.lock(`${cache}/swept`, "shared")!();
    for (const name of files.names(cache)) {
      const [, entry] = MARK.exec(name) ?? [];
      if (entry !== undefined) evict(files, `${cache}/${entry}`);
    }
  } catch {
    // What is left costs only space, and is tried again tomorrow.
  } finally {
    unlock?.();
  }
}
