/** Reads pixels back from an X11 screen. */

import { loadInto } from "../sys/dlopen.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { ctk, loadTk } from "../sys/load.ts";
import { type Address, address, bytesAt, native, readInt, readLong } from "../sys/memory.ts";
import type { PixelRegion } from "./photo.ts";
import type { Bound } from "../sys/symbols.ts";

/** Xlib's functions are found through libtk, which links to it. */
const SYMBOLS = {
  XRootWindow: { parameters: ["usize", "i32"], result: "usize" },
  XGetImage: { parameters: ["usize", "usize", "i32", "i32", "u32", "u32", "usize", "i32"], result: "usize" },
  XDestroyImage: { parameters: ["usize"], result: "i32" },
} as const;

const x11 = {} as Bound<typeof SYMBOLS>;

const ALL_PLANES = 0xffffffffn;
const Z_PIXMAP = 2;
const ANY = -1;
const LSB_FIRST = 0;
/** Where a `Tk_Window` and an `XImage` keep their fields. */
const TK_WINDOW = { display: 0, screen: 16 };
const X_IMAGE = { data: 16, byteOrder: 24, bytesPerLine: 44, bitsPerPixel: 48 };

/** Red, green and blue are a byte each, from the third byte of a pixel down. */
function toRgba(image: Address, { width, height }: PixelRegion): Uint8Array {
  const pitch = readInt(image + X_IMAGE.bytesPerLine);
  const step = readInt(image + X_IMAGE.bitsPerPixel) / 8;
  const offsets = readInt(image + X_IMAGE.byteOrder) === LSB_FIRST ? [2, 1, 0] : [step - 3, step - 2, step - 1];
  const source = bytesAt(readLong(image + X_IMAGE.data), pitch * height);
  const pixels = new Uint8Array(width * height * 4).fill(255);
  for (let row = 0, to = 0; row < height; row++) {
    for (let column = 0, from = row * pitch; column < width; column++, from += step, to += 4) {
      for (let part = 0; part < 3; part++) pixels[to + part] = source[from + offsets[part]];
    }
  }
  return pixels;
}

/**
 * The RGBA rows of a region of the screen, or of the window with an X11 id. The screen must have 24-bit true colour.
 * Gives `undefined` if the server refuses, as it does for what is off the screen.
 */
export function readScreen(interp: RawInterp, region: PixelRegion, windowId?: bigint): Uint8Array | undefined {
  if (!("XGetImage" in x11)) loadInto(x11, loadTk(), SYMBOLS);
  return interp.use(() => {
    const main = address(ctk.Tk_MainWindow(native(interp.address)));
    if (main === 0) return undefined;
    const display = BigInt(readLong(main + TK_WINDOW.display));
    const drawable = windowId ?? x11.XRootWindow(display, readInt(main + TK_WINDOW.screen));
    // Xlib's answer to an error that nobody expects is to end the process.
    const handler = ctk.Tk_CreateErrorHandler(display, ANY, ANY, ANY, 0n, 0n);
    const { x, y, width, height } = region;
    const image = x11.XGetImage(display, drawable, x, y, width, height, ALL_PLANES, Z_PIXMAP);
    ctk.Tk_DeleteErrorHandler(handler);
    if (image === 0n) return undefined;
    try {
      return toRgba(address(image), region);
    } finally {
      x11.XDestroyImage(image);
    }
  });
}
