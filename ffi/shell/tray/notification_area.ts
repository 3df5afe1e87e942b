/** An icon in Windows' notification area. A hidden window of its own gets the messages about it. */

import { CallbackTable, SharedCallback } from "../../sys/c_callbacks.ts";
import { native } from "../../sys/memory.ts";
import { seldom } from "../../sys/symbols.ts";
import { systemLibrary, wide } from "../../sys/win32.ts";
import type { TrayListener } from "./tray_listener.ts";

const HANDLE = "usize", INT = "i32";
const SENDS_MESSAGES = { reenters: true } as const;
const user32 = systemLibrary("user32.dll", {
  CreateWindowExW: seldom(HANDLE, INT, "buffer", HANDLE, INT, INT, INT, INT, INT, HANDLE, HANDLE, HANDLE, HANDLE),
  DestroyWindow: { ...seldom(INT, HANDLE), ...SENDS_MESSAGES },
  SetWindowLongPtrW: seldom(HANDLE, HANDLE, INT, HANDLE),
  GetWindowLongPtrW: seldom(HANDLE, HANDLE, INT),
  DefWindowProcW: { ...seldom("u64", HANDLE, "u32", HANDLE, HANDLE), ...SENDS_MESSAGES },
  SetForegroundWindow: { ...seldom(INT, HANDLE), ...SENDS_MESSAGES },
  RegisterWindowMessageW: seldom("u32", "buffer"),
  GetCursorPos: seldom(INT, "buffer"),
  CreateIconFromResourceEx: seldom(HANDLE, "buffer", "u32", INT, "u32", INT, INT, "u32"),
  DestroyIcon: seldom(INT, HANDLE),
});
const shell32 = systemLibrary("shell32.dll", {
  Shell_NotifyIconW: { ...seldom(INT, "u32", "buffer"), ...SENDS_MESSAGES },
});

const ADD = 0, MODIFY = 1, DELETE = 2;
const WINDOW_PROCEDURE = -4, USER_DATA = -21;
const ABOUT_ICON = 0x8001, LEFT_UP = 0x202, RIGHT_UP = 0x205;
const MESSAGE_ICON_AND_TIP = 7, BALLOON = 0x10, ICON_FORMAT = 0x30000;
/** Where `NOTIFYICONDATAW` has its fields. A text has its length in characters too. */
const DATA = {
  bytes: 976,
  window: 8,
  flags: 20,
  message: 24,
  icon: 32,
  tip: [40, 128],
  body: [304, 256],
  title: [820, 64],
};

const hearers = new CallbackTable<(message: number, detail: number) => void>("tray icons");

const windowProcedure = new SharedCallback(
  { parameters: [HANDLE, "u32", HANDLE, HANDLE], result: "u64" },
  (window, message, first, second) => {
    try {
      hearers.get(Number(user32.GetWindowLongPtrW(window, USER_DATA)))?.(message, Number(second & 0xffffn));
      return user32.DefWindowProcW(window, message, first, second);
    } catch {
      return 0n;
    }
  },
);

/** An icon in the notification area. */
export class NotificationAreaIcon {
  readonly #data = new DataView(new ArrayBuffer(DATA.bytes));
  readonly #window = user32.CreateWindowExW(0, wide("STATIC"), 0n, 0, 0, 0, 0, 0, 0n, 0n, 0n, 0n);
  readonly #id: number;
  #icon = 0n;
  #added = false;

  /** It appears with the first `show`. */
  constructor(listener?: TrayListener) {
    const restarted = user32.RegisterWindowMessageW(wide("TaskbarCreated"));
    this.#id = hearers.add((message, detail) => {
      if (message === restarted && this.#added) shell32.Shell_NotifyIconW(ADD, this.#data.buffer);
      if (message !== ABOUT_ICON || (detail !== LEFT_UP && detail !== RIGHT_UP)) return;
      const point = new Int32Array(2);
      user32.GetCursorPos(point);
      // A menu closes at a click elsewhere only if its program is in front.
      user32.SetForegroundWindow(this.#window);
      listener?.[detail === LEFT_UP ? "activated" : "menuWanted"](point[0], point[1]);
    });
    user32.SetWindowLongPtrW(this.#window, USER_DATA, BigInt(this.#id));
    user32.SetWindowLongPtrW(this.#window, WINDOW_PROCEDURE, native(windowProcedure.address));
    this.#data.setUint32(0, DATA.bytes, true);
    this.#data.setBigUint64(DATA.window, this.#window, true);
    this.#data.setUint32(DATA.flags, MESSAGE_ICON_AND_TIP, true);
    this.#data.setUint32(DATA.message, ABOUT_ICON, true);
  }

  static #putText(data: DataView, [at, room]: number[], text: string): void {
    const cut = text.length < room ? text : `${text.slice(0, room - 2).replace(/[\ud800-\udbff]$/, "")}…`;
    new Uint16Array(data.buffer, at, room).set(wide(cut));
  }

  /** Shows it with a picture, which is a PNG file, and a tooltip. Gives `false` if there is no notification area. */
  show(png: Uint8Array<ArrayBuffer>, tooltip: string): boolean {
    const old = this.#icon;
    this.#icon = user32.CreateIconFromResourceEx(png, png.length, 1, ICON_FORMAT, 0, 0, 0);
    this.#data.setBigUint64(DATA.icon, this.#icon, true);
    NotificationAreaIcon.#putText(this.#data, DATA.tip, tooltip);
    const shown = shell32.Shell_NotifyIconW(this.#added ? MODIFY : ADD, this.#data.buffer) !== 0;
    if (old !== 0n) user32.DestroyIcon(old);
    this.#added ||= shown;
    return shown;
  }

  /** Shows a notification that comes from the icon. Gives `false` if Windows refuses it. */
  notify(title: string, body: string): boolean {
    const data = new DataView(this.#data.buffer.slice());
    data.setUint32(DATA.flags, BALLOON, true);
    // An empty body would take a notification away.
    NotificationAreaIcon.#putText(data, DATA.body, body || " ");
    NotificationAreaIcon.#putText(data, DATA.title, title);
    return shell32.Shell_NotifyIconW(MODIFY, data.buffer) !== 0;
  }

  /** Takes it away. */
  close(): void {
    if (!hearers.delete(this.#id)) return;
    if (this.#added) shell32.Shell_NotifyIconW(DELETE, this.#data.buffer);
    user32.DestroyWindow(this.#window);
    if (this.#icon !== 0n) user32.DestroyIcon(this.#icon);
  }
}
