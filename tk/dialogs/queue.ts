/**
 * Runs Tk's dialogs one at a time, without stopping JavaScript. On X11 they are scripts that end in `vwait`, and they
 * share their variables and window names, so two at once would answer each other.
 */

import type { TclType, ValueOf } from "../../ffi/internal.ts";
import { type Application, application } from "../app/application.ts";
import { openingDialog } from "../desktop/standard_dialogs.ts";
import type { CommonDialogOptions } from "./arguments.ts";
import { mendChooserOf } from "./own_choosers.ts";

const DIALOG_CLASSES = ["Dialog", "TkFDialog", "TkMotifFDialog", "TkChooseDir", "TkColorDialog"];

/** The dialog windows that exist, outermost first. */
export function dialogWindows(app: Application): string[] {
  if (app.ended) return [];
  return [...app.toplevels].filter((path) =>
    app.windows.exists(path) && DIALOG_CLASSES.includes(app.ask("string", "::winfo", "class", path))
  );
}

function closeScript(app: Application, path: string): string {
  return app.ask("string", "::wm", "protocol", path, "WM_DELETE_WINDOW");
}

async function show(app: Application, words: unknown[], type: TclType, options: CommonDialogOptions): Promise<unknown> {
  const { signal, parent } = options;
  mendChooserOf(app, String(words[0]));
  const others = dialogWindows(app).filter((path) => app.ask("string", "::wm", "state", path) !== "withdrawn");
  const answer = openingDialog(parent !== undefined, () => app.wait(type, words));
  const own = dialogWindows(app).filter((path) => !others.includes(path));
  const open = () => dialogWindows(app).filter((path) => own.some((top) => `${path}.`.startsWith(`${top}.`)));
  // tk_dialog ignores its close button, and has no Escape.
  for (const path of own.filter((path) => closeScript(app, path).trim() === "")) {
    app.run("::wm", "protocol", path, "WM_DELETE_WINDOW", ["::destroy", path]);
    app.run("::bind", path, "<Escape>", "::destroy [winfo toplevel %W]");
  }
  // As its close button does, so that the dialog itself gives back the focus and the grab.
  const cancel = () => {
    for (const path of open().reverse()) app.run("::uplevel", "#0", closeScript(app, path));
  };
  signal?.addEventListener("abort", cancel, { once: true });
  if (signal?.aborted) cancel();
  try {
    return await answer;
  } catch (error) {
    // A dialog whose window is destroyed under it fails in its own clean-up. That is a cancel.
    if (app.ended || (own.length > 0 && open().length === 0)) return undefined;
    throw error;
  } finally {
    signal?.removeEventListener("abort", cancel);
    // Tk keeps its file dialogs, withdrawn.
    for (const path of open()) app.run("::destroy", path);
  }
}

/** Each lets a waiting dialog start. The first belongs to the one that is open. */
const turns: (() => void)[] = [];

function leaveQueue(turn: () => void): void {
  const index = turns.indexOf(turn);
  turns.splice(index, 1);
  if (index === 0) turns[0]?.();
}

/**
 * Runs a dialog's command when those asked for earlier have closed. Resolves to its result, or to `undefined` if its
 * window was destroyed or the application ended first. An abort closes it, and rejects with the signal's reason.
 * `instead` may ask in some other way first. The command is then run only if that gives `undefined`.
 */
export async function runDialog<const T extends TclType>(
  words: (app: Application) => unknown[],
  type: T,
  options: CommonDialogOptions = {},
  instead?: (app: Application) => Promise<ValueOf<T> | undefined> | undefined,
): Promise<ValueOf<T> | undefined> {
  const { signal } = options;
  signal?.throwIfAborted();
  const app = application();
  const { promise: started, resolve } = Promise.withResolvers<void>();
  const turn = () => resolve();
  signal?.addEventListener("abort", turn, { once: true });
  try {
    if (turns.push(turn) > 1) await started;
    signal?.throwIfAborted();
    const asked = app.ended ? undefined : instead?.(app);
    let result: unknown = asked && await asked;
    if (result === undefined && !app.ended && !signal?.aborted) result = await show(app, words(app), type, options);
    signal?.throwIfAborted();
    return result as ValueOf<T> | undefined;
  } finally {
    signal?.removeEventListener("abort", turn);
    leaveQueue(turn);
  }
}
