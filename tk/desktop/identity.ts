/** Tells the desktop whose windows these are, so that it groups them, finds their icon, and can end a hung program. */

import { builtIdentity } from "./built_identity.ts";
import { beforeEvents, identifyWindow, XEventType } from "../../ffi/internal.ts";
import { classOf, type DesktopApp, DIALOG_CLASS } from "./desktop_app.ts";

/** A window that has been identified owns this. */
const IDENTIFIED = { free() {} };

/** A URL without its query and its escapes. The class `URL` would cost a millisecond to load. */
function unescaped(url: string): string {
  try {
    return url.startsWith("data:") ? "" : decodeURIComponent(url.replace(/[?#].*/, ""));
  } catch {
    return "";
  }
}

/** The main module's name, or its folder's where that says nothing. A compiled program has that of its file. */
export function programName(): string {
  // A Worker has no main module.
  const path = Deno.build.standalone ? Deno.execPath() : unescaped(Deno.mainModule ?? "");
  const [file, folder] = path.split("/").reverse();
  const name = file.replace(/\.[cm]?[jt]sx?$/, "");
  return (/^(main|mod|index)$/.test(name) ? folder : name)?.replace(/^\$.*/, "") || "denotk";
}

/** Sets a toplevel's class and process id, once. Tk writes its own class when it first lays the window out. */
export function identify(app: DesktopApp, path: string): void {
  if (app.windowingSystem !== "x11") return;
  const window = app.windows.get(path);
  if (window.get(IDENTIFIED) !== undefined) return;
  window.add(IDENTIFIED);
  // Only the desktop is told. To Tk, a main window of the class Button would be a button.
  const kind = classOf(app, path);
  const name = path === "." || kind === "Toplevel" || DIALOG_CLASS.test(kind)
    ? builtIdentity()?.id ?? programName()
    : undefined;
  identifyWindow(app.interp, path, name === undefined ? name : [name, name.replace(/^./u, (c) => c.toUpperCase())]);
}

/** Identifies the windows that scripts show, as soon as a window manager puts its frame round them. */
export function identifyScriptsWindows(app: DesktopApp): void {
  beforeEvents(app.interp, [XEventType.REPARENT], () => {
    for (const path of app.toplevels) {
      if (app.windows.find(path)?.get(IDENTIFIED) !== undefined) continue;
      if (app.ask("boolean", "::winfo", "ismapped", path)) identify(app, path);
    }
  });
}
