/** Installs the theme for themed widgets, and recolours it. */

import { putPixels } from "../../ffi/photo.ts";
import type { Application } from "../app.ts";
import { type Element, elementsOf } from "./elements.ts";
import type { Palette } from "./palette.ts";
import type { Picture } from "./picture.ts";
import { layouts, stylesOf } from "./styles.ts";

const THEME = "denotk";
const HOLDER = ".denotk_colors";

/** Sets `style verb option value` rows, but for those that the program has changed since this last set them. */
const SET_STYLES = [
  "rows",
  `
    foreach {style verb option value} $rows {
      upvar 0 ::denotk::theme::given($style,$verb,$option) given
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

/** Paints the elements' photos, and creates the elements if `fresh`. */
function paintElements(app: Application, elements: Element[], fresh: boolean): void {
  const photos = new Map<Picture, string>();
  function photoOf(picture: Picture): string {
    let name = photos.get(picture);
    if (name === undefined) {
      photos.set(picture, name = `::denotk::theme::photo${photos.size}`);
      showPicture(app, name, picture, fresh);
    }
    return name;
  }
  for (const { name, states, options } of elements) {
    const images = [photoOf(states[""])];
    for (const state in states) if (state !== "") images.push(state, photoOf(states[state]));
    if (fresh) app.run("::ttk::style", "element", "create", name, "image", images, ...options);
  }
}

/** Creates the theme and starts to use it. */
function install(app: Application, elements: Element[], styleNames: string[]): void {
  app.run("::ttk::style", "theme", "create", THEME, "-parent", "default");
  app.run("::apply", SWITCH, THEME, styleNames);
  // Tk asks the X server for white and for black at each photo's first use, unless something holds them already.
  app.run("::frame", HOLDER, "-background", "white", "-highlightcolor", "black");
  try {
    paintElements(app, elements, true);
  } finally {
    app.run("::bindtags", HOLDER, HOLDER);
    app.run("::destroy", HOLDER);
  }
  for (const [name, layout] of Object.entries(layouts())) app.run("::ttk::style", "layout", name, layout);
}

/**
 * Tk can delete neither a theme nor an element, so there is one theme, whose pictures are painted over. That also keeps
 * a program's styles through a change of mode. An application's `scale` must not change.
 */
export function applyStyles(app: Application, colors: Palette, scale: number): void {
  const styles = stylesOf(colors, scale, app.tk9);
  const elements = elementsOf(colors, scale, app.tk9);
  if (app.ask({ list: "string" }, "::ttk::style", "theme", "names").includes(THEME)) {
    app.run("::ttk::setTheme", THEME);
    paintElements(app, elements, false);
  } else {
    install(app, elements, Object.keys(styles));
  }

  const rows: unknown[] = [];
  for (const [name, settings] of Object.entries(styles)) {
    for (const [option, value] of Object.entries(settings)) {
      if (typeof value !== "object" || Array.isArray(value)) {
        rows.push(name, "configure", `-${option}`, value);
        continue;
      }
      const { "": rest, ...others } = value;
      rows.push(name, "configure", `-${option}`, rest, name, "map", `-${option}`, Object.entries(others).flat());
    }
  }
  app.run("::apply", SET_STYLES, rows);
}

/** Whether the theme is in use. A program may have gone on to another with `ttk::style`. */
export function inUse(app: Application): boolean {
  return app.ask("string", "::ttk::style", "theme", "use") === THEME;
}
