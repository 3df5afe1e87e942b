/** The monitors that make up an X11 screen, which Tk takes for one. */

import type { RawInterp } from "../interp/raw_interp.ts";
import type { PixelRegion } from "../libtk/photo.ts";
import { loadInto } from "../sys/dlopen.ts";
import { address, bytesAt } from "../sys/memory.ts";
import { type Bound, reentrant } from "../sys/symbols.ts";
import { XConnection, xlib } from "./xlib.ts";

const SYMBOLS = { XineramaQueryScreens: reentrant("usize", "usize", "buffer") };
/** An `XineramaScreenInfo` is an `int` and four `short`s: the number, x, y, width and height. */
const SHORTS_EACH = 6;

const xinerama = {} as Bound<typeof SYMBOLS>;

/** The monitors, the primary one first. It gives none if the server or the system lacks Xinerama. */
export function listMonitors(interp: RawInterp): PixelRegion[] {
  try {
    if (!("XineramaQueryScreens" in xinerama)) loadInto(xinerama, "libXinerama.so.1", SYMBOLS);
  } catch {
    return [];
  }
  const count = new Int32Array(1);
  const list = xinerama.XineramaQueryScreens(new XConnection(interp).display, count);
  if (list === 0n) return [];
  const shorts = new Int16Array(bytesAt(address(list), count[0] * SHORTS_EACH * 2).slice().buffer);
  xlib().XFree(list);
  return Array.from({ length: count[0] }, (_, i) => {
    const [x, y, width, height] = shorts.subarray(i * SHORTS_EACH + 2);
    return { x, y, width, height };
  });
}

/** The part of the screen that panels leave free, if the window manager tells. */
export function workArea(interp: RawInterp): PixelRegion | undefined {
  const connection = new XConnection(interp);
  const [x, y, width, height] = connection.numbers(connection.root, "_NET_WORKAREA");
  return height === undefined ? undefined : { x, y, width, height };
}
