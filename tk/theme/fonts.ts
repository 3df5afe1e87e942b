/** Chooses the theme's fonts, and learns the scale from them. */

import type { Application } from "../app/application.ts";

/** The named font of `Title.TLabel`. */
export const TITLE_FONT = "DenotkTitleFont";

/** Typefaces made for screens, best first. With none of them, the system's sans-serif stays. */
const FAMILIES = [
  "Inter",
  "Inter Variable",
  "Adwaita Sans",
  "Noto Sans",
  "Cantarell",
  "Ubuntu Sans",
  "Ubuntu",
  "Roboto",
];

/** Only X11 needs this, and only for fonts that are still Tk's own. Some builds give those in pixels. */
const CHOOSE = [
  "preferred",
  `
    set installed [font families]
    set family sans-serif
    foreach name $preferred {
      if {$name in $installed} {set family $name; break}
    }
    foreach {font points} {
      TkDefaultFont 10 TkTextFont 10 TkMenuFont 10 TkIconFont 10 TkHeadingFont 10 TkCaptionFont 11
      TkSmallCaptionFont 9 TkTooltipFont 9 TkFixedFont 10
    } {
      set current [font configure $font]
      if {[dict get $current -family] ni {sans-serif monospace}} continue
      if {$font ne "TkFixedFont"} {dict set current -family $family}
      if {[dict get $current -size] in {-10 -12 -14}} {dict set current -size $points}
      font configure $font {*}$current
    }
`,
];

/** Sets up the fonts. Call it once for an application. */
export function chooseFonts(app: Application): void {
  if (app.windowingSystem === "x11") app.run("::apply", CHOOSE, FAMILIES);
  const family = app.ask("string", "::font", "configure", "TkDefaultFont", "-family");
  const size = app.ask("number", "::font", "configure", "TkDefaultFont", "-size");
  app.run("::font", "create", TITLE_FONT, "-family", family, "-size", Math.round(size * 1.6), "-weight", "bold");
}

/**
 * How many pixels the theme draws for each of its units, in quarters from 1 to 4. It follows the width of an em space,
 * since on X11 the desktop scales text through `Xft.dpi`, of which Tk 8.6's `tk scaling` knows nothing.
 */
export function scaleOf(app: Application): number {
  const em = app.ask("number", "::font", "measure", "TkDefaultFont", "\u2003");
  const usual = app.windowingSystem === "win32" ? 12 : 40 / 3;
  return Math.min(4, Math.max(1, Math.round(em / usual * 4) / 4));
}
