/** What a window tells the window manager, and learns from it. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { nulTerminated, XConnection, xlib } from "./xlib.ts";

/** Atoms that every server has. */
const ATOM = { CARDINAL: 6n, STRING: 31n, WINDOW: 33n, WM_CLASS: 67n, WM_TRANSIENT_FOR: 68n };
const CLIENT_MESSAGE = 33n;
const FOCUS_IN = 9n;
const NOTIFY_NORMAL = 0;
const NOTIFY_NONLINEAR = 3;
const REVERT_TO_PARENT = 2;
/** `SubstructureNotifyMask | SubstructureRedirectMask`, which is what a window manager listens to. */
const TO_WINDOW_MANAGER = 3n << 19n;
const FROM_APPLICATION = 1n;
const BUTTONS = 0x1f00;
const ASYNC = 1;
const GRAB_NOT_VIEWABLE = 3;

function idOf(interp: RawInterp, path: string): bigint {
  return BigInt(interp.invoke("::winfo", ["id", path], "string") as string);
}

/** The window that the window manager knows a toplevel by. Tk wraps it round the toplevel when it first maps that. */
function wrapperOf(x: XConnection, interp: RawInterp, path: string): bigint | undefined {
  const [root, parent, children, count] = Array.from({ length: 4 }, () => new BigUint64Array(1));
  if (!xlib().XQueryTree(x.display, idOf(interp, path), root, parent, children, count)) return undefined;
  if (children[0] !== 0n) xlib().XFree(children[0]);
  return parent[0] === root[0] ? undefined : parent[0];
}

/** The id by which other programs know a toplevel that has been shown. */
export function outerWindowId(interp: RawInterp, path: string): number | undefined {
  const id = wrapperOf(new XConnection(interp), interp, path);
  return id === undefined ? id : Number(id);
}

/** Tells the desktop which process a toplevel belongs to and, if they are given, its instance and class names. */
export function identifyWindow(interp: RawInterp, path: string, names?: readonly [string, string]): void {
  const x = new XConnection(interp);
  const window = wrapperOf(x, interp, path);
  if (window === undefined) return;
  if (names !== undefined) x.setProperty(window, ATOM.WM_CLASS, ATOM.STRING, nulTerminated(names.join("\0")));
  // A process id means nothing without its machine. With nothing else to set, Xlib sets the name of that.
  xlib().XSetWMProperties(x.display, window, 0n, 0n, 0n, 0, 0n, 0n, 0n);
  x.setProperty(window, x.atom("_NET_WM_PID"), ATOM.CARDINAL, [BigInt(Deno.pid)]);
}

/** Names the toplevel that another stays above, or none. Unlike `wm transient`, it does not hide the two together. */
export function setOwnerHint(interp: RawInterp, path: string, owner: string | undefined): void {
  const x = new XConnection(interp);
  const [window, above] = [path, owner].map((each) => each === undefined ? each : wrapperOf(x, interp, each));
  if (window === undefined) return;
  if (above === undefined) xlib().XDeleteProperty(x.display, window, ATOM.WM_TRANSIENT_FOR);
  else x.setProperty(window, ATOM.WM_TRANSIENT_FOR, ATOM.WINDOW, [above]);
}

/** Asks the window manager to treat a mapped toplevel as modal, or no longer. It forgets when that is unmapped. */
export function setModalHint(interp: RawInterp, path: string, modal: boolean): void {
  const x = new XConnection(interp);
  const window = wrapperOf(x, interp, path);
  if (window === undefined) return;
  // An XClientMessageEvent, in slots of 64 bits: type, serial, sent, display, window, message, format and data.
  const event = new BigUint64Array(24);
  event.set([CLIENT_MESSAGE, 0n, 1n, 0n, window, x.atom("_NET_WM_STATE"), 32n]);
  event.set([modal ? 1n : 0n, x.atom("_NET_WM_STATE_MODAL"), 0n, FROM_APPLICATION], 7);
  xlib().XSendEvent(x.display, x.root, 0, TO_WINDOW_MANAGER, event);
}

/** Which of some toplevels the server sends the keys to, if any. */
export function activeToplevel(interp: RawInterp, paths: Iterable<string>): string | undefined {
  const x = new XConnection(interp);
  const focus = new BigUint64Array(1);
  xlib().XGetInputFocus(x.display, focus, new Int32Array(1));
  const isMapped = (path: string) => interp.invoke("::winfo", ["ismapped", path], "boolean");
  return [...paths].findLast((path) => isMapped(path) && wrapperOf(x, interp, path) === focus[0]);
}

/**
 * Gives a toplevel the keyboard, and tells Tk at once, even if it had it already. Tk's own `focus` would forget a widget that is
 * waiting to get the focus once it is visible, such as the field of a dialog that has just opened.
 */
export function activateToplevel(interp: RawInterp, path: string): void {
  const x = new XConnection(interp);
  const window = wrapperOf(x, interp, path);
  if (window === undefined) return;
  xlib().XSetInputFocus(x.display, window, REVERT_TO_PARENT, 0n);
  // An XFocusChangeEvent: type, serial, sent, display, window, and in the last slot the mode and the detail.
  const event = new BigUint64Array(24);
  event.set([FOCUS_IN, xlib().XNextRequest(x.display), 0n, x.display, window]);
  new Int32Array(event.buffer).set([NOTIFY_NORMAL, NOTIFY_NONLINEAR], 10);
  interp.use(() => xlib().Tk_HandleEvent(event));
}

/** Where a window is on the screen. Tk's own note of that is wrong under a window manager that does not tell it. */
export function screenPosition(interp: RawInterp, path: string): { x: number; y: number } {
  const { display, root } = new XConnection(interp);
  const [x, y] = [new Int32Array(1), new Int32Array(1)];
  xlib().XTranslateCoordinates(display, idOf(interp, path), root, 0, 0, x, y, new BigUint64Array(1));
  return { x: x[0], y: y[0] };
}

/** The widths of the window manager's frame round a toplevel: left, right, top and bottom. Empty if it has none yet. */
export function frameExtents(interp: RawInterp, path: string): number[] {
  const x = new XConnection(interp);
  const window = wrapperOf(x, interp, path);
  return window === undefined ? [] : x.numbers(window, "_NET_FRAME_EXTENTS");
}

/**
 * Whether Tk would fail to grab a window now because another program holds the pointer. Tk itself would sleep for a
 * second before it said so. A local grab needs the pointer only while a button is down.
 */
export function pointerIsHeld(interp: RawInterp, path: string, global: boolean): boolean {
  const x = new XConnection(interp);
  const [unused, state] = [new BigUint64Array(1), new Uint32Array(1)];
  xlib().XQueryPointer(x.display, x.root, unused, unused, unused, unused, unused, unused, state);
  if (!global && (state[0] & BUTTONS) === 0) return false;
  const status = xlib().XGrabPointer(x.display, idOf(interp, path), 1, 0, ASYNC, ASYNC, 0n, 0n, 0n);
  if (status === 0) xlib().XUngrabPointer(x.display, 0n);
  return status !== 0 && !(global && status === GRAB_NOT_VIEWABLE);
}
