/** Installs the theme for themed widgets, and recolours it. */

import type { Application } from "../app/application.ts";
import { THEME } from "./elements/mod.ts";
import { layouts, type Styles } from "./styles.ts";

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

/** Creates the theme, and starts to use it. Call it once for an application. */
export function installTheme(app: Application, styles: Styles): void {
  app.run("::ttk::style", "theme", "create", THEME, "-parent", "default");
  app.run("::apply", SWITCH, THEME, Object.keys(styles));
  for (const [name, layout] of Object.entries(layouts())) app.run("::ttk::style", "layout", name, layout);
}

/** Sets the styles' colours. Both modes are one theme to Tk, so that a program's styles last through a switch. */
export function applyStyles(app: Application, styles: Styles): void {
  if (!inUse(app)) app.run("::ttk::setTheme", THEME);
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
