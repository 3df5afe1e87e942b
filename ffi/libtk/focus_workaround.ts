/**
 * Mends a fault of Tk 8.6 on X11. With no window manager, as under Xvfb, the focus follows the pointer. When the pointer
 * leaves, Tk goes on noting the window as the display's focus, also once it is destroyed, and the next `focus -force`
 * reads the freed window.
 */

import type { RawInterp } from "../interp/raw_interp.ts";
import { ctk, tcl9 } from "../sys/load.ts";
import { type Address, address, bytesAt, native, readLong } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";

/** Where a `TkWindow` has its `TkDisplay *`. */
const DISPLAY_OFFSET = 8;
/** Where a `TkDisplay` has `focusPtr`, on 64-bit Linux. */
const FOCUS_OFFSET = 1160;

/** The window at a path, and the field `focusPtr` of its display, whose place is private to Tk. */
export function focusField(interp: RawInterp, path: string): { window: Address; field: Address } {
  return interp.use(() => {
    const root = ctk.Tk_MainWindow(interp.handle[0]);
    const window = address(root && ctk.Tk_NameToWindow(interp.handle[0], native(pushChars(path)), root));
    if (window === 0) throw new Error(`Cannot find the focus: there is no window "${path}"`);
    return { window, field: readLong(window + DISPLAY_OFFSET) + FOCUS_OFFSET };
  });
}

/** Call it when a toplevel has lost the focus. It writes the field only if that holds just the window expected. */
export function forgetLostFocus(interp: RawInterp, toplevel: string): void {
  if (tcl9 || Deno.build.os !== "linux") return;
  if (interp.invoke("::focus", ["-displayof", toplevel], "string") !== "") return;
  const { window, field } = focusField(interp, interp.invoke("::focus", ["-lastfor", toplevel], "string") as string);
  if (readLong(field) === window) bytesAt(field, 8).fill(0);
}
