/** The dialogs that ask a question. */

import { describe } from "../../ffi/internal.ts";
import { commandWords, type CommonDialogOptions, dialogParentPath, readArguments } from "./arguments.ts";
import { runDialog } from "./queue.ts";

/** The buttons of each type of message box. */
export interface MessageBoxButtons {
  /** OK. */
  ok: "ok";
  /** OK and Cancel. */
  okcancel: "ok" | "cancel";
  /** Yes and No. */
  yesno: "yes" | "no";
  /** Yes, No and Cancel. */
  yesnocancel: "yes" | "no" | "cancel";
  /** Retry and Cancel. */
  retrycancel: "retry" | "cancel";
  /** Abort, Retry and Ignore. */
  abortretryignore: "abort" | "retry" | "ignore";
}

/** Options of {@linkcode messageBox}. */
export interface MessageBoxOptions<T extends keyof MessageBoxButtons = keyof MessageBoxButtons>
  extends CommonDialogOptions {
  /** The message. */
  message?: string;
  /** More text, in a smaller font. */
  detail?: string;
  /** The icon. By default, `"info"`. */
  icon?: "info" | "question" | "warning" | "error";
  /** Which buttons it has. By default, `"ok"`. */
  type?: T;
  /** The button that Return presses. */
  default?: NoInfer<MessageBoxButtons[T]>;
}

/** What closing the box means, as in Tk. */
const CANCEL: MessageBoxButtons = {
  ok: "ok",
  okcancel: "cancel",
  yesno: "no",
  yesnocancel: "cancel",
  retrycancel: "cancel",
  abortretryignore: "abort",
};

/**
 * Shows a message, and resolves to the name of the button that was pressed. Closing it presses the cautious one.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const answer = await tk.messageBox({ message: "Delete the file?", type: "yesno", icon: "warning" });
 * console.log(answer === "yes" ? "deleted" : "kept");
 * ```
 */
export function messageBox<T extends keyof MessageBoxButtons = "ok">(
  options: MessageBoxOptions<T>,
): Promise<MessageBoxButtons[T]>;
/** Shows a message, and resolves to the name of the button that was pressed. */
export function messageBox<T extends keyof MessageBoxButtons = "ok">(
  message: string,
  options?: MessageBoxOptions<T>,
): Promise<MessageBoxButtons[T]>;
/** Shows a message under a title, and resolves to the name of the button that was pressed. */
export function messageBox<T extends keyof MessageBoxButtons = "ok">(
  title: string,
  message: string,
  options?: MessageBoxOptions<T>,
): Promise<MessageBoxButtons[T]>;
/** Shows a message with the buttons of `type`, and resolves to the name of the one that was pressed. */
export function messageBox<T extends keyof MessageBoxButtons>(
  title: string,
  message: string,
  type: T,
  options?: MessageBoxOptions<T>,
): Promise<MessageBoxButtons[T]>;
export async function messageBox(...args: unknown[]): Promise<string> {
  const names = (count: number) => count === 1 ? ["message"] : ["title", "message", "type"];
  const options = readArguments<MessageBoxOptions>("messageBox", args, names, [
    "message",
    "detail",
    "icon",
    "type",
    "default",
  ]);
  return await runDialog(commandWords("tk_messageBox", options), "string", options) ?? CANCEL[options.type ?? "ok"];
}

/** Options of {@linkcode dialog}. */
export interface DialogOptions extends CommonDialogOptions {
  /** The message. */
  text?: string;
  /** One of Tk's bitmaps, such as `"question"` or `"warning"`, to show beside it. */
  bitmap?: string;
  /** The labels of the buttons. By default, one "OK". */
  string?: readonly string[];
  /** The button that Return presses, by index or label, or `null` for none. By default, the first. */
  default?: number | string | null;
}

function defaultIndex(wanted: DialogOptions["default"], buttons: readonly string[]): number {
  if (wanted === undefined || wanted === null) return wanted === null ? -1 : 0;
  const index = typeof wanted === "number" ? wanted : buttons.indexOf(wanted);
  if (index in buttons) return index;
  throw new RangeError(
    `Cannot open dialog: the default is ${describe(wanted)}, which is none of its ${buttons.length} buttons`,
  );
}

/**
 * Shows a message with buttons of your own. Resolves to the index of the one pressed, or `null` if it was closed.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const choice = await tk.dialog({ text: "The file exists.", string: ["Replace", "Keep both", "Skip"] });
 * console.log(choice);
 * ```
 */
export function dialog(options: DialogOptions): Promise<number | null>;
/** Shows a message. Resolves to the index of the button pressed, or `null` if it was closed. */
export function dialog(text: string, options?: DialogOptions): Promise<number | null>;
/** Shows a message under a title, with a button for each further string. */
export function dialog(
  title: string,
  text: string,
  ...buttons: string[] | [...string[], DialogOptions]
): Promise<number | null>;
export async function dialog(...args: unknown[]): Promise<number | null> {
  const labels = args.slice(2).filter((arg) => typeof arg === "string");
  const rest = args.filter((arg, i) => i < 2 || typeof arg !== "string");
  const names = (count: number) => count === 1 ? ["text"] : ["title", "text"];
  const options = readArguments<DialogOptions>("dialog", rest, names, ["text", "bitmap", "string", "default"]);
  const buttons = labels.length > 0 ? labels : options.string ?? ["OK"];
  if (!Array.isArray(buttons) || buttons.length === 0) {
    throw new TypeError(`Cannot open dialog: "string" must be an array of one or more labels`);
  }
  const words = [options.title, options.text, options.bitmap, defaultIndex(options.default, buttons), ...buttons];
  const parent = dialogParentPath(options.parent);
  const index = await runDialog(
    (app) => ["tk_dialog", app.windows.freshPath(parent(app)), ...words],
    "number",
    options,
  );
  return index === undefined || index < 0 ? null : index;
}
