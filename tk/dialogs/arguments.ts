/** The two ways to call a dialog: with options, or with the first few by position. */

import { checkOptions, describe, isPlainObject } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { optionWord } from "../command/options.ts";

/** What every dialog takes. */
export interface CommonDialogOptions {
  /** The title of its window. */
  title?: string;
  /** The widget over whose window it opens. By default, the innermost modal window, or else the main window. */
  parent?: { readonly path: string };
  /** Aborting closes the dialog, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Joins the strings at the start of `args` with an options object after them. `names` says what that many strings
 * stand for, and `known` lists the dialog's own options.
 */
export function readArguments<T extends CommonDialogOptions>(
  dialog: string,
  args: readonly unknown[],
  names: (count: number) => readonly string[],
  known: readonly string[],
): T {
  const action = `open ${dialog}`;
  const positional = [...args];
  while (positional.length > 0 && positional.at(-1) === undefined) positional.pop();
  const options = isPlainObject(positional.at(-1)) ? { ...positional.pop() as Record<string, unknown> } : {};
  checkOptions(options, [...known, "title", "parent", "signal"], action);
  const meanings = names(positional.length);
  positional.forEach((value, i) => {
    if (i >= meanings.length) throw new TypeError(`Cannot ${action}: it takes at most ${meanings.length} strings`);
    if (value === undefined) return;
    if (typeof value !== "string") {
      throw new TypeError(`Cannot ${action}: "${meanings[i]}" must be a string, not ${describe(value)}`);
    }
    options[meanings[i]] = value;
  });
  return options as unknown as T;
}

/** The path of a dialog's parent. If that is gone by the dialog's turn, the root. */
export function dialogParentPath(parent: CommonDialogOptions["parent"]): (app: Application) => string {
  const path = parent === undefined ? "." : parent?.path;
  if (typeof path !== "string") {
    throw new TypeError(`Cannot open the dialog: "parent" must be a widget, not ${describe(parent)}`);
  }
  return (app) => app.windows.exists(path) ? app.ask("string", "::winfo", "toplevel", path) : ".";
}

/** The words of a dialog command that takes `-name value` pairs. */
export function commandWords(
  command: string,
  { parent, signal: _, ...options }: CommonDialogOptions,
): (app: Application) => unknown[] {
  const pairs = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : [optionWord(name), value]
  );
  const path = dialogParentPath(parent);
  return (app) => [command, ...pairs, "-parent", path(app)];
}
