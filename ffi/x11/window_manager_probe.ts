/** Finds out when the window manager has dealt with all that it has been asked so far. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { XConnection, xlib } from "./xlib.ts";

/** A request that the window manager must pass on. Disposing of it removes its window. */
export interface Probe extends Disposable {
  /** Whether it has been carried out. With no window manager, that is at once. */
  arrived(): boolean;
}

/** Asks to resize a window that is never shown. A window manager takes requests in the order in which they come. */
export function probeWindowManager(interp: RawInterp): Probe {
  const { display, root } = new XConnection(interp);
  const x = xlib();
  const window = x.XCreateSimpleWindow(display, root, 0, 0, 1, 1, 0, 0n, 0n);
  x.XResizeWindow(display, window, 2, 2);
  return {
    arrived() {
      const [unused, width] = [new BigUint64Array(1), new Uint32Array(1)];
      x.XGetGeometry(display, window, unused, unused, unused, width, unused, unused, unused);
      return width[0] !== 1;
    },
    // Tk keeps the display open, even if the application has ended meanwhile.
    [Symbol.dispose]: () => void x.XDestroyWindow(display, window),
  };
}
