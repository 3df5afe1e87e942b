/** Keeps the errors of the X protocol from ending the process, which is what Xlib does with one that Tk leaves to it. */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { findExport } from "../sys/dlopen.ts";
import { isTestFile, isWorker } from "../sys/host.ts";
import { libc } from "../sys/libc.ts";
import { c, ctk, loadTk } from "../sys/load.ts";
import { type Address, address, addressOf, bytesAt, native, readInt, readLong } from "../sys/memory.ts";
import { watchedRun } from "../sys/watched_run.ts";

const ANY = -1;
const HANDLED = 0;
/** Where `error_code` is in an `XErrorEvent`. `request_code` follows it. */
const CODE_OFFSET = 32;
/** Where the macro `ConnectionNumber` reads a `Display`. */
const SOCKET_OFFSET = 16;

/** The errors that a program can cause. The others are about an id that has gone, and follow from one of these. */
const MEANINGS: Record<number, string> = {
  2: "BadValue: a size or other number is out of its range",
  8: "BadMatch: the windows or visuals do not suit each other",
  11: "BadAlloc: a window, image or text is too large for it",
  16: "BadLength: a request is too long for it",
};

const listeners = new CallbackTable<(error: Error) => void>("displays");
const guarded = new Set<Address>();

// Tk_ErrorProc. It runs inside Xlib, where no other request may be made.
const errorProc = new SharedCallback({ parameters: ["i32", "usize"], result: "i32" }, (id, event) => {
  try {
    const [code, request] = bytesAt(address(event) + CODE_OFFSET, 2);
    if (code in MEANINGS) {
      const error = new Error(`Cannot draw: the X server refused request ${request} with ${MEANINGS[code]}`);
      queueMicrotask(() => listeners.get(id)?.(error));
    }
  } catch { /* The stack is full. The error is still not fatal. */ }
  return HANDLED;
});

let isLost = false;

// XIOErrorExitHandler. Xlib calls it when the connection has broken, and again for a request that a listener makes.
const lostProc = new SharedCallback({ parameters: ["usize"], result: "void" }, (display) => {
  if (isLost) return;
  isLost = true;
  try {
    // The socket is readable for ever, which would keep a listener's `update` from returning.
    c.Tcl_DeleteFileHandler!(readInt(address(display) + SOCKET_OFFSET));
    console.error("Cannot go on: the connection to the X server was lost");
    // Under `--watch`, `Deno.exit` would end only this run, and no later one could use the display either.
    if (watchedRun) dispatchEvent(new Event("unload"));
    else Deno.exit(1);
  } catch { /* Standard error is closed, or a listener has failed. */ }
  libc.exit(1);
});

/** Has Deno end the process when the X server goes away, so that `unload` listeners run. Returns what undoes that. */
function exitThroughDeno(display: Address): () => void {
  // A Worker or a test cannot end the process through Deno.
  if (!ctk.XSetIOErrorExitHandler || isWorker() || isTestFile()) return () => {};
  // Xlib's own handler, which the whole process shares, would exit before ours is called. This one only reads a field.
  const before = ctk.XSetIOErrorHandler!(native(addressOf(findExport(loadTk(), "XConnectionNumber"))));
  ctk.XSetIOErrorExitHandler(native(display), native(lostProc.address), 0n);
  return () => {
    ctk.XSetIOErrorExitHandler!(native(display), 0n, 0n);
    ctk.XSetIOErrorHandler!(before);
  };
}

/** Sends the X errors on the display of an interpreter's root window to `listener`, until the interpreter closes. */
export function catchXErrors(interp: RawInterp, listener: (error: Error) => void): void {
  // A Tk_Window starts with its Display *.
  const display = readLong(address(ctk.Tk_MainWindow(interp.handle[0])));
  // Tk keeps the display open for the next application, and errors may arrive in between. This handler has no code.
  if (!guarded.has(display)) ctk.Tk_CreateErrorHandler(native(display), ANY, ANY, ANY, 0n, 0n);
  guarded.add(display);

  const id = listeners.add(listener);
  const handler = ctk.Tk_CreateErrorHandler(native(display), ANY, ANY, ANY, native(errorProc.address), native(id));
  const restore = exitThroughDeno(display);
  interp.onClose(() => {
    listeners.delete(id);
    // Tk calls a deleted handler for the requests that were made before, and by then ours may be freed.
    ctk.XSync!(native(display), 0);
    ctk.Tk_DeleteErrorHandler(handler);
    restore();
  });
}
