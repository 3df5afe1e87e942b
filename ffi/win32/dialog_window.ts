/** Finds the native dialogs that this process has open, reads them, and presses their buttons. */

import { SharedCallback } from "../sys/c_callbacks.ts";
import { native } from "../sys/memory.ts";
import { reentrant, seldom } from "../sys/symbols.ts";
import { systemLibrary, wide, writtenText } from "../sys/win32.ts";

const HWND = "usize";

const user32 = systemLibrary("user32.dll", {
  EnumThreadWindows: reentrant("i32", "u32", "usize", "isize"),
  EnumChildWindows: reentrant("i32", HWND, "usize", "isize"),
  GetClassNameW: seldom("i32", HWND, "buffer", "i32"),
  GetDlgItem: seldom(HWND, HWND, "i32"),
  GetDlgCtrlID: seldom("i32", HWND),
  IsWindowVisible: seldom("i32", HWND),
  IsWindowEnabled: seldom("i32", HWND),
  PostMessageW: seldom("i32", HWND, "u32", "usize", "usize"),
  // While it waits for another thread's answer, this thread's windows may be sent messages of their own.
  SendMessageW: reentrant("isize", HWND, "u32", "usize", "isize"),
  sendWithText: { ...reentrant("isize", HWND, "u32", "usize", "buffer"), name: "SendMessageW" },
});

const DIALOG_CLASS = "#32770";
const Message = { SET_TEXT: 0xc, GET_TEXT: 0xd, CLOSE: 0x10, SELECT: 0xb1, REPLACE: 0xc2, COMMAND: 0x111 } as const;
/** The ids that Windows gives its buttons in every language, by Tk's names for them. */
export const BUTTON_IDS = { ok: 1, cancel: 2, abort: 3, retry: 4, ignore: 5, yes: 6, no: 7 } as const;
const MESSAGE_ID = 0xffff;
/** The colour dialog's fields for red, green and blue. */
const COLOR_IDS = [706, 707, 708];

function takesInput(window: bigint): boolean {
  return user32.IsWindowVisible(window) !== 0 && user32.IsWindowEnabled(window) !== 0;
}

let listed: bigint[] = [];

// WNDENUMPROC
const collect = new SharedCallback(
  { parameters: ["usize", "isize"], result: "i32" },
  (window) => listed.push(BigInt(window)),
);

/**
 * The windows of a class that take input, out of those that `list` calls back with. Walking from one window to the next
 * would not be safe while another thread destroys them.
 */
function windowsOfClass(className: string, list: (callback: bigint) => unknown): bigint[] {
  listed = [];
  list(native(collect.address));
  const classOf = (window: bigint) => writtenText((buffer, length) => user32.GetClassNameW(window, buffer, length));
  return listed.filter((window) => takesInput(window) && classOf(window).toLowerCase() === className);
}

function controls(dialog: bigint, className: string): bigint[] {
  return windowsOfClass(className, (callback) => user32.EnumChildWindows(dialog, callback, 0n));
}

function captionOf(window: bigint): string {
  return window === 0n
    ? ""
    : writtenText((to, room) => user32.sendWithText(window, Message.GET_TEXT, BigInt(room), to));
}

/** As typing does, since the file dialogs do not notice text that is merely set. */
function typeOver(field: bigint, text: string): void {
  user32.SendMessageW(field, Message.SELECT, 0n, -1n);
  user32.sendWithText(field, Message.REPLACE, 0n, wide(text));
}

/** A native dialog on the screen. */
export class DialogWindow {
  readonly #window: bigint;

  private constructor(window: bigint) {
    this.#window = window;
  }

  /** The dialog of a thread that takes input. With two open, that is the inner one, such as "overwrite?". */
  static of(thread: number): DialogWindow | undefined {
    const [found] = windowsOfClass(DIALOG_CLASS, (callback) => user32.EnumThreadWindows(thread, callback, 0n));
    return found === undefined ? undefined : new DialogWindow(found);
  }

  /** Whether it is still there, and no other has opened over it. */
  get takesInput(): boolean {
    return takesInput(this.#window);
  }

  /** Its title. */
  get title(): string {
    return captionOf(this.#window);
  }

  set title(title: string) {
    user32.sendWithText(this.#window, Message.SET_TEXT, 0n, wide(title));
  }

  /** The text of a message box. */
  get message(): string {
    return captionOf(user32.GetDlgItem(this.#window, MESSAGE_ID));
  }

  /** The id of the button with a label, in any case. Tk's names also do, whatever language Windows speaks. */
  findButton(label: string): number | undefined {
    const wanted = label.toLowerCase();
    const buttons = controls(this.#window, "button");
    const labelled = buttons.find((button) => captionOf(button).replace("&", "").toLowerCase() === wanted);
    if (labelled !== undefined) return user32.GetDlgCtrlID(labelled);
    const ids = buttons.map((button) => user32.GetDlgCtrlID(button));
    // A box's only button has the id of Cancel, so that Escape presses it.
    if (wanted === "ok" && ids.length === 1) return ids[0];
    const id = BUTTON_IDS[/^(open|save)$/.test(wanted) ? "ok" : wanted as keyof typeof BUTTON_IDS];
    return ids.includes(id) ? id : undefined;
  }

  /** Presses the button with an id. The dialog acts on it in its own time. */
  press(id: number): void {
    user32.PostMessageW(this.#window, Message.COMMAND, BigInt(id), user32.GetDlgItem(this.#window, id));
  }

  /** Closes it without choosing. A box that has no Cancel ignores its close button, and gets its cautious answer. */
  cancel(): void {
    const id = [BUTTON_IDS.cancel, BUTTON_IDS.no, BUTTON_IDS.abort]
      .find((id) => takesInput(user32.GetDlgItem(this.#window, id)));
    if (id === undefined) user32.PostMessageW(this.#window, Message.CLOSE, 0n, 0n);
    else this.press(id);
  }

  /** Types over its first field. Returns whether it has one. */
  fillIn(text: string): boolean {
    const [field] = controls(this.#window, "edit");
    if (field !== undefined) typeOver(field, text);
    return field !== undefined;
  }

  /** Types red, green and blue, from 0 to 255, into the colour dialog. */
  fillInColor(parts: readonly number[]): void {
    COLOR_IDS.forEach((id, i) => typeOver(user32.GetDlgItem(this.#window, id), String(parts[i])));
  }
}
