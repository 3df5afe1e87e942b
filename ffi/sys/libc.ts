/** The parts of Linux's C library that start-up and the event loop need. They are found through libtcl, which links to it. */

import { loadInto } from "./dlopen.ts";
import { loadTcl } from "./load.ts";
import { type Bound, LIBC_SYMBOLS } from "./symbols.ts";

/** The functions. Empty until `loadLibc` has run. */
export const libc = {} as Bound<typeof LIBC_SYMBOLS>;

/** Loads the functions, unless they are loaded. */
export function loadLibc(): void {
  if (!("close" in libc)) loadInto(libc, loadTcl().path, LIBC_SYMBOLS);
}
