/**
 * Makes Tk follow the desktop's scale. An X server nearly always claims 96 dots an inch, and the desktop enlarges text
 * through `Xft.dpi`. Tk 8.6 knows nothing of that, and Tk 9 learns it only if `xrdb` is installed.
 */

import { readXResource, readXSettings } from "../../ffi/internal.ts";
import type { Runner } from "../command/runner.ts";

const USUAL_DPI = 96;
const POINTS_AN_INCH = 72;
/** A setting outside these is a mistake. */
const [LEAST_DPI, MOST_DPI] = [48, 960];

/** Fonts in pixels would no longer grow, and those that have been measured must be made again. */
const SET_SCALING = [
  "scaling",
  `
    set before [tk scaling]
    tk scaling $scaling
    foreach font [font names] {
      set size [font configure $font -size]
      font configure $font -size [expr {$size < 0 ? round(-$size / $before) : $size}]
    }
    if {![info exists ::tk::scalingPct]} return
    # This has Tk 9 work out its scale again, and draw its icons for that.
    ::tk::SourceLibFile icons
    foreach theme [ttk::style theme names] {ttk::style theme settings $theme ttk::setTreeviewRowHeight}
`,
];

/** The defaults that Tk 8.6 has in pixels. A theme that has no setting of its own has the one listed here. */
const ENLARGE_DEFAULTS = [
  "scale",
  `
    set times {{scale lengths} {lmap length $lengths {expr {round($length * $scale)}}}}
    foreach {pattern length} {
      Scale.length 100 Scale.sliderLength 30 Scale.width 15 Scrollbar.width 11 TScale.length 100
      TProgressbar.length 100 Panedwindow.handlePad 8 Panedwindow.handleSize 8 Panedwindow.sashWidth 3
    } {option add *$pattern [apply $times $scale $length] widgetDefault}
    set unsaid {
      Treeview -rowheight 20 Treeview -indent 20 Item -indicatorsize 12 Item -indicatormargins {2 2 4 2}
      TCheckbutton -indicatormargin {0 2 4 2} TRadiobutton -indicatormargin {0 2 4 2} . -indicatorsize 10
      . -arrowsize 14 TScale -sliderlength 30 TScale -sliderthickness 15 TProgressbar -thickness 15
      TProgressbar -barsize 30 Sash -sashthickness 5 . -indicatordiameter 12 TScrollbar -width 14
      TScrollbar -arrowsize 14 TCombobox -arrowsize 14 TSpinbox -arrowsize 10
    }
    foreach style {TButton Toolbutton TMenubutton TCheckbutton TRadiobutton TEntry TCombobox TSpinbox TNotebook.Tab} {
      lappend unsaid $style -padding {}
    }
    foreach theme [ttk::style theme names] {
      ttk::style theme settings $theme {
        foreach {style option lengths} $unsaid {
          set own [ttk::style configure $style $option]
          if {$own ne ""} {set lengths $own}
          if {[regexp {^[0-9 ]+$} $lengths]} {ttk::style configure $style $option [apply $times $scale $lengths]}
        }
      }
    }
`,
];

/** Every Tk starts a tree's columns at 200 pixels, and no option or style changes that. */
const WIDEN_COLUMNS = [
  "scale",
  String.raw`
    proc ::denotk::widenColumns [list tree columns [list scale $scale]] {
      foreach column $columns {
        $tree column $column -width [expr {round(200 * $scale)}] -minwidth [expr {round(20 * $scale)}]
      }
    }
    trace add execution ::ttk::treeview leave {::apply {{command code tree operation} {
      if {$code == 0} {::denotk::widenColumns $tree [list #0 {*}[$tree cget -columns]]}
    }}}
`,
];

/** The dots an inch that the desktop asks for, if it does. Xft reads the resource, so that comes first. */
function desktopDpi({ interp }: Runner): number | undefined {
  const dpi = parseFloat(readXResource(interp, "Xft", "dpi")) || Number(readXSettings(interp).get("Xft/DPI")) / 1024;
  return dpi >= LEAST_DPI && dpi <= MOST_DPI ? dpi : undefined;
}

/** Brings a new application to the desktop's scale, and returns that scale, which is 1 at 96 dots an inch. */
export function followScreenScale(app: Runner, windowingSystem: string, tk9: boolean): number {
  // macOS scales the whole window, and counts in points.
  if (windowingSystem === "aqua") return 1;
  let dpi = app.ask("number", "::tk", "scaling") * POINTS_AN_INCH;
  // Under Xfce's "window scaling", which leaves Xft.dpi alone, Tk 9 has doubled its fonts by itself.
  const doubled = tk9 && dpi > USUAL_DPI && app.ask("number", "::tk::FontScalingFactor") > 1;
  const wanted = windowingSystem === "x11" && !doubled ? desktopDpi(app) : undefined;
  // Tk keeps the screen's size in whole millimetres, so its own figure is never exact.
  if (wanted !== undefined && Math.abs(wanted / dpi - 1) > 0.01) {
    app.run("::apply", SET_SCALING, wanted / POINTS_AN_INCH);
  }
  dpi = wanted ?? dpi;
  const scale = Math.round(dpi / USUAL_DPI * 100) / 100;
  // Many servers say 100 and mean nothing by it.
  if (scale < 1.1) return scale;
  if (!tk9) app.run("::apply", ENLARGE_DEFAULTS, scale);
  app.run("::apply", WIDEN_COLUMNS, scale);
  return scale;
}

/** Gives a tree's new columns the default width for the screen's scale. */
export function widenColumns(app: Runner, tree: string): void {
  const widen =
    "if {[namespace which ::denotk::widenColumns] ne {}} {::denotk::widenColumns $tree [$tree cget -columns]}";
  app.run("::apply", ["tree", widen], tree);
}
