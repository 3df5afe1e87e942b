/**
 * Converts text that passes between Tk and other programs on X11. Tk hands it over as it is, but they use UTF-8, and
 * Tcl's own form differs for NUL, for half a surrogate pair and, on 8.6, for an emoji.
 */

import { defineCommand, serveSelections, type Words } from "../../ffi/internal.ts";
import type { DesktopApp } from "./desktop_app.ts";

/** Tk 8.6 keeps the four bytes of a pasted emoji, and `string toupper` then crashes on that text. */
const MEND_PASTED = `
interp hide {} selection
proc ::selection {args} {
    encoding convertfrom utf-8 [encoding convertto utf-8 [interp invokehidden {} selection {*}$args]]
}`;

const CATCH_TITLES = `
interp hide {} wm
proc ::wm {args} {
    if {[lindex $args 0] in {title iconname} && [llength $args] in {2 3}} {return [::denotk::title {*}$args]}
    interp invokehidden {} wm {*}$args
}`;

/** The encoding `identity` of Tcl 8.6 makes a string of any bytes. */
const SET_BYTES = ["what path bytes", "interp invokehidden {} wm $what $path [encoding convertfrom identity $bytes]"];

const SURROGATE = /[\ud800-\udfff]/;

/** Text that can be UTF-8 and a C string. */
const printable = (text: string) => text.toWellFormed().replaceAll("\0", "\ufffd");

/** The title that a window was given, where the desktop has been shown another. */
class TrueTitle {
  constructor(readonly text: string) {}
  free(): void {}
}

/** Stands in for `wm title` and `wm iconname`. */
function title(app: DesktopApp, words: Words): string {
  const [what, path, given] = words.from(0, "string");
  const wm = (...rest: string[]) => app.ask("string", "::interp", "invokehidden", "", "wm", what, path, ...rest);
  const key = `true ${what}`;
  if (given === undefined) {
    const shown = wm();
    return (app.windows.find(path)?.get(key) as TrueTitle | undefined)?.text ?? shown;
  }
  const shown = printable(given);
  if (app.tk9 || !SURROGATE.test(shown)) wm(shown);
  else app.run("::apply", SET_BYTES, what, path, new TextEncoder().encode(shown));
  if (shown !== given) app.windows.get(path).set(key, new TrueTitle(given));
  else app.windows.find(path)?.set(key, undefined);
  return "";
}

/** Puts titles, the clipboard and the selection in the form that each side expects. */
export function mendOutsideText(app: DesktopApp): void {
  defineCommand(app.interp, "::denotk::title", (words) => title(app, words));
  app.interp.evaluate(app.tk9 ? CATCH_TITLES : CATCH_TITLES + MEND_PASTED, "none");
  serveSelections(app.interp, (selection) => {
    const text = app.ask("string", "::selection", "get", "-selection", selection, "-type", "UTF8_STRING");
    return SURROGATE.test(text) || text.includes("\0") ? text : undefined;
  });
}
