/** Reads pixels back from the screen on Windows. */

import { seldom } from "../sys/symbols.ts";
import { systemLibrary } from "../sys/win32.ts";

const HANDLE = "usize";
const user32 = systemLibrary("user32.dll", {
  GetDC: seldom(HANDLE, HANDLE),
  ReleaseDC: seldom("i32", HANDLE, HANDLE),
  GetSystemMetrics: seldom("i32", "i32"),
});
const gdi32 = systemLibrary("gdi32.dll", {
  CreateCompatibleDC: seldom(HANDLE, HANDLE),
  CreateCompatibleBitmap: seldom(HANDLE, HANDLE, "i32", "i32"),
  SelectObject: seldom(HANDLE, HANDLE, HANDLE),
  BitBlt: seldom("i32", HANDLE, "i32", "i32", "i32", "i32", HANDLE, "i32", "i32", "u32"),
  GetDIBits: seldom("i32", HANDLE, HANDLE, "u32", "u32", "buffer", "buffer", "u32"),
  DeleteObject: seldom("i32", HANDLE),
  DeleteDC: seldom("i32", HANDLE),
});
const dwmapi = systemLibrary("dwmapi.dll", { DwmFlush: seldom("i32") });

/** The metrics that give the left, top, width and height of all monitors together. */
const WHOLE_DESKTOP = [76, 77, 78, 79];
const MENU_BAR_HEIGHT = 15;
/** SRCCOPY, with CAPTUREBLT for windows that are see-through. */
const COPY = 0x40cc0020;

/** The RGBA rows of a region of the screen, or `undefined` if part of it is off the screen. */
export function copyScreen(
  { x, y, width, height }: Record<"x" | "y" | "width" | "height", number>,
): Uint8Array | undefined {
  const [left, top, across, down] = WHOLE_DESKTOP.map((metric) => user32.GetSystemMetrics(metric));
  if (x < left || y < top || x + width > left + across || y + height > top + down) return undefined;
  // What has been drawn reaches the screen with the compositor's next frame.
  dwmapi.DwmFlush();
  const screen = user32.GetDC(0n);
  const [copy, bitmap] = [gdi32.CreateCompatibleDC(screen), gdi32.CreateCompatibleBitmap(screen, width, height)];
  const earlier = gdi32.SelectObject(copy, bitmap);
  const copied = gdi32.BitBlt(copy, 0, 0, width, height, screen, x, y, COPY) !== 0;
  gdi32.SelectObject(copy, earlier);
  // A BITMAPINFO for rows from the top, of one plane and 32 bits.
  const format = new Int32Array(16);
  format.set([40, width, -height, 32 << 16 | 1]);
  const pixels = new Uint8Array(width * height * 4);
  const read = copied && gdi32.GetDIBits(copy, bitmap, 0, height, pixels, format, 0) === height;
  gdi32.DeleteObject(bitmap);
  gdi32.DeleteDC(copy);
  user32.ReleaseDC(0n, screen);
  if (!read) throw new Error("Cannot take a screenshot: Windows does not show this desktop, as when it is locked");
  for (let at = 0; at < pixels.length; at += 4) {
    [pixels[at], pixels[at + 2], pixels[at + 3]] = [pixels[at + 2], pixels[at], 255];
  }
  return pixels;
}

/** The height of a menu bar that has one row. */
export function menuBarHeight(): number {
  return user32.GetSystemMetrics(MENU_BAR_HEIGHT);
}
