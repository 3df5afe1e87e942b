/** What this folder needs of the application, which lies above it. */

import type { Runner } from "../command/runner.ts";

/** A running Tk, as the desktop sees it. */
export interface DesktopApp extends Runner {
  /** The paths of all its toplevel windows. */
  readonly toplevels: ReadonlySet<string>;
  /** Whether it is Tk 9. */
  readonly tk9: boolean;
  /** `"x11"`, `"aqua"` or `"win32"`. */
  readonly windowingSystem: string;
}

/** Whether a window exists, and is on the screen with all its ancestors. */
export function isViewable(app: Runner, path: string): boolean {
  return app.windows.exists(path) && app.ask("boolean", "::winfo", "viewable", path);
}

/** Whether a window is `ancestor`, or under it. */
export function isInside(path: string, ancestor: string): boolean {
  return ancestor === "." || `${path}.`.startsWith(`${ancestor}.`);
}

/** Tk's class of a window, such as `"TButton"`. */
export function classOf(app: Runner, path: string): string {
  return app.ask("string", "::winfo", "class", path);
}

/** The toplevel or menu that a window is in. */
export function toplevelOf(app: Runner, path: string): string {
  return app.ask("string", "::winfo", "toplevel", path);
}

/** Where a window is on the screen. */
export function boxOf(app: Runner, path: string): { x: number; y: number; width: number; height: number } {
  const ask = (what: string) => app.ask("number", "::winfo", what, path);
  return { x: ask("rootx"), y: ask("rooty"), width: ask("width"), height: ask("height") };
}

/** Whether the user can change the text of an entry or a text. */
export function isEditable(app: Runner, path: string): boolean {
  const isThemed = /^T[A-Z]/.test(classOf(app, path));
  if (isThemed) return app.ask("boolean", path, "instate", "!disabled !readonly");
  return app.ask("string", path, "cget", "-state") === "normal";
}

/** The classes of Tk's own modal dialogs. */
export const DIALOG_CLASS = /^(Dialog|ErrorDialog|TkFDialog|TkMotifFDialog|TkChooseDir|TkColorDialog)$/;
