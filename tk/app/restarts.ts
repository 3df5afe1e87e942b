/** What the windows do when `deno run --watch` starts the program again. */

import { afterEachDrain, type RawInterp, watchedRun } from "../../ffi/internal.ts";

const FATAL_EVENTS = ["error", "unhandledrejection"];

/** Puts a new toplevel where the one at its path stood in the run before. The program can still put it elsewhere. */
export function restorePlace(interp: RawInterp, path: string): void {
  const place = watchedRun?.read(`place ${path}`);
  if (place !== undefined) interp.invoke("::wm", ["geometry", path, place], "none");
}

/** Notes where the windows stand, and takes them off the screen when an uncaught error ends the run. */
export function prepareForRestart(interp: RawInterp, toplevels: ReadonlySet<string>): void {
  const run = watchedRun;
  if (run === undefined) return;
  function ask(command: string, ...words: string[]): string {
    try {
      return interp.invoke(command, words, "string") as string;
    } catch {
      // The window has gone, or `wm forget` has made it a plain frame.
      return "";
    }
  }
  const wm = (...words: string[]) => ask("::wm", ...words);
  const shown = () => [...toplevels].filter((path) => wm("state", path) === "normal");

  const stopNoting = afterEachDrain(() => {
    for (const path of shown()) {
      if (ask("::winfo", "ismapped", path) === "1") {
        run.note(`place ${path}`, wm("geometry", path).replace(/^\d+x\d+/, ""));
      }
    }
  });

  // Deno will run nothing more, and the windows would stand frozen until the next save.
  function hide(event: Event): void {
    if (event.defaultPrevented) return;
    const hidden = shown();
    for (const path of hidden) wm("withdraw", path);
    // This runs only if a later listener has dealt with the error.
    setTimeout(() => hidden.forEach((path) => wm("state", path, "normal")));
  }
  for (const event of FATAL_EVENTS) addEventListener(event, hide);
  interp.onClose(() => {
    stopNoting();
    for (const event of FATAL_EVENTS) removeEventListener(event, hide);
  });
}
