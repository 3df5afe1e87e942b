/** Lets Tk hear that its windows have been mapped and sized, without serving any other event. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { SharedCallback } from "../sys/c_callbacks.ts";
import { loadInto } from "../sys/dlopen.ts";
import { loadTcl, loadTk } from "../sys/load.ts";
import { address, native, readInt } from "../sys/memory.ts";
import { type Bound, reentrant, seldom } from "../sys/symbols.ts";

const TCL_FUNCTIONS = { Tcl_ServiceEvent: reentrant("i32", "i32") };
/** It takes a filter and its argument, and gives back the earlier ones. */
const TK_FUNCTIONS = { Tk_RestrictEvents: seldom("usize", "usize", "usize", "buffer") };
const functions = {} as Bound<typeof TCL_FUNCTIONS & typeof TK_FUNCTIONS>;

const WINDOW_EVENTS = 1 << 2;
const [MAP_NOTIFY, CONFIGURE_NOTIFY] = [19, 22];
const [DEFER, PROCESS] = [0, 1];

// Tk_RestrictProc
const filter = new SharedCallback({ parameters: ["usize", "usize"], result: "i32" }, (_, event) => {
  const type = readInt(address(BigInt(event)));
  return type === MAP_NOTIFY || type === CONFIGURE_NOTIFY ? PROCESS : DEFER;
});

/**
 * On X11, showing a window waits for these events, so its widgets have their sizes afterwards. Elsewhere they are only
 * queued. `update` would serve them, but also the user's input and any timer. Returns whether there were any.
 */
export function serveStructureEvents(interp: RawInterp): boolean {
  if (!("Tk_RestrictEvents" in functions)) {
    loadInto(functions, loadTcl().path, TCL_FUNCTIONS);
    loadInto(functions, loadTk(), TK_FUNCTIONS);
  }
  return interp.use(() => {
    const argument = new BigUint64Array(1);
    const earlier = functions.Tk_RestrictEvents(native(filter.address), 0n, argument);
    try {
      let served = false;
      while (functions.Tcl_ServiceEvent(WINDOW_EVENTS) !== 0) served = true;
      return served;
    } finally {
      functions.Tk_RestrictEvents(earlier, argument[0], argument);
    }
  });
}
