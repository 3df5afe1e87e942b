/**
 * Tidies up after a thread that used Tcl: a Worker's, or one of those that `deno test` runs files on. JavaScript does
 * not hear of its thread's end, so the C library is left instructions that need none.
 */

import { libc } from "../sys/libc.ts";
import { c, functionAddress } from "../sys/load.ts";
import { isMainThread } from "../sys/main_thread.ts";
import { type Address, address, bytesAt, native } from "../sys/memory.ts";
import { watchedRun } from "../sys/watched_run.ts";
import { afterEachDrain } from "./event_loop.ts";
import { findNotifier } from "./notifier.ts";

/** A `pthread_mutex_t` of glibc's on a 64-bit system, as its static initialiser fills it in. */
const MUTEX = { bytes: 64n, kind: 16 }, RECURSIVE = 1;

/** What `Tcl_Preserve` counts this thread's users by: 0 where there is nothing to do, `undefined` until it is known. */
let token: Address | undefined;

function atThreadExit(name: string, argument: Address): void {
  const library = native(functionAddress("Tcl_Release"));
  libc.__cxa_thread_atexit_impl!(native(functionAddress(name)), native(argument), library);
}

/**
 * A lock that the process takes for good when it exits. Deno does not wait for a thread to end, and would otherwise take
 * Xlib apart while the thread is still closing its display. It is recursive, as Xlib itself may exit the process.
 */
function lockTakenAtExit(): Address {
  const lock = address(libc.calloc(1n, MUTEX.bytes));
  bytesAt(lock + MUTEX.kind, 1)[0] = RECURSIVE;
  libc.__cxa_atexit!(native(functionAddress("pthread_mutex_lock")), native(lock), 0n);
  return lock;
}

function adoptThread(): Address {
  if (Deno.build.os !== "linux" || !libc.__cxa_thread_atexit_impl) return 0;
  const notifier = findNotifier();
  if (notifier === undefined) return 0;
  const { threadField, firstOnThread } = notifier;
  if (!firstOnThread) return threadField;
  // With the last release, Tcl frees the thread's memory, descriptors and X connection. An interpreter that is still
  // open prevents that, as its windows would call functions that have gone with their isolate.
  c.Tcl_Preserve(native(threadField));
  c.Tcl_EventuallyFree(native(threadField), native(functionAddress("Tcl_FinalizeThread")));
  // These run in the opposite order.
  const lock = lockTakenAtExit();
  atThreadExit("pthread_mutex_unlock", lock);
  atThreadExit("Tcl_Release", threadField);
  atThreadExit("pthread_mutex_lock", lock);
  // Where it is prevented, Tcl would take a later thread with the same id for this one, give it no notifier, and abort.
  // So the id is overwritten first, by a function that stores a number through its only argument.
  atThreadExit("time", threadField);
  return threadField;
}

/**
 * Notes that this isolate has interpreters, until the returned function is called. `deno test` and `--watch` give the
 * thread to another isolate after `unload`, which must not run the handlers of this one, so `closeAll` is called then.
 */
export function useThread(closeAll: () => void): () => void {
  if (isMainThread() && watchedRun === undefined) return () => {};
  const held = isMainThread() ? 0 : token ??= adoptThread();
  if (held !== 0) c.Tcl_Preserve(native(held));
  // The program's own listeners may still use Tcl, so they come first. A restart has no `beforeunload`.
  const listenLast = () => {
    removeEventListener("unload", closeAll);
    addEventListener("unload", closeAll);
  };
  listenLast();
  addEventListener("beforeunload", listenLast);
  const stopListening = watchedRun && afterEachDrain(listenLast);
  return () => {
    if (held !== 0) c.Tcl_Release(native(held));
    removeEventListener("unload", closeAll);
    removeEventListener("beforeunload", listenLast);
    stopListening?.();
  };
}
