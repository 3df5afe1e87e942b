/** Falls back to Xlib's own input method, without which dead keys and the Compose key do nothing. */

import { libc } from "../sys/libc.ts";
import { nulTerminated, xlib } from "./xlib.ts";

const VARIABLE = nulTerminated("XMODIFIERS");
/** The names under which Xlib composes keys itself. */
const BUILT_IN = ["", "none", "local"];

/** An input method's server owns a selection that is named after it. With no display, there is nothing to mend. */
function isAbsent(name: string): boolean {
  const x = xlib();
  const display = x.XOpenDisplay(0n);
  if (display === 0n) return false;
  const selection = x.XInternAtom(display, nulTerminated(`@server=${name}`), 1);
  const absent = selection === 0n || x.XGetSelectionOwner(display, selection) === 0n;
  x.XCloseDisplay(display);
  return absent;
}

/**
 * Runs `start`, which opens Tk's display. If `XMODIFIERS` names an input method that is not running, as it does over
 * ssh or in a container, Tk would go without any. It reads only that variable, which is therefore changed meanwhile.
 */
export function withWorkingInputMethod(start: () => void): void {
  const pointer = Deno.build.os === "windows" || Deno.build.os === "darwin" ? null : libc.getenv(VARIABLE);
  const modifiers = pointer === null ? "" : Deno.UnsafePointerView.getCString(pointer);
  const name = /@im=([^@]*)/.exec(modifiers)?.[1] ?? "";
  if (BUILT_IN.includes(name) || !isAbsent(name)) return start();
  libc.setenv(VARIABLE, nulTerminated("@im=none"), 1);
  try {
    start();
  } finally {
    libc.setenv(VARIABLE, nulTerminated(modifiers), 1);
  }
}
