/** A flat, modern look for all of Tk, in a light and a dark mode. */

import { TclError } from "../../ffi/errors.ts";
import { checkOptions, checkString, describe } from "../../ffi/values.ts";
import { type Application, application } from "../app.ts";
import { applyDefaults } from "./classic.ts";
import { chooseFonts, scaleOf } from "./fonts.ts";
import { colorOf, DEFAULT_ACCENT, paletteOf } from "./palette.ts";
import { applyStyles } from "./ttk.ts";

/** Options of {@linkcode theme}. */
export interface ThemeOptions {
  /**
   * The colour of default buttons, marks, focus rings and selections, in any form that Tk knows. It is made lighter or
   * darker where text on it could not be read otherwise. Blue by default.
   */
  accent?: string;
}

const MODES = ["light", "dark", "system"];

const themed = new WeakSet<Application>();

function resolveColor(app: Application, color: string): string {
  try {
    return colorOf(app.ask({ list: "number" }, "::winfo", "rgb", ".", color).map((channel) => channel >> 8));
  } catch (cause) {
    if (!(cause instanceof TclError)) throw cause;
    throw new TypeError(
      `Cannot set the theme: the accent is ${describe(color)}, and must be a colour such as "#3566e0" or "teal"`,
      { cause },
    );
  }
}

/**
 * Gives every widget, menu and dialog a modern look: those that exist, and those made later. Call it again to switch.
 * Colours that the program set itself are kept. `"system"` follows the desktop, and is light where that has no say.
 *
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * tk.theme("system", { accent: "teal" });
 * tk.main([tk.ttk.button("Save", { style: "Accent.TButton" })]).show();
 * ```
 */
export function theme(mode: "light" | "dark" | "system", options: ThemeOptions = {}): void {
  if (!MODES.includes(mode)) {
    throw new TypeError(`Cannot set the theme: the mode is ${describe(mode)}, and must be "light", "dark" or "system"`);
  }
  checkOptions(options, ["accent"], "set the theme");
  const { accent = DEFAULT_ACCENT } = options;
  checkString(accent, "set the theme", "the accent");
  const app = application();
  const colors = paletteOf(mode === "dark", resolveColor(app, accent));
  if (!themed.has(app)) {
    themed.add(app);
    app.run("::namespace", "eval", "::denotk::theme", "");
    chooseFonts(app);
  }
  const scale = scaleOf(app);
  applyStyles(app, colors, scale);
  applyDefaults(app, colors, scale);
}
