/**
 * Keeps the widgets of Tk's extensions readable, those of BWidget and tklib above all. They take most colours from the
 * option database, but copy them into items and tags of their own, and have a few that are simply black or white.
 */

import type { Application } from "../app/application.ts";
import type { Palette } from "./palette.ts";

const PROCEDURES = String.raw`
  variable coreClasses {
    Button Canvas Checkbutton Entry Frame Label Labelframe Listbox Menu Menubutton Message Panedwindow Radiobutton
    Scale Scrollbar Spinbox Text TButton TCheckbutton TCombobox TEntry TFrame TLabel TLabelframe TMenubutton TNotebook
    TPanedwindow TProgressbar TRadiobutton TScale TScrollbar TSeparator TSizegrip TSpinbox Treeview
  }

  # Gives the "option colour" pairs that translate a "configure" list's colours through a dictionary.
  proc translated {specs map} {
    set changes {}
    foreach spec $specs {
      if {![string is list $spec] || [llength $spec] != 5} continue
      lassign $spec option - - - value
      if {[dict exists $map $value]} {lappend changes $option [dict get $map $value]}
    }
    return $changes
  }

  proc translate {map args} {
    catch {
      set changes [translated [{*}$args] $map]
      if {$changes ne ""} {{*}$args {*}$changes}
    }
  }

  proc nodesOf {tree parent} {
    concat {*}[lmap node [$tree nodes $parent] {list $node {*}[nodesOf $tree $node]}]
  }

  # Gives each extension's widget, with all its parts, the new colour for each of the theme's old ones. One that is
  # on the theme's background also gets the theme's text and fields for Tk's black and white.
  proc recolorWidgets {w map inside} {
    variable ink; variable grounds; variable coreClasses
    set class [winfo class $w]
    if {[winfo toplevel $w] eq $w} {set inside 0} elseif {$class ni $coreClasses} {set inside 1}
    if {$inside} {
      set own $map
      if {![catch {$w cget -background} ground] && ($ground in $grounds || [dict exists $map $ground])} {
        dict set own black $ink
        dict set own #000000 $ink
        dict set own #ffffff [lindex $grounds 1]
      }
      translate $own $w configure
      keepReadable $w
      catch {
        switch $class {
          Text {foreach tag [$w tag names] {translate $own $w tag configure $tag}}
          Canvas {foreach item [$w find all] {translate $map $w itemconfigure $item}}
          Tree {foreach node [nodesOf $w root] {translate $own $w itemconfigure $node}}
          ListBox {
            foreach item [$w items] {translate $own $w itemconfigure $item}
            foreach item [$w.c find withtag item] {translate $own $w.c itemconfigure $item}
          }
          Tablelist {$w configure -arrowcolor [$w cget -arrowcolor] -arrowstyle [$w cget -arrowstyle]}
          NoteBook {foreach page [$w pages] {translate $own $w itemconfigure $page}}
        }
      }
    } elseif {$class eq "Canvas" && [info exists ::Plotchart::scaling($w,pxmin)]} {
      paper [list plot $w]
    }
    foreach child [winfo children $w] {recolorWidgets $child $map $inside}
  }

  # Plotchart draws in black, on a canvas of the program's.
  proc paper {command args} {
    variable grounds
    catch {if {[[lindex $command 1] cget -background] in $grounds} {[lindex $command 1] configure -background white}}
  }

  # Gives a glyph, such as BWidget's bold "B", one colour for all that is dark in it.
  proc inkGlyph {image} {
    variable ink; variable glyphs
    if {![info exists glyphs($image)]} {
      set glyphs($image) {}
      for {set y 0} {$y < [image height $image]} {incr y} {
        for {set x 0} {$x < [image width $image]} {incr x} {
          if {[$image transparency get $x $y] || [lindex [$image get $x $y] 1] > 64} continue
          lappend glyphs($image) $x $y
        }
      }
    }
    foreach {x y} $glyphs($image) {$image put $ink -to $x $y}
  }

  proc gotBitmap {command code image args} {
    if {$code == 0 && [lindex $command 1] in {bold italic underline overstrike}} {inkGlyph $image}
  }

  proc watch {command step handler} {
    if {[list $step $handler] ni [trace info execution $command]} {trace add execution $command $step $handler}
  }

  proc adaptPackages {} {
    variable ink
    foreach image [info commands ::widget::arrowbutton::bit::*] {$image configure -foreground $ink}
    foreach command [info commands ::Plotchart::create*] {watch $command enter ::denotk::theme::paper}
    if {[package provide BWidget] eq "" || ![auto_load Bitmap::get]} return
    watch ::Bitmap::get leave ::denotk::theme::gotBitmap
    foreach name {bold italic underline overstrike} {
      if {[info exists ::Bitmap::_bmp($name)]} {inkGlyph $::Bitmap::_bmp($name)}
    }
  }
`;

/** All that a program without extensions pays for: the rest is defined when a package is loaded. */
const WATCH_PACKAGES = [
  "procedures",
  `
    proc ::denotk::theme::defineAdapters {} [list apply {procedures {
      proc ::denotk::theme::defineAdapters {} {}
      namespace eval ::denotk::theme $procedures
    }} $procedures]
    trace add execution ::package leave {::apply {{command code args} {
      if {$code != 0 || [lindex $command 1] ne "require" || [lindex $command 2] in {Tcl Tk msgcat TclOO}} return
      ::denotk::theme::defineAdapters
      ::denotk::theme::adaptPackages
    }}}
`,
];

const RECOLOR = [
  "map isFirst",
  `
    set loaded [lmap name [package names] {if {[package provide $name] eq ""} continue; set name}]
    if {[lsearch -regexp $loaded {(?i)widget|snit|tablelist|entry|scrollutil|plotchart|ctext}] < 0} return
    ::denotk::theme::defineAdapters
    ::denotk::theme::adaptPackages
    # Tablelist reads the styles again only for a theme of another name, and both modes have the same.
    if {[info exists ::tablelist::themeDefaults]} ::tablelist::setThemeDefaults
    ::denotk::theme::recolorWidgets . $map 0
    # Some put Tk's black back when they hear of a new theme, which is at the second idle time from now.
    if {$isFirst} {after idle {after idle {after idle {::denotk::theme::recolorWidgets . {} 0}}}}
`,
];

/** Starts to adapt packages as they are loaded. Call it once for an application. */
export function prepareExtensions(app: Application): void {
  app.run("::apply", WATCH_PACKAGES, PROCEDURES);
}

/** Brings the widgets of extensions from one palette, or from Tk's own colours, to another, after `applyDefaults`. */
export function recolorExtensions(app: Application, before: Palette | undefined, colors: Palette): void {
  // Where roles share a colour, the one that is listed first wins.
  const roles = (Object.keys(before ?? {}) as (keyof Palette)[]).reverse();
  const map = new Map(roles.map((role) => [before![role], colors[role]]));
  if (before === undefined) map.set("#d9d9d9", colors.window);
  app.run("::apply", RECOLOR, [...map].flat(), before === undefined);
}
