/** What Tk does not set on Windows: the process's scale and place on the taskbar, and the look of a window's frame. */

import { seldom } from "../sys/symbols.ts";
import { systemLibrary, wide } from "../sys/win32.ts";

const HWND = "usize";
/** Tk's own window procedure runs during the call. */
const SENDS_MESSAGES = { reenters: true } as const;

const user32 = systemLibrary("user32.dll", {
  SetProcessDpiAwarenessContext: seldom("i32", "isize"),
  EnableWindow: { ...seldom("i32", HWND, "i32"), ...SENDS_MESSAGES },
  SetWindowPos: { ...seldom("i32", HWND, HWND, "i32", "i32", "i32", "i32", "u32"), ...SENDS_MESSAGES },
});
const shell32 = systemLibrary("shell32.dll", { SetCurrentProcessExplicitAppUserModelID: seldom("i32", "buffer") });
const dwmapi = systemLibrary("dwmapi.dll", { DwmSetWindowAttribute: seldom("i32", HWND, "u32", "buffer", "u32") });

const SYSTEM_AWARE = -2n;
/** The attribute that darkens a title bar, and its number before Windows 10 version 2004. */
const DARK_FRAME = [20, 19];
/** Draws the frame again, and neither moves, sizes, raises nor activates the window. */
const ONLY_FRAME_CHANGED = 0x237;

/**
 * Tells Windows that this process draws at the main monitor's scale. Deno does not, so Windows would draw at 96 dpi and
 * blur the result. It must come before the first window, and leaves alone a choice that was made earlier.
 */
export function drawAtSystemScale(): void {
  user32.SetProcessDpiAwarenessContext(SYSTEM_AWARE);
}

/** Gives the process a button of its own on the taskbar, with its window's icon in place of the executable's. */
export function standApartOnTaskbar(id: string): void {
  shell32.SetCurrentProcessExplicitAppUserModelID(wide(id));
}

/** Makes the title bar of the frame with this handle dark or light. */
export function darkenFrame(frame: bigint, dark: boolean): void {
  const value = Int32Array.of(Number(dark));
  if (!DARK_FRAME.some((attribute) => dwmapi.DwmSetWindowAttribute(frame, attribute, value, 4) >= 0)) return;
  user32.SetWindowPos(frame, 0n, 0, 0, 0, 0, ONLY_FRAME_CHANGED);
}

/** Lets a frame take input or not. Returns whether it did before. */
export function enableFrame(frame: bigint, enabled: boolean): boolean {
  return user32.EnableWindow(frame, Number(enabled)) === 0;
}
