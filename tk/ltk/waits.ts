/** The functions that wait, and so give promises. */

import type { TclType } from "../../ffi/internal.ts";
import { runDialog } from "../dialogs/queue.ts";
import { checkNoCallback, optionName, splitArguments, wordsOf } from "./call.ts";
import { endedError, hasEnded, openApplication, useApplication } from "./lifetime.ts";

/** Runs a command that waits. It rejects if the application ends first, which is no fault if nobody awaits it. */
export function waitInTcl(action: string, words: readonly unknown[]): Promise<void> {
  if (hasEnded()) return Promise.reject(endedError(action));
  const app = openApplication();
  const done: Promise<void> = app.wait("string", words).then(() => {}, (error) => {
    if (!app.ended) throw error;
    done.catch(() => {});
    throw endedError(`finish waiting in ${String(words[0]).slice(2)}`);
  });
  return done;
}

/** Resolves when the root window has been destroyed. */
export async function mainloop(): Promise<void> {
  if (!hasEnded()) await openApplication().root.ended();
}

/** Waits for a variable to be set, a window to be destroyed, or its visibility to change. */
export function tkwait(...args: unknown[]): Promise<void> {
  const action = "call tkwait";
  try {
    const { words } = splitArguments(args, action);
    // The end of the application destroys every window, which is what this waits for.
    if (words[0] !== "window" || words.length !== 2) return waitInTcl(action, ["::tkwait", ...words]);
    return useApplication(action).windows.get(String(words[1])).ended();
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Runs a dialog in its turn. It gives `undefined` if the dialog's window is destroyed. */
function ask(name: string, args: unknown[], type: TclType, needsPath = false): Promise<unknown> {
  const action = `call ${name}`;
  const { words, options: { signal, ...options } = {} } = splitArguments(args, action);
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new TypeError(`Cannot ${action}: "signal" must be an AbortSignal`);
  }
  const all = wordsOf({ words, options });
  checkNoCallback(all, action);
  // A last word to the user must not leave an empty root window behind, which would keep the process alive.
  if (!hasEnded()) openApplication();
  return runDialog((app) => [`::${name}`, ...needsPath ? [app.windows.freshPath(".")] : [], ...all], type, { signal });
}

function dialog(name: string): (...args: unknown[]) => Promise<unknown> {
  return async (...args) => await ask(name, args, "string") ?? "";
}

function allowsSeveral(words: unknown[]): boolean {
  const value = words.findLast((_, i) => i % 2 === 1 && optionName(words[i - 1]) === "multiple");
  return value !== undefined && /^(?:[1-9]\d*|true|yes|on)$/i.test(String(value));
}

/** The dialogs, by their names. One that is destroyed gives what Tk gives for a cancel. */
export const DIALOGS: Readonly<Record<string, (...args: unknown[]) => Promise<unknown>>> = {
  tk_chooseColor: dialog("tk_chooseColor"),
  tk_chooseDirectory: dialog("tk_chooseDirectory"),
  tk_dialog: async (...args) => await ask("tk_dialog", args, "number", true) ?? -1,
  async tk_getOpenFile(...args) {
    const several = allowsSeveral(wordsOf(splitArguments(args, "call tk_getOpenFile")));
    return await ask("tk_getOpenFile", args, several ? { list: "string" } : "string") ?? (several ? [] : "");
  },
  tk_getSaveFile: dialog("tk_getSaveFile"),
  tk_messageBox: dialog("tk_messageBox"),
};
