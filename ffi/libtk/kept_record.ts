/** Keeps the memory of a widget past its destruction, for the faults of Tk that would go on using it. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { c } from "../sys/load.ts";
import { native } from "../sys/memory.ts";

/** The place of `objClientData` in a `Tcl_CmdInfo`. For a widget's command, Tk makes that the widget's record. */
const CLIENT_DATA = 2;

/** Holds a widget's record with `Tcl_Preserve`, until the returned function is called, which must be at most once. */
export function keepRecord(interp: RawInterp, path: string): () => void {
  const info = new BigUint64Array(16);
  interp.use(() => c.Tcl_GetCommandInfo(native(interp.address), native(pushChars(path)), info));
  const record = info[CLIENT_DATA];
  c.Tcl_Preserve(record);
  return () => c.Tcl_Release(record);
}
