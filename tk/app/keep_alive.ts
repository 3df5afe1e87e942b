/** Keeps the process alive while one of an application's windows is shown, whoever showed it. */

import {
  afterEachDrain,
  defineCommand,
  forgetLostFocus,
  hold,
  type RawInterp,
  watchWindow,
} from "../../ffi/internal.ts";

/**
 * Checks after each drain of the event loop, which follows every change, until the interpreter closes. Returns the
 * paths of the toplevel windows, oldest first, and keeps them current.
 */
export function keepAliveWhileShown(interp: RawInterp): ReadonlySet<string> {
  const toplevels = new Set<string>();
  let letGo: (() => void) | undefined;

  function add(path: string): void {
    watchWindow(interp, path, {
      destroyed: () => void toplevels.delete(path),
      focusLeft: () => forgetLostFocus(interp, path),
    });
    toplevels.add(path);
  }
  add(".");

  // An execution trace gets the command, its status and its result, which is the new window's path.
  defineCommand(interp, "::denotk::toplevelMade", (words) => {
    const path = words.at(2, "string");
    if (words.at(1, "string") === "0" && !toplevels.has(path)) add(path);
  });
  for (const command of ["::toplevel", "::tk::toplevel"]) {
    interp.invoke("::trace", ["add", "execution", command, "leave", "::denotk::toplevelMade"], "none");
  }

  function isShown(path: string): boolean {
    try {
      return interp.invoke("::wm", ["state", path], "string") !== "withdrawn";
    } catch {
      // `wm forget` has made it a plain frame.
      return false;
    }
  }

  function update(shown: boolean): void {
    if (shown) return void (letGo ??= hold());
    letGo?.();
    letGo = undefined;
  }

  const stop = afterEachDrain(() => update(toplevels.values().some(isShown)));
  interp.onClose(() => {
    stop();
    update(false);
  });
  return toplevels;
}
