/**
 * Reads the settings that an X11 desktop publishes on the server: its resources, and XSETTINGS, the table that GNOME,
 * Xfce, MATE and `xsettingsd` keep in a property of a window of their own.
 */

import type { RawInterp } from "../interp/raw_interp.ts";
import { loadInto } from "../sys/dlopen.ts";
import { ctk, loadTk } from "../sys/load.ts";
import { address, bytesAt, native, OutParameter, readInt, readLong } from "../sys/memory.ts";
import { type Bound, reentrant, seldom } from "../sys/symbols.ts";

const HANDLE = "usize";
const LONG = "isize";
const OUT = "buffer";

/** Xlib's functions are found through libtk, which links to it. One that waits for the server can report an error. */
const SYMBOLS = {
  XGetDefault: seldom("pointer", HANDLE, "buffer", "buffer"),
  XInternAtom: reentrant(HANDLE, HANDLE, "buffer", "i32"),
  XGetSelectionOwner: reentrant(HANDLE, HANDLE, HANDLE),
  XGetWindowProperty: reentrant("i32", HANDLE, HANDLE, HANDLE, LONG, LONG, "i32", HANDLE, OUT, OUT, OUT, OUT, OUT),
  XFree: seldom("i32", HANDLE),
};

const x11 = {} as Bound<typeof SYMBOLS>;

const ANY = -1;
const ONLY_IF_EXISTS = 1;
/** In units of four bytes. A desktop's table has a few thousand bytes. */
const LONGEST_TABLE = 65536n;
/** Where a `Tk_Window` keeps the number of its screen. It starts with its `Display *`. */
const SCREEN_OFFSET = 16;
const [INTEGER, STRING, COLOR] = [0, 1, 2];

const terminated = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(`${text}\0`);

function withDisplay<T>(interp: RawInterp, use: (display: bigint, screen: number) => T): T {
  if (!("XFree" in x11)) loadInto(x11, loadTk(), SYMBOLS);
  return interp.use(() => {
    const main = address(ctk.Tk_MainWindow(native(interp.address)));
    return use(BigInt(readLong(main)), readInt(main + SCREEN_OFFSET));
  });
}

/** A resource such as `Xft.dpi`, as it was when the display was opened, or `""`. */
export function readXResource(interp: RawInterp, program: string, option: string): string {
  const value = withDisplay(interp, (display) => x11.XGetDefault(display, terminated(program), terminated(option)));
  return value === null ? "" : Deno.UnsafePointerView.getCString(value);
}

/** The numbers and strings in a table of XSETTINGS, up to where it is damaged or cut short. */
export function parseXSettings(bytes: Uint8Array): Map<string, number | string> {
  const settings = new Map<string, number | string>();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const little = bytes[0] === 0;
  let at = 12;
  function text(length: number): string {
    const start = at;
    at += Math.ceil(length / 4) * 4;
    return new TextDecoder().decode(bytes.subarray(start, start + length));
  }
  // Each setting has its type, the length of its name, the name, a serial, and the value.
  while (at + 4 <= bytes.length) {
    const [type, nameLength] = [bytes[at], view.getUint16(at + 2, little)];
    at += 4;
    const name = text(nameLength);
    at += 8;
    if (at > bytes.length) break;
    if (type === INTEGER) settings.set(name, view.getInt32(at - 4, little));
    else if (type === STRING) settings.set(name, text(view.getUint32(at - 4, little)));
    else if (type === COLOR) at += 4;
    else break;
  }
  return settings;
}

/** The desktop's XSETTINGS, such as `Net/ThemeName`. There are none if no program keeps them. */
export function readXSettings(interp: RawInterp): Map<string, number | string> {
  return withDisplay(interp, (display, screen) => {
    const atom = (name: string): bigint => x11.XInternAtom(display, terminated(name), ONLY_IF_EXISTS);
    const selection = atom(`_XSETTINGS_S${screen}`);
    const owner = selection && x11.XGetSelectionOwner(display, selection);
    const table = owner && atom("_XSETTINGS_SETTINGS");
    if (table === 0n) return new Map();
    const [type, format, length, rest, data] = Array.from({ length: 5 }, () => new OutParameter());
    // The owner may have gone by now.
    const handler = ctk.Tk_CreateErrorHandler(display, ANY, ANY, ANY, 0n, 0n);
    const outs = [type.buffer, format.buffer, length.buffer, rest.buffer, data.buffer] as const;
    x11.XGetWindowProperty(display, owner, table, 0n, LONGEST_TABLE, 0, table, ...outs);
    ctk.Tk_DeleteErrorHandler(handler);
    const settings = parseXSettings(bytesAt(data.value, format.value === 8 ? length.value : 0));
    if (data.value !== 0) x11.XFree(native(data.value));
    return settings;
  });
}
