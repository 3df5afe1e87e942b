/** Answers Tk's dialogs, and presses the close button of any window. */

import { checkOptions, checkString } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { dialogWindows } from "../dialogs/queue.ts";
import { classOf, isViewable, shownTextOf, subtree, toplevelOf } from "./inspect.ts";
import { press, type } from "./keyboard.ts";
import { nativeAnswer } from "./native_answers.ts";
import { click } from "./pointer.ts";
import {
  checkShown,
  currentApplication,
  dispatch,
  locate,
  poll,
  settle,
  stepRefusal,
  type WaitOptions,
  type WidgetOrPath,
} from "./session.ts";

/** Options of {@linkcode answerDialog}. */
export interface AnswerOptions extends WaitOptions {
  /** What to type into the dialog's field first: a file's name or path, a folder, or a colour. */
  text?: string;
}

/** What a dialog said. */
export interface DialogContent {
  /** Its title. */
  readonly title: string;
  /** Its message. Empty for the dialogs that choose something. */
  readonly message: string;
  /** The smaller text under a message box's message. */
  readonly detail: string;
}

function partsOf(app: Application, dialog: string, className: RegExp): string[] {
  return subtree(app, dialog)
    .filter((path) => className.test(classOf(app, path)) && toplevelOf(app, path) === dialog && isViewable(app, path));
}

/** The innermost dialog on the screen, if it has the button. */
function readyDialog(label: string | null): { app: Application; dialog: string; button?: string } | undefined {
  const app = currentApplication();
  const dialog = app && dialogWindows(app).findLast((path) => isViewable(app, path));
  if (app === undefined || dialog === undefined) return undefined;
  if (label === null) return { app, dialog };
  const buttons = partsOf(app, dialog, /^T?Button$/);
  const button = buttons.find((path) => shownTextOf(app, path) === label) ??
    buttons.find((path) => shownTextOf(app, path)?.toLowerCase() === label.toLowerCase());
  return button === undefined ? undefined : { app, dialog, button };
}

async function fillIn(app: Application, dialog: string, text: string): Promise<void> {
  // The colour dialog's last field is the whole colour, which it reads on Return.
  const field = partsOf(app, dialog, /^T?Entry$/).at(-1);
  if (field === undefined) throw stepRefusal(app, "type into", dialog, "it has no field");
  await type(field, text, { replace: true });
  if (classOf(app, dialog) === "TkColorDialog") await press(field, "Return");
}

/**
 * Waits for one of Tk's dialogs that has a button with this label, in any case, and clicks it. `null` is the window's
 * close button. Resolves to what the dialog said.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { answerDialog } from "@denotk/tcltk/testing";
 *
 * using _win = tk.main([]).show();
 * const answer = tk.messageBox("Quit", "Are you sure?", "yesno");
 * await answerDialog("No");
 * console.log(await answer);
 * ```
 */
export async function answerDialog(button: string | null, options: AnswerOptions = {}): Promise<DialogContent> {
  if (button !== null) checkString(button, "answer the dialog", "the button's label");
  checkOptions(options, ["text", "timeout"], "answer the dialog");
  const wanted = button === null ? "a dialog" : `a dialog with a button "${button}"`;
  // Windows can take seconds to open its file dialog.
  const { timeout = Deno.build.os === "windows" ? 30_000 : undefined } = options;
  const ready = await poll(() => nativeAnswer(button) ?? readyDialog(button), wanted, timeout);
  if (typeof ready === "function") return await ready(options.text);
  const { app, dialog, button: path } = ready;
  const read = (part: string) => app.windows.exists(part) && shownTextOf(app, part) || "";
  const content = { title: read(dialog), message: read(`${dialog}.msg`), detail: read(`${dialog}.dtl`) };
  const typesFolder = options.text !== undefined && classOf(app, dialog) === "TkChooseDir";
  if (options.text !== undefined) await fillIn(app, dialog, options.text);
  if (path === undefined) await closeWindow(dialog);
  else await click(path);
  // The first click only goes into a folder that was typed.
  if (typesFolder && path !== undefined && readyDialog(button)?.button === path) await click(path);
  return content;
}

/**
 * Does what a window manager does for a window's close button, which a bare Xvfb does not have.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { closeWindow } from "@denotk/tcltk/testing";
 *
 * const win = tk.main([]).show();
 * await closeWindow(win);
 * console.log(win.destroyed);
 * ```
 */
export async function closeWindow(window: WidgetOrPath): Promise<void> {
  await settle();
  const [app, path] = locate(window, "close");
  if (toplevelOf(app, path) !== path) throw stepRefusal(app, "close", path, "it is no window");
  checkShown(app, "close", path);
  const script = app.ask("string", "::wm", "protocol", path, "WM_DELETE_WINDOW");
  if (script === "") dispatch(app, "::destroy", path);
  else dispatch(app, "::uplevel", "#0", script);
  await settle();
}
