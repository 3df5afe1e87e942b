/** Xlib's functions, on the connection that Tk has opened. The layouts here are those of 64-bit systems. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { loadInto } from "../sys/dlopen.ts";
import { ctk, loadTk } from "../sys/load.ts";
import { address, bytesAt, native, readInt, readLong } from "../sys/memory.ts";
import { type Bound, reentrant, seldom } from "../sys/symbols.ts";

const INT = "i32";
const UINT = "u32";
const LONG = "isize";
/** `Display *` */
const DISPLAY = "usize";
/** A `Window`, `Atom`, `Time` or `KeySym` */
const ID = "usize";
/** Any other pointer */
const HANDLE = "usize";
const BUFFER = "buffer";

/** They are found through libtk, which links to Xlib. Any request can end in our handler of X errors. */
const SYMBOLS = {
  XOpenDisplay: seldom(DISPLAY, HANDLE),
  XCloseDisplay: seldom(INT, DISPLAY),
  XFree: seldom(INT, HANDLE),
  XRootWindow: seldom(ID, DISPLAY, INT),
  XInternAtom: reentrant(ID, DISPLAY, BUFFER, INT),
  XCreateSimpleWindow: reentrant(ID, DISPLAY, ID, INT, INT, UINT, UINT, UINT, ID, ID),
  XResizeWindow: reentrant(INT, DISPLAY, ID, UINT, UINT),
  XDestroyWindow: reentrant(INT, DISPLAY, ID),
  XGetGeometry: reentrant(INT, DISPLAY, ID, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER),
  XTranslateCoordinates: reentrant(INT, DISPLAY, ID, ID, INT, INT, BUFFER, BUFFER, BUFFER),
  XQueryTree: reentrant(INT, DISPLAY, ID, BUFFER, BUFFER, BUFFER, BUFFER),
  XQueryPointer: reentrant(INT, DISPLAY, ID, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER),
  XGrabPointer: reentrant(INT, DISPLAY, ID, INT, UINT, INT, INT, ID, ID, ID),
  XUngrabPointer: reentrant(INT, DISPLAY, ID),
  XSelectInput: reentrant(INT, DISPLAY, ID, LONG),
  XSendEvent: reentrant(INT, DISPLAY, ID, INT, LONG, BUFFER),
  XChangeProperty: reentrant(INT, DISPLAY, ID, ID, ID, INT, INT, BUFFER, INT),
  XDeleteProperty: reentrant(INT, DISPLAY, ID, ID),
  XGetWindowProperty: reentrant(INT, DISPLAY, ID, ID, LONG, LONG, INT, ID, BUFFER, BUFFER, BUFFER, BUFFER, BUFFER),
  XSetWMProperties: {
    ...reentrant("void", DISPLAY, ID, HANDLE, HANDLE, HANDLE, INT, HANDLE, HANDLE, HANDLE),
    seldom: true as const,
  },
  XNextRequest: seldom(ID, DISPLAY),
  XSetInputFocus: reentrant(INT, DISPLAY, ID, INT, ID),
  XConvertSelection: reentrant(INT, DISPLAY, ID, ID, ID, ID, ID),
  XGetWindowAttributes: reentrant(INT, DISPLAY, ID, BUFFER),
  XFlush: reentrant(INT, DISPLAY),
  XGetInputFocus: reentrant(INT, DISPLAY, BUFFER, BUFFER),
  XGetSelectionOwner: reentrant(ID, DISPLAY, ID),
  XkbLookupKeySym: reentrant(INT, DISPLAY, "u8", UINT, BUFFER, BUFFER),
  // This one is Tk's own.
  Tk_HandleEvent: { ...reentrant("void", BUFFER), seldom: true as const },
};

const functions = {} as Bound<typeof SYMBOLS>;

/** Xlib's functions. */
export function xlib(): Bound<typeof SYMBOLS> {
  if (!("XFree" in functions)) loadInto(functions, loadTk(), SYMBOLS);
  return functions;
}

