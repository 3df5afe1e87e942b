/** Keeps the errors of the X protocol from ending the process, which is what Xlib does with one that Tk leaves to it. */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { ctk } from "../sys/load.ts";
import { type Address, address, bytesAt, native, readLong } from "../sys/memory.ts";

const ANY = -1;
const HANDLED = 0;
/** Where `error_code` is in an `XErrorEvent`. `request_code` follows it. */
const CODE_OFFSET = 32;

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

/** Sends the X errors on the display of an interpreter's root window to `listener`, until the interpreter closes. */
export function catchXErrors(interp: RawInterp, listener: (error: Error) => void): void {
  // A Tk_Window starts with its Display *.
  const display = readLong(address(ctk.Tk_MainWindow(interp.handle[0])));
  // Tk keeps the display open for the next application, and errors may arrive in between. This handler has no code.
  if (!guarded.has(display)) ctk.Tk_CreateErrorHandler(native(display), ANY, ANY, ANY, 0n, 0n);
  guarded.add(display);

  const id = listeners.add(listener);
  const handler = ctk.Tk_CreateErrorHandler(native(display), ANY, ANY, ANY, native(errorProc.address), native(id));
  interp.onClose(() => {
    listeners.delete(id);
    // Tk calls a deleted handler for the requests that were made before, and by then ours may be freed.
    ctk.XSync!(native(display), 0);
    ctk.Tk_DeleteErrorHandler(handler);
  });
}
