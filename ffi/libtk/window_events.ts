/** Watches windows below the level of bindings, where no script can interfere. */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { ctk, loadTk } from "../sys/load.ts";
import { address, native, readInt } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";

/** Told what happens to a window, from inside Tk. What its methods throw is dropped. */
export interface WindowWatcher {
  /** The window is being destroyed. Its children are gone, and its `<Destroy>` bindings have yet to run. */
  destroyed(): void;
  /** Its visibility has changed. */
  visibilityChanged?(): void;
  /** The focus has left it, or a window inside it. */
  focusLeft?(): void;
  /** Its place, size or inner borders have changed. */
  configured?(): void;
}

const FOCUS_OUT = 10;
const VISIBILITY_NOTIFY = 15;
const DESTROY_NOTIFY = 17;
const CONFIGURE_NOTIFY = 22;
const VISIBILITY_MASK = 1n << 16n;
const STRUCTURE_MASK = 1n << 17n;
const FOCUS_MASK = 1n << 21n;

const watchers = new CallbackTable<WindowWatcher>("windows");

// Tk_EventProc. An XEvent starts with its type.
const eventProc = new SharedCallback({ parameters: ["i32", "usize"], result: "void" }, (id, event) => {
  try {
    const type = readInt(address(event));
    if (type === FOCUS_OUT) watchers.get(id)?.focusLeft?.();
    if (type === VISIBILITY_NOTIFY) watchers.get(id)?.visibilityChanged?.();
    if (type === CONFIGURE_NOTIFY) watchers.get(id)?.configured?.();
    if (type !== DESTROY_NOTIFY) return;
    const watcher = watchers.get(id);
    watchers.delete(id);
    watcher?.destroyed();
  } catch { /* Tk has no way to hear of it. */ }
});

/** Watches a window until it is destroyed, or the returned function is called. Throws if there is no such window. */
export function watchWindow(interp: RawInterp, path: string, watcher: WindowWatcher): () => void {
  const base = interp.enter();
  try {
    // The script may have loaded Tk itself, with `package require`.
    loadTk();
    const root = address(ctk.Tk_MainWindow(native(interp.address)));
    const window = root && address(ctk.Tk_NameToWindow(native(interp.address), native(pushChars(path)), native(root)));
    if (window === 0) {
      throw new TclError(`bad window path name "${path}"`, { errorCode: ["TK", "LOOKUP", "WINDOW", path] });
    }
    let mask = STRUCTURE_MASK;
    if (watcher.visibilityChanged) mask |= VISIBILITY_MASK;
    if (watcher.focusLeft) mask |= FOCUS_MASK;
    const id = watchers.add(watcher);
    ctk.Tk_CreateEventHandler(native(window), mask, native(eventProc.address), native(id));
    return () => {
      if (watchers.delete(id)) ctk.Tk_DeleteEventHandler(native(window), mask, native(eventProc.address), native(id));
    };
  } finally {
    interp.leave(base);
  }
}
