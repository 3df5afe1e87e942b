/**
 * Gives posted menus a thin outline, flat separators and chevrons. On X11 Tk draws all three as bevels, in colours that
 * no option sets, so small windows are laid over a menu for as long as it is on the screen.
 */

import type { Application } from "../app/application.ts";
import { lineWidth } from "./elements/element.ts";
import type { Palette } from "./palette.ts";

const PROCEDURES = String.raw`
  proc overlay {command path options placing} {
    $command $path -borderwidth 0 -highlightthickness 0 {*}$options
    bindtags $path $path
    place $path -bordermode ignore {*}$placing
    return $path
  }

  proc trimMenu {menu} {
    variable menuTrim
    if {![winfo exists $menu]} return
    set trim $menu.denotk_trim_
    destroy {*}[lsearch -all -inline -glob [winfo children $menu] *.denotk_trim_*]
    if {![winfo ismapped $menu] || [$menu cget -type] ne "normal" || [$menu cget -relief] ne "flat"} return
    lassign $menuTrim line outline divider
    set inset [winfo pixels $menu [$menu cget -borderwidth]]
    foreach {side placing} [list \
        top [list -relwidth 1 -height $line] bottom [list -relwidth 1 -height $line -rely 1 -anchor sw] \
        left [list -relheight 1 -width $line] right [list -relheight 1 -width $line -relx 1 -anchor ne]] {
      overlay frame $trim$side [list -background $outline] $placing
    }

    # Tk does not say where the columns of a menu end, if it has several.
    set last [$menu index end]
    if {![string is integer -strict $last] || [$menu xposition $last] != [$menu xposition 0]} return
    for {set i 0} {$i <= $last} {incr i} {
      set top [$menu yposition $i]
      set bottom [expr {$i < $last ? [$menu yposition [expr {$i + 1}]] : [winfo height $menu] - $inset}]
      set middle [expr {($top + $bottom) / 2}]
      if {[$menu type $i] eq "separator"} {
        set across [list -x $inset -relwidth 1 -width [expr {-2 * $inset}] -y $middle -anchor w]
        overlay frame [set trim]gap$i [list -background [$menu cget -background]] [list {*}$across -height 4]
        overlay frame [set trim]rule$i [list -background $divider] [list {*}$across -height $line]
      } elseif {[$menu type $i] eq "cascade"} {
        set width [expr {$inset + [winfo pixels $menu [$menu cget -activeborderwidth]] + 11 + 2 * $line}]
        set arrow [overlay label [set trim]arrow$i [list -text \u203a -font TkCaptionFont -padx 0 -pady 0] \
          [list -relx 1 -x -$inset -y $top -anchor ne -width $width -height [expr {$bottom - $top}]]]
        # The menu must go on as if the pointer were still over its entry.
        bind $arrow <Enter> [list ::denotk::theme::pointAt [string map {% %%} $menu] $inset $middle %s]
      }
    }
    colorArrows $menu
  }

  proc pointAt {menu x y state} {
    foreach event {<Enter> <Motion>} {event generate $menu $event -x $x -y $y -state $state}
  }

  proc colorArrows {menu} {
    if {![winfo exists $menu]} return
    foreach arrow [winfo children $menu] {
      if {![regexp {\.denotk_trim_arrow(\d+)$} $arrow -> i] || [$menu type $i] ne "cascade"} continue
      set prefix [expr {[$menu index active] eq $i ? "active" : ""}]
      foreach part {background foreground} {
        set color [$menu entrycget $i -$prefix$part]
        $arrow configure -$part [expr {$color eq "" ? [$menu cget -$prefix$part] : $color}]
      }
      if {[$menu entrycget $i -state] eq "disabled"} {$arrow configure -state disabled}
    }
  }

  foreach event {<Map> <Unmap> <Configure> <<ThemeChanged>>} {bind Menu $event {+::denotk::theme::trimMenu %W}}
  bind Menu <<MenuSelect>> {+::denotk::theme::colorArrows %W}
`;

/** Starts to trim menus. Call it once for an application. */
export function prepareMenuTrim(app: Application): void {
  if (app.windowingSystem === "x11") app.run("::namespace", "eval", "::denotk::theme", PROCEDURES);
}

/** Sets the colours of the trim. */
export function colorMenuTrim(app: Application, colors: Palette, scale: number): void {
  app.run("::set", "::denotk::theme::menuTrim", [lineWidth(scale), colors.border, colors.trough]);
}
