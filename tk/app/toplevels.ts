/** Knows the toplevel windows of an application, whoever made them. */

import { defineCommand, forgetLostFocus, type RawInterp, watchWindow } from "../../ffi/internal.ts";
import { restorePlace } from "./restarts.ts";

/** The paths of the toplevel windows, oldest first. The set stays current until the interpreter closes. */
export function trackToplevels(interp: RawInterp): ReadonlySet<string> {
  const toplevels = new Set<string>();

  function add(path: string): void {
    watchWindow(interp, path, {
      destroyed: () => void toplevels.delete(path),
      focusLeft: () => forgetLostFocus(interp, path),
    });
    toplevels.add(path);
    restorePlace(interp, path);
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
  return toplevels;
}
