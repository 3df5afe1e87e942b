/** Starts Tk in an interpreter. */

import { TclError } from "../base/errors.ts";
import { startOnMac } from "../darwin/aqua_start.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { withExports } from "../sys/dlopen.ts";
import { c, ctk, loadTk, tcl9 } from "../sys/load.ts";
import { makeRoom, noRoomFor } from "../sys/low_descriptors.ts";
import { addressOf, native } from "../sys/memory.ts";
import { installHint } from "../sys/library_paths.ts";
import { drawAtSystemScale } from "../win32/frame.ts";
import { withComposeCache } from "./compose_cache.ts";
import { whileLoadingFonts } from "./font_preload.ts";

let isConnected = false;

/** Loads Tk into an interpreter, which creates the root window. */
export function startTk(interp: RawInterp): void {
  const path = loadTk();
  // The first application of a thread connects to the display.
  if (!tcl9 && !isConnected && !makeRoom(1)) throw new Error(noRoomFor("open a window"));
  try {
    interp.use(() => {
      const start = () => interp.check(ctk.Tk_Init(native(interp.address)));
      if (Deno.build.os === "windows") drawAtSystemScale();
      if (Deno.build.os === "darwin") startOnMac(interp, path, start);
      else if (isConnected) start();
      else withComposeCache(() => whileLoadingFonts(path, start));
      // As in wish, this lets a script give Tk to another interpreter with `load {} Tk child`.
      const [init, safeInit] = withExports(path, ["Tk_Init", "Tk_SafeInit"], (...found) => found.map(addressOf));
      c.Tcl_StaticLibrary(native(interp.address), native(pushChars("Tk")), native(init), native(safeInit));
    });
    isConnected = true;
  } catch (cause) {
    if (!(cause instanceof TclError)) throw cause;
    const remedy = /display/.test(cause.message)
      ? "Tk needs a display. Set DISPLAY to a running X server, or run the program under `xvfb-run`"
      : `${path} was loaded, but did not start. ${installHint(Deno.build.os)}, or set TK_LIBRARY to the folder that ` +
        "holds tk.tcl";
    throw new Error(`Cannot open a window: ${remedy}. Tk says: ${cause.message.trim()}`, { cause });
  }
}
