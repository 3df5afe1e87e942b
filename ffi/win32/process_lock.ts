/** One lock for all threads of the process. Each has its own copy of this module, so they find the lock by name. */

import { seldom } from "../sys/symbols.ts";
import { systemLibrary, wide } from "../sys/win32.ts";

const kernel32 = systemLibrary("kernel32.dll", {
  CreateMutexW: seldom("usize", "usize", "i32", "buffer"),
  WaitForSingleObject: seldom("u32", "usize", "u32"),
  ReleaseMutex: seldom("i32", "usize"),
  CloseHandle: seldom("i32", "usize"),
});

/** A Worker that was terminated with the lock in its hands must not stop the others for good. */
const LONGEST_WAIT_MS = 5000;

/** Runs brief work while no other thread runs any. */
export function oneThreadAtATime(work: () => void): void {
  const lock = kernel32.CreateMutexW(0n, 0, wide(`denotk-${Deno.pid}`));
  kernel32.WaitForSingleObject(lock, LONGEST_WAIT_MS);
  try {
    work();
  } finally {
    kernel32.ReleaseMutex(lock);
    kernel32.CloseHandle(lock);
  }
}
