/**
 * Has fontconfig read its settings and its lists of fonts on another thread, while Tk starts on this one. The first
 * widget that shows text would otherwise wait for that, and the longer the more fonts are installed.
 */

import { findExport } from "../sys/dlopen.ts";
import { libc } from "../sys/libc.ts";
import { hasRoom } from "../sys/low_descriptors.ts";

/** Fontconfig holds a few files open at once, and must not take the last low descriptor from the display. */
const DESCRIPTORS = 12;

/**
 * Runs `start`, which must not change the environment, as the other thread reads it. That thread has ended by the time
 * that this returns.
 */
export function whileLoadingFonts(tkPath: string, start: () => void): void {
  // A Tk that was built without Xft has no fontconfig, and before glibc 2.34 threads are in a library of their own.
  const canRun = Deno.build.os === "linux" && libc.pthread_create !== null && hasRoom(DESCRIPTORS);
  const load = canRun ? findExport(tkPath, "FcInit") : null;
  const thread = new BigUint64Array(1);
  if (load === null || libc.pthread_create!(thread, 0n, load, 0n) !== 0) return start();
  try {
    start();
  } finally {
    libc.pthread_join(thread[0], 0n);
  }
}
