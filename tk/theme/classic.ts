/** Themes the classic widgets and menus, through Tk's option database. */

import { defineCommand } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { lineWidth } from "./elements/element.ts";
import { colorOf, contrast, type Palette } from "./palette.ts";
import { POPDOWN_SCROLLBAR } from "./styles.ts";

/**
 * Takes `pattern value` pairs. An existing widget follows if its option still has the value that it would have been
 * created with: anything else is the program's choice. The priority is above the desktop's X resources, which would
 * mix two looks, and below a program's own `option add`.
 */
const SET_DEFAULTS = [
  "defaults",
  `
    foreach {pattern value} $defaults {set themed([lindex [split $pattern .*] end]) {}}
    set followers {}
    # On Windows, some defaults of a menu come from the system, and are not those that "configure" lists.
    set menuDefaults {}
    if {[tk windowingsystem] eq "win32"} {
      set sample [menu .denotk_sample_menu]
      foreach option {-borderwidth -activeborderwidth} {dict set menuDefaults $option [$sample cget $option]}
      destroy $sample
    }
    for {set windows .; set i 0} {$i < [llength $windows]} {incr i} {
      set window [lindex $windows $i]
      lappend windows {*}[winfo children $window]
      # Tk drops an event for a window that has never been shown, unless it is made real.
      if {[bind $window <<ThemeChanged>>] ne ""} {winfo id $window}
      if {[catch {$window configure} options] || ![string is list $options]} continue
      foreach spec $options {
        if {![string is list $spec] || [llength $spec] != 5} continue
        lassign $spec option name class default value
        if {![info exists themed($name)]} continue
        set before [option get $window $name $class]
        if {[dict exists $menuDefaults $option] && [winfo class $window] eq "Menu"} {
          set default [dict get $menuDefaults $option]
        }
        # Some widgets give a default such as 4p back in pixels.
        if {[string match {[0-9]*[pm]} $default] && $value ne $default} {set default [winfo pixels $window $default]}
        if {$value eq $before || ($value eq $default && $before eq "")} {
          lappend followers $window $option $name $class $value
        } else {
          set own($window,$name) $value
        }
      }
    }
    foreach {pattern value} $defaults {option add $pattern $value 61}
    set grounds {
      foreground background insertBackground background activeForeground activeBackground
      selectForeground selectBackground disabledForeground disabledBackground
    }
    set changes {}
    foreach {window option name class value} $followers {
      set after [option get $window $name $class]
      if {$after eq "" || $after eq $value} continue
      # On a background of the program's choosing, text keeps whichever colour is easier to read.
      if {[dict exists $grounds $name] && [info exists own($window,[dict get $grounds $name])]} {
        set ground $own($window,[dict get $grounds $name])
        if {![catch {::denotk::theme::clearer $ground $value $after} clearer] && $clearer} continue
      }
      dict lappend changes $window $option $after
    }
    dict for {window options} $changes {catch {$window configure {*}$options}}
`,
];

/**
 * A widget that is made with a background of its own still gets the theme's text, which may not show on it. That is
 * put right when it first appears.
 */
const KEEP_READABLE = `
  proc keepReadable {w} {
    variable ink; variable grounds; variable otherInk
    if {![winfo exists $w] || [string match {T[A-Z]*} [winfo class $w]]} return
    if {[catch {$w cget -background} ground] || $ground eq "" || $ground in $grounds} return
    catch {
      if {[$w cget -foreground] eq $ink && [::denotk::theme::clearer $ground $otherInk $ink]} {
        $w configure -foreground $otherInk
        if {[$w cget -insertbackground] eq $ink} {$w configure -insertbackground $otherInk}
      }
    }
  }
  bind all <Map> {+::denotk::theme::keepReadable %W}
`;

