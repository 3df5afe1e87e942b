/** A flat, modern look for all of Tk, in a light and a dark mode. */

import { checkOptions, checkString, describe, TclError } from "../../ffi/internal.ts";
import { type Application, application } from "../app/application.ts";
import { darkenTitleBars } from "../platform/title_bars.ts";
import { applyDefaults, prepareDefaults, resolveColor } from "./classic.ts";
import { Desktop } from "./desktop.ts";
import { Dialogs } from "./dialogs.ts";
import { ThemeElements } from "./elements/mod.ts";
import { prepareExtensions, recolorExtensions } from "./extensions.ts";
import { chooseFonts, scaleOf } from "./fonts.ts";
import { colorMenuTrim, prepareMenuTrim } from "./menus.ts";
import { DEFAULT_ACCENT, type Palette, paletteOf } from "./palette.ts";
import { stylesOf } from "./styles.ts";
import { applyStyles, installTheme, inUse } from "./ttk.ts";

/** Options of {@linkcode theme}. */
export interface ThemeOptions {
  /**
   * The colour of default buttons, marks, focus rings and selections, in any form that Tk knows. It is made lighter or
   * darker where text on it could not be read otherwise. Blue by default.
   */
  accent?: string;
}

const MODES = ["light", "dark", "system"];

/** The theme of one application. */
class Look {
  readonly #app: Application;
  readonly #scale: number;
  readonly #dialogs: Dialogs;
  #elements: ThemeElements | undefined;
  #desktop: Desktop | undefined;
  #colors: Palette | undefined;
  #accent = DEFAULT_ACCENT;

  constructor(app: Application) {
    this.#app = app;
    app.run("::namespace", "eval", "::denotk::theme", "");
    chooseFonts(app);
    this.#scale = scaleOf(app);
    this.#dialogs = new Dialogs(app, this.#scale);
    prepareDefaults(app);
    prepareMenuTrim(app);
    prepareExtensions(app);
  }

  choose(mode: string, accent: string): void {
    this.#accent = accent;
    if (mode === "system") {
      this.#desktop ??= new Desktop(this.#app, () => {
        if (inUse(this.#app)) this.#apply(this.#desktop!.dark);
      });
    } else {
      this.#desktop?.stop();
      this.#desktop = undefined;
    }
    this.#apply(this.#desktop?.dark ?? mode === "dark");
  }

  #apply(dark: boolean): void {
    const colors = paletteOf(dark, this.#accent);
    const styles = stylesOf(colors, this.#scale, this.#app.tk9);
    if (this.#elements === undefined) installTheme(this.#app, styles);
    applyStyles(this.#app, styles);
    this.#elements?.recolor(colors);
    this.#elements ??= new ThemeElements(this.#app, colors, this.#scale);
    applyDefaults(this.#app, colors, this.#scale);
    recolorExtensions(this.#app, this.#colors, colors);
    this.#colors = colors;
    colorMenuTrim(this.#app, colors, this.#scale);
    this.#dialogs.recolor(colors);
    darkenTitleBars(this.#app, dark);
  }
}

const looks = new WeakMap<Application, Look>();

function resolveAccent(app: Application, color: string): string {
  try {
    return resolveColor(app, color);
  } catch (cause) {
    if (!(cause instanceof TclError)) throw cause;
    throw new TypeError(
      `Cannot set the theme: the accent is ${describe(color)}, and must be a colour such as "#3666e1" or "teal"`,
      { cause },
    );
  }
}

/**
 * Gives every widget, menu and dialog a modern look: those that exist, and those made later. Call it again to switch.
 * Colours that the program set itself are kept. `"system"` follows the desktop, and is light where that has no say.
 *
 * @example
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
  const resolved = options.accent === undefined ? accent : resolveAccent(app, accent);
  if (!looks.has(app)) looks.set(app, new Look(app));
  looks.get(app)!.choose(mode, resolved);
}
