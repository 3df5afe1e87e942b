/** What must happen between closing an interpreter and freeing it, beyond what Tcl does itself. */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { c, ctk, loadTk } from "../sys/load.ts";
import { type Address, native } from "../sys/memory.ts";
import { height, pushChars, unwind } from "../obj/ref_stack.ts";
import { watchedRun } from "../sys/watched_run.ts";
import { channelsOf, flushChannels } from "./flush_at_exit.ts";

const CANCEL_UNWIND = 0x100000;

const closing = new CallbackTable<Address>("closing");

// Tcl_TimerProc
const cancelProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => {
  try {
    const interp = closing.get(id);
    if (interp !== undefined) c.Tcl_CancelEval(native(interp), 0n, 0n, CANCEL_UNWIND);
  } catch { /* The stack is full. */ }
});

/**
 * Ends any `vwait`, `tkwait` or `update` that a closed interpreter is in. The first two would wait for ever, and all
 * would go on running its handlers. Returns what to call before the interpreter is freed.
 */
export function cancelWaits(interp: Address): () => void {
  const id = closing.add(interp);
  // A timer, so that a script that is not waiting ends with Tcl's own error.
  const timer = c.Tcl_CreateTimerHandler(0, native(cancelProc.address), native(id));
  return () => {
    closing.delete(id);
    c.Tcl_DeleteTimerHandler(timer);
  };
}

/** Room for a `Tcl_CmdInfo`. */
const info = new BigUint64Array(16);

/**
 * Destroys the windows of a deleted interpreter, if it has any. Tcl would delete their commands first, and a frame
 * then frees its cursor before it has stopped using it, which is a fatal X error.
 */
export function destroyWindows(interp: Address): void {
  const base = height();
  const hasTk = ["::.", "::tkwait"].every((name) =>
    c.Tcl_GetCommandInfo(native(interp), native(pushChars(name)), info)
  );
  unwind(base);
  if (!hasTk) return;
  try {
    // The script may have loaded Tk itself, with `package require`.
    loadTk();
  } catch {
    return;
  }
  const root = ctk.Tk_MainWindow(native(interp));
  if (root !== 0n) ctk.Tk_DestroyWindow(root);
}

/** Lets the programs that a script has started run on. Closing a pipe to one would wait for it to end. */
export function detachPrograms(interp: Address): void {
  const base = height();
  const [option, value] = [pushChars("-blocking"), pushChars("0")];
  for (const { name, channel } of channelsOf(interp)) {
    if (!name.startsWith("std")) c.Tcl_SetChannelOption(0n, channel, native(option), native(value));
  }
  unwind(base);
}

/** Tells the next run under `--watch` how far the closing of an interpreter has come. With no state, it is freed. */
export function noteForRestart(interp: Address, state?: "open" | "preserved"): void {
  watchedRun?.note(`interp ${interp}`, state);
}

/** Frees the interpreters that the run before this one could not, with their windows, timers and channels. */
export function freeInherited(): void {
  for (const [at, state] of watchedRun?.takeNotes("interp ") ?? []) {
    const interp = Number(at);
    if (state === "open") c.Tcl_Preserve(native(interp));
    c.Tcl_DeleteInterp(native(interp));
    flushChannels(interp);
    detachPrograms(interp);
    destroyWindows(interp);
    c.Tcl_Release(native(interp));
  }
}