/** Options by the patterns that they are for, of which a later one wins. */
function defaultsOf(c: Palette, scale: number, tk9: boolean): Record<string, Record<string, string | number>> {
  const px = (length: number): number => Math.round(length * scale);
  const line = lineWidth(scale);
  const outlined = { relief: "flat", highlightThickness: line, highlightBackground: c.border };
  return {
    "*": {
      background: c.window,
      foreground: c.text,
      activeBackground: c.hover,
      activeForeground: c.text,
      disabledForeground: c.disabled,
      disabledBackground: c.inactive,
      readonlyBackground: c.window,
      highlightBackground: c.window,
      highlightColor: c.mark,
      insertBackground: c.text,
      selectBackground: c.selection,
      inactiveSelectBackground: c.selection,
      selectForeground: c.text,
      selectBorderWidth: 0,
      placeholderForeground: c.disabled,
      troughColor: c.trough,
    },
    "*Button. *Menubutton.": { ...outlined, background: c.button, borderWidth: line, padX: px(12), padY: px(5) },
    "*Checkbutton. *Radiobutton.": { selectColor: c.field, offRelief: "flat", padX: px(4), padY: px(4) },
    "*Entry. *Spinbox.": { ...outlined, background: c.field, borderWidth: px(6), insertWidth: line },
    "*Spinbox.": { buttonBackground: c.field, buttonUpRelief: "flat", buttonDownRelief: "flat", Relief: "flat" },
    "*Text.": { ...outlined, background: c.field, borderWidth: 0, padX: px(8), padY: px(6), insertWidth: line },
    "*Listbox.": { ...outlined, background: c.field, borderWidth: px(5), activeStyle: "dotbox" },
    "*TCombobox*Listbox.": { background: c.menu, highlightThickness: 0 },
    "*ComboboxPopdown*TScrollbar.": { style: POPDOWN_SCROLLBAR },
    "*Labelframe.": {
      font: "TkHeadingFont",
      relief: "flat",
      borderWidth: px(6),
      highlightThickness: line,
      highlightBackground: c.hairline,
    },
    "*Panedwindow.": { borderWidth: 0, sashWidth: px(6), proxyBackground: c.mark },
    "*Scale. *TScale. *TProgressbar.": { length: px(100) },
    "*Scale.": {
      borderWidth: 0,
      sliderRelief: "raised",
      activeBackground: c.mark,
      width: px(14),
      sliderLength: px(24),
    },
    "*Scrollbar.": {
      background: c.thumb,
      activeBackground: c.outline,
      troughColor: c.window,
      relief: "flat",
      activeRelief: "flat",
      borderWidth: 0,
      highlightThickness: px(3),
      elementBorderWidth: 0,
      width: px(8),
    },
    // These are of BWidget and tklib. Gauges draw their scales in black.
    "*Tree* *TreeNode.": { fill: c.text, linesfill: c.outline, crossfill: c.text },
    "*Tablelist.": { background: c.field, stripeBackground: c.window, arrowColor: c.text, targetColor: c.text },
    "*Meter* *Slider* *EqualizerBar* *Thermometer*": { background: "gray85" },
    "*Menu.": {
      background: c.menu,
      activeBackground: c.selection,
      selectColor: c.text,
      relief: "flat",
      borderWidth: px(4),
      // Before Tk 9, whatever pads an entry is also a bevel around the active one.
      activeBorderWidth: tk9 ? px(3) : 0,
      activeRelief: "flat",
    },
  };
}

/** Any colour that Tk knows, as `#rrggbb`. */
export function resolveColor(app: Application, color: string): string {
  return colorOf(app.ask({ list: "number" }, "::winfo", "rgb", ".", color).map((channel) => channel >> 8));
}

/** Prepares for `applyDefaults`. Call it once for an application. */
export function prepareDefaults(app: Application): void {
  defineCommand(app.interp, "::denotk::theme::clearer", (words) => {
    const [ground, one, other] = words.from(0, "string").map((color) => resolveColor(app, color));
    return contrast(one, ground) > contrast(other, ground);
  });
  app.run("::namespace", "eval", "::denotk::theme", KEEP_READABLE);
}

/** Gives classic widgets the theme's look: those that exist, and those made later. */
export function applyDefaults(app: Application, colors: Palette, scale: number): void {
  const defaults = Object.entries(defaultsOf(colors, scale, app.tk9)).flatMap(([patterns, options]) =>
    patterns.split(" ").flatMap((pattern) =>
      Object.entries(options).flatMap(([name, value]) => [pattern + name, value])
    )
  );
  const { text, window, field, button, menu } = colors;
  const otherInk = contrast(text, "#000000") > contrast(text, "#ffffff") ? "#000000" : "#ffffff";
  const shared = ["ink", text, "otherInk", otherInk, "grounds", [window, field, button, menu]];
  app.run("::namespace", "eval", "::denotk::theme", ["variable", ...shared]);
  app.run("::apply", SET_DEFAULTS, defaults);
}