/** Text as a C string. */
export function nulTerminated(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** Where a `Tk_Window` keeps its fields. */
const TK_WINDOW = { display: 0, screen: 16 };
const REPLACE = 0;
const CLIENT_MESSAGE = 33n;
/** The size of an `XEvent` and of `XWindowAttributes` in longs, and where the latter has this client's event mask. */
const EVENT_LONGS = 24, OUR_EVENTS = 13;
const ALL_OF_IT = 2n ** 26n;
const MOST_NUMBERS = 256n;

/** An interpreter's connection to the X server. */
export class XConnection {
  /** The `Display *`. */
  readonly display: bigint;
  /** The root window of the screen. */
  readonly root: bigint;

  /** Throws if the interpreter has no main window any more. */
  constructor(interp: RawInterp) {
    const main = interp.use(() => address(ctk.Tk_MainWindow(native(interp.address))));
    if (main === 0) throw new Error("Cannot reach the display: the main window has been destroyed");
    this.display = BigInt(readLong(main + TK_WINDOW.display));
    this.root = xlib().XRootWindow(this.display, readInt(main + TK_WINDOW.screen));
  }

  /** The number by which the server knows a name. Xlib remembers the answers. */
  atom(name: string): bigint {
    return xlib().XInternAtom(this.display, nulTerminated(name), 0);
  }

  /** Sets a window's property to bytes, or to numbers, which Xlib takes as `long`s. */
  setProperty(window: bigint, name: bigint, type: bigint, data: Uint8Array<ArrayBuffer> | bigint[]): void {
    const [format, buffer] = Array.isArray(data) ? [32, BigUint64Array.from(data)] : [8, data];
    xlib().XChangeProperty(this.display, window, name, type, format, REPLACE, buffer, data.length);
  }

  /** Sends up to five numbers to the program that owns a window. */
  sendMessage(window: bigint, name: string, data: bigint[]): void {
    const event = new BigUint64Array(EVENT_LONGS);
    event.set([CLIENT_MESSAGE, 0n, 0n, this.display, window, this.atom(name), 32n, ...data]);
    xlib().XSendEvent(this.display, window, 0, 0n, event);
    xlib().XFlush(this.display);
  }

  /** Asks for more kinds of event from the root window. */
  listenToRoot(mask: bigint): void {
    const attributes = new BigInt64Array(EVENT_LONGS);
    xlib().XGetWindowAttributes(this.display, this.root, attributes);
    xlib().XSelectInput(this.display, this.root, attributes[OUR_EVENTS] | mask);
  }

  /** Deletes a window's property, and gives its type and, if it holds bytes, those. */
  takeBytes(window: bigint, name: string): { type: bigint; bytes: Uint8Array } {
    const [type, format, count, left, data] = Array.from({ length: 5 }, () => new BigUint64Array(1));
    xlib().XGetWindowProperty(
      this.display,
      window,
      this.atom(name),
      0n,
      ALL_OF_IT,
      1,
      0n,
      type,
      format,
      count,
      left,
      data,
    );
    const bytes = format[0] === 8n && count[0] > 0n
      ? bytesAt(Number(data[0]), Number(count[0])).slice()
      : new Uint8Array();
    if (data[0] !== 0n) xlib().XFree(data[0]);
    return { type: type[0], bytes };
  }

  /** The numbers in a window's property, or none. */
  numbers(window: bigint, name: string): number[] {
    const [type, format, count, left, data] = Array.from({ length: 5 }, () => new BigUint64Array(1));
    const atom = this.atom(name);
    xlib().XGetWindowProperty(this.display, window, atom, 0n, MOST_NUMBERS, 0, 0n, type, format, count, left, data);
    if (data[0] === 0n) return [];
    const length = format[0] === 32n ? Number(count[0]) : 0;
    const numbers = Array.from({ length }, (_, i) => readInt(Number(data[0]) + 8 * i));
    xlib().XFree(data[0]);
    return numbers;
  }
}
