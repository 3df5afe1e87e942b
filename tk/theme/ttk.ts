/** Installs the theme for themed widgets, and recolours it. */

import { putPixels } from "../../ffi/photo.ts";
import type { Application } from "../app.ts";
import { elementsOf } from "./elements.ts";
import type { Palette } from "./palette.ts";
import type { Picture } from "./picture.ts";
import { layouts, stylesOf } from "./styles.ts";

/** Sets `style verb option value` rows, but for those that the program has changed since this last set them. */
const SET_STYLES = [
  "theme rows",
  `
    foreach {style verb option value} $rows {
      upvar 0 ::denotk::theme::given($theme,$style,$verb,$option) given
      if {[info exists given] && $given ne [ttk::style $verb $style $option]} continue
      ttk::style $verb $style $option $value
      set given $value
    }
`,
];

/** Switches themes, and brings along the program's own styles, such as `Danger.TLabel`, which belong to the old one. */
const SWITCH = [
  "theme ours",
  `
    if {[catch {ttk::style theme styles} styles]} {set styles {}}
    for {set windows .; set i 0} {$i < [llength $windows]} {incr i} {
      set window [lindex $windows $i]
      lappend windows {*}[winfo children $window]
      if {![catch {$window cget -style} style]} {lappend styles $style}
    }
    set commands {}
    foreach style [lsort -unique $styles] {
      if {![string match ?*.?* $style] || $style in $ours} continue
      foreach verb {configure map} {
        set settings [ttk::style $verb $style]
        if {[llength $settings]} {lappend commands [list ttk::style $verb $style {*}$settings]}
      }
    }
    ttk::setTheme $theme
    foreach command $commands {{*}$command}
`,
];

/** Makes a photo show a picture. It is created if `fresh`, and must be of the picture's size otherwise. */
export function showPicture(app: Application, name: string, picture: Picture, fresh: boolean): void {
  const { width, height, pixels } = picture;
  if (fresh) app.run("::image", "create", "photo", name, "-width", width, "-height", height);
  putPixels(app.interp, name, new Uint8Array(pixels.buffer), { x: 0, y: 0, width, height });
}

/**
 * Tk can delete neither a theme nor an element, so there is one theme for each scale, whose pictures are painted over.
 * That also keeps a program's styles through a change of mode.
 */
export function applyStyles(app: Application, colors: Palette, scale: number): void {
  const theme = scale === 1 ? "denotk" : `denotk${scale * 100}`;
  const style = (...words: unknown[]): void => app.run("::ttk::style", ...words);
  const fresh = !app.ask({ list: "string" }, "::ttk::style", "theme", "names").includes(theme);
  const styles = stylesOf(colors, scale);
  if (fresh) style("theme", "create", theme, "-parent", "default");
  if (app.ask("string", "::ttk::style", "theme", "use") !== theme) {
    app.run("::apply", SWITCH, theme, Object.keys(styles));
  }

  const photos = new Map<Picture, string>();
  function photoOf(picture: Picture): string {
    let name = photos.get(picture);
    if (name === undefined) {
      photos.set(picture, name = `::denotk::theme::${theme}_${photos.size}`);
      showPicture(app, name, picture, fresh);
    }
    return name;
  }
  for (const { name, states, options } of elementsOf(colors, scale)) {
    const { "": rest, ...others } = states;
    const images = [photoOf(rest), ...Object.entries(others).flatMap(([state, picture]) => [state, photoOf(picture)])];
    if (fresh) style("element", "create", name, "image", images, ...options);
  }
  if (fresh) { for (const [name, layout] of Object.entries(layouts())) style("layout", name, layout); }

  const rows: unknown[] = [];
  for (const [name, settings] of Object.entries(styles)) {
    for (const [option, value] of Object.entries(settings)) {
      const { "": rest, ...others } = typeof value === "object" && !Array.isArray(value) ? value : { "": value };
      const map = Object.entries(others).flat();
      rows.push(name, "configure", `-${option}`, rest);
      if (map.length > 0) rows.push(name, "map", `-${option}`, map);
    }
  }
  app.run("::apply", SET_STYLES, theme, rows);
}
