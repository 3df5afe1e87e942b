/** Mouse messages for a control of Windows' that follows a press in a loop of its own, and so must find them waiting. */

import { seldom } from "../sys/symbols.ts";
import { systemLibrary } from "../sys/win32.ts";

const user32 = systemLibrary("user32.dll", { PostMessageW: seldom("i32", "usize", "u32", "usize", "usize") });

const MOUSE_MOVE = 0x200, LEFT_BUTTON_UP = 0x202, LEFT_BUTTON_IS_DOWN = 1n;

/** Queues a move with the left button down to a point of a window, and the button's release there. */
export function queueRelease(window: bigint, x: number, y: number): void {
  const point = BigInt((y << 16 | x & 0xffff) >>> 0);
  user32.PostMessageW(window, MOUSE_MOVE, LEFT_BUTTON_IS_DOWN, point);
  user32.PostMessageW(window, LEFT_BUTTON_UP, 0n, point);
}
