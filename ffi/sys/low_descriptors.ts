/**
 * Keeps some low descriptors for Tcl 8.6, which waits with `select` and aborts on one from 1,024 up.
 *
 * A program may have taken every lower number by the time that it first uses Tcl, so they are reserved on import. The
 * system hands out the lowest free number, so one that is closed just before Tcl opens something becomes Tcl's.
 */

import { hasFfi, isTestFile, isWorker } from "./host.ts";
import { libc } from "./libc.ts";
import { watchedRun } from "./watched_run.ts";

/** The first descriptor that `select` cannot hold. */
export const FD_SETSIZE = 1024;
const RESERVED = 16;
/** `O_PATH | O_CLOEXEC`, which opens nothing for reading or writing and needs no permission. */
const PLACEHOLDER = 0o12000000;
const ROOT = new Uint8Array([0x2f, 0]);

/** The reserved descriptors, each with what to call when it is closed. */
const reserve = new Map<number, (() => void) | undefined>();
/** A Worker keeps none, since they would be lost when it is terminated. */
let wanted = Deno.build.os === "linux" && !isWorker() && hasFfi() ? RESERVED : 0;

/** Opens the lowest free descriptor, if that is low enough. */
function openLow(): number | undefined {
  const descriptor = libc.open(ROOT, PLACEHOLDER, 0);
  if (descriptor >= FD_SETSIZE) libc.close(descriptor);
  return descriptor >= 0 && descriptor < FD_SETSIZE ? descriptor : undefined;
}

function release(count: number): void {
  for (const [descriptor, forget] of [...reserve].slice(0, count)) {
    reserve.delete(descriptor);
    forget?.();
    libc.close(descriptor);
  }
}

/** Fills the reserve, as far as low descriptors are free. */
export function refillReserve(): void {
  for (let descriptor; reserve.size < wanted && (descriptor = openLow()) !== undefined;) {
    reserve.set(descriptor, watchedRun?.closeAtRestart(descriptor));
  }
}

/** Gives the reserve up for good. */
export function dropReserve(): void {
  wanted = 0;
  release(RESERVED);
}

/** How many low descriptors are free, up to `most`. */
function countFree(most: number): number {
  const free: number[] = [];
  for (let descriptor; free.length < most && (descriptor = openLow()) !== undefined;) free.push(descriptor);
  for (const descriptor of free) libc.close(descriptor);
  return free.length;
}

/** Whether `count` low descriptors are free, apart from the reserve. Only for Linux. */
export function hasRoom(count: number): boolean {
  return countFree(count) === count;
}

/** Sees to it that the next `count` descriptors to be opened are low ones. Returns whether they will be. */
export function makeRoom(count: number): boolean {
  if (Deno.build.os !== "linux") return true;
  const lacking = count - countFree(count);
  if (lacking > reserve.size) return false;
  release(lacking);
  return true;
}

/** Why an action failed, when there was no room. */
export function noRoomFor(action: string): string {
  return `Cannot ${action}: the process has too many open files, and Tcl 8.6 can wait only on descriptors below ` +
    `${FD_SETSIZE}. Close some files or connections, or use Tcl 9.`;
}

refillReserve();
if (wanted > 0 && isTestFile()) addEventListener("unload", dropReserve);
