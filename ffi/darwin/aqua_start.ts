/** Undoes what `TkpInit`, in Tk's macosx/tkMacOSXInit.c, does to the process. Only the first Tk runs that code. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { findExport, loadInto } from "../sys/dlopen.ts";
import { c, size } from "../sys/load.ts";
import { isMainThread } from "../sys/main_thread.ts";
import { addressOf, bytesAt, native, readLong } from "../sys/memory.ts";
import { type Bound, seldom } from "../sys/symbols.ts";

/** These are found through libtk, which links to their libraries. */
const POSIX_FUNCTIONS = {
  isatty: seldom("i32", "i32"),
  pipe: seldom("i32", "buffer"),
  dup: seldom("i32", "i32"),
  dup2: seldom("i32", "i32", "i32"),
  close: seldom("i32", "i32"),
  sigaction: seldom("i32", "i32", "buffer", "buffer"),
};
const OBJC_FUNCTIONS = {
  object_getClass: seldom("usize", "usize"),
  class_getInstanceVariable: seldom("usize", "usize", "buffer"),
  ivar_getOffset: seldom("isize", "usize"),
};
const posix = {} as Bound<typeof POSIX_FUNCTIONS>;
const objc = {} as Bound<typeof OBJC_FUNCTIONS>;

/** SIGHUP, SIGINT and SIGTERM. */
const SIGNALS = [1, 2, 15];
/** More than any system's `struct sigaction` needs. */
const ACTION_BYTES = 256;
const STDIN = 0;

/**
 * Runs `start` with a pipe as standard input. Where that is /dev/null, Tk would open its console window and take over
 * Tcl's standard channels, or else send all of the process's output to /dev/null.
 */
function withPipeAsInput(start: () => void): void {
  if (posix.isatty(STDIN)) return start();
  const [saved, ends] = [posix.dup(STDIN), new Int32Array(2)];
  const swapped = saved >= 0 && posix.pipe(ends) === 0;
  if (swapped) {
    posix.dup2(ends[0], STDIN);
    ends.forEach((end) => posix.close(end));
  }
  try {
    start();
  } finally {
    if (swapped) posix.dup2(saved, STDIN);
    if (saved >= 0) posix.close(saved);
  }
}

/** Tk's handlers would end the process past Deno's own listeners. */
function keepingSignalHandlers(start: () => void): void {
  const actions = SIGNALS.map(() => new Uint8Array(ACTION_BYTES));
  SIGNALS.forEach((signal, i) => posix.sigaction(signal, null, actions[i]));
  try {
    start();
  } finally {
    SIGNALS.forEach((signal, i) => posix.sigaction(signal, actions[i], null));
  }
}

/** Tk runs idle callbacks before it returns, and one of those shows the root window. Ours comes before that. */
function withRootHidden(interp: RawInterp, start: () => void): void {
  const hiding = interp.invoke("::after", ["idle", "::catch {::wm withdraw .}"], "string");
  try {
    start();
  } finally {
    interp.invoke("::after", ["cancel", hiding], "none");
  }
}

/** Runs `start`, which calls `Tk_Init` of the library at `path`, and leaves the process as it was. */
export function startAsGuest(interp: RawInterp, path: string, start: () => void): void {
  if (!("dup" in posix)) loadInto(posix, path, POSIX_FUNCTIONS);
  keepingSignalHandlers(() => withPipeAsInput(() => withRootHidden(interp, start)));
}

/** Gets Apple's events while there is no application, and ignores them. It is never deleted. */
let idleInterp: bigint | undefined;

/**
 * Tk gives Apple's events, such as Quit, to the first interpreter for ever, even once that has been freed. This points
 * the private field that names it at the living application, and afterwards at an interpreter that does nothing.
 */
function followWithAppleEvents(interp: RawInterp, path: string, application: number): void {
  if (!("ivar_getOffset" in objc)) loadInto(objc, path, OBJC_FUNCTIONS);
  const name = new TextEncoder().encode("_eventInterp\0");
  const field = objc.class_getInstanceVariable(objc.object_getClass(native(application)), name);
  // Without the field, the interpreter's memory is kept instead.
  if (field === 0n) return c.Tcl_Preserve(native(interp.address));
  const slot = bytesAt(application + Number(objc.ivar_getOffset(field)), 8);
  const pointAt = (target: bigint) => slot.set(new Uint8Array(BigUint64Array.of(target).buffer));
  if (idleInterp === undefined) {
    const script = "namespace eval ::tk::mac {proc Quit {} {}}";
    idleInterp = c.Tcl_CreateInterp();
    interp.use(() => c.Tcl_EvalEx(idleInterp!, native(pushChars(script)), size(script.length), 0));
  }
  pointAt(native(interp.address));
  interp.onClose(() => pointAt(idleInterp!));
}

/** Runs `start` as macOS needs. A Tk that was built for X11 needs nothing. */
export function startOnMac(interp: RawInterp, path: string, start: () => void): void {
  const application = addressOf(findExport(path, "NSApp"));
  if (application === 0) return start();
  if (!isMainThread()) {
    throw new Error(
      "Cannot open a window: macOS allows that only on the main thread, and this is a Worker or `deno test`. Open " +
        "windows from the main module, and test them in a program that `deno run` starts.",
    );
  }
  startAsGuest(interp, path, start);
  followWithAppleEvents(interp, path, readLong(application));
}
