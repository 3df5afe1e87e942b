/** The desktop's clipboard, as text. */

import { checkString, TclError } from "../../ffi/internal.ts";
import { application } from "../app/application.ts";
import type { Clipboard } from "./types/objects.ts";

function get(): string | null {
  const app = application();
  // X11's plain type is Latin-1, which is all that some older programs offer.
  for (const type of app.windowingSystem === "x11" ? ["UTF8_STRING", "STRING"] : ["STRING"]) {
    try {
      // `clipboard get` garbles the character at every 4,000th byte of what this application has put there.
      return app.ask("string", "::selection", "get", "-selection", "CLIPBOARD", "-type", type);
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
    }
  }
  return null;
}

function put(text: string, replace: boolean): void {
  checkString(text, "copy to the clipboard", "the text");
  const app = application();
  if (replace) app.run("::clipboard", "clear");
  app.run("::clipboard", "append", "--", text);
}

/** The desktop's clipboard. */
export const clipboard: Clipboard = Object.freeze({
  get,
  set: (text: string) => put(text, true),
  append: (text: string) => put(text, false),
  clear: () => application().run("::clipboard", "clear"),
});
