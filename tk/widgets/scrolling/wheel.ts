/**
 * Makes a turn of the wheel move one thing: the innermost under the pointer that can still scroll that way.
 *
 * Tk's classes scroll their own widgets, and a binding on the tag `all`, which comes last, scrolls a canvas around
 * them. Each class's binding first notes whether its widget can move, since afterwards it may be at its end.
 */

import type { Application } from "../../app/application.ts";

const PROCEDURES = String.raw`
  variable axesOf; variable taken 0; variable spare 0.0
  array set axesOf {}

  # Gives the axis that an event is for, and by how many notches, or on a touchpad pixels, towards the end.
  proc motion {kind state amount} {
    set axis [expr {$state & 1 ? "x" : "y"}]
    switch $kind {
      Button {list $axis [expr {$amount == 4 ? -1 : 1}]}
      MouseWheel {
        set notch [expr {[tk windowingsystem] eq "aqua" && $::tk_version < 9 ? 1.0 : 120.0}]
        list $axis [expr {-$amount / $notch}]
      }
      TouchpadScroll {
        lassign [::tk::PreciseScrollDeltas $amount] x y
        if {abs($x) > abs($y)} {list x [expr {-$x}]} else {list y [expr {-$y}]}
      }
    }
  }

  proc canMove {view amount} {
    lassign $view first last
    expr {$amount < 0 ? $first > 0 : $amount > 0 && $last < 1}
  }

  proc note {w kind state amount} {
    variable taken
    lassign [motion $kind $state $amount] axis amount
    set view [if {[string match *Scrollbar [winfo class $w]]} {$w get} else {$w [set axis]view}]
    set taken [expr {[canMove $view $amount] ? $w : 0}]
  }

  proc turn {w kind state amount} {
    variable axesOf; variable taken; variable spare
    set done [expr {$taken eq $w}]
    set taken 0
    if {$done || ![winfo exists $w]} return
    lassign [motion $kind $state $amount] wanted amount
    for {set top [winfo toplevel $w]} {$w ne $top} {set w [winfo parent $w]} {
      # A canvas that the program has given a use for the wheel keeps it.
      if {[winfo class $w] eq "Canvas" && [regexp {MouseWheel|Button-[45]} [bind $w]]} return
      if {![info exists axesOf($w)]} continue
      set axis [expr {$axesOf($w) eq "x" ? "x" : $wanted}]
      if {$axis ni $axesOf($w) || ![canMove [$w [set axis]view] $amount]} continue
      if {$kind eq "TouchpadScroll"} {
        set by [expr {int(-$amount)}]
        $w scan mark 0 0
        $w scan dragto {*}[expr {$axis eq "x" ? "$by 0" : "0 $by"}] 1
        return
      }
      # A fine wheel sends parts of a notch.
      set spare [expr {$spare * $amount < 0 ? $amount : $spare + $amount}]
      $w [set axis]view scroll [expr {int($spare)}] units
      set spare [expr {$spare - int($spare)}]
      return
    }
  }

  proc inCanvas {w} {
    variable axesOf
    for {set top [winfo toplevel $w]} {$w ne $top} {set w [winfo parent $w]} {
      if {[info exists axesOf($w)]} {return 1}
    }
    return 0
  }

  proc prepare {} {
    set kinds {MouseWheel {MouseWheel %s %D} Button-4 {Button %s 4} Button-5 {Button %s 5}}
    if {$::tk_version >= 9} {set kinds {MouseWheel {MouseWheel %s %D} TouchpadScroll {TouchpadScroll %s %D}}}
    foreach {event words} $kinds {
      bind all <$event> "+::denotk::scrolling::turn %W $words"
      foreach {classes first} [list \
          {Text Listbox Treeview Scrollbar TScrollbar} "::denotk::scrolling::note %W $words" \
          {TCombobox TSpinbox Spinbox TNotebook TScale Scale} {if {[::denotk::scrolling::inCanvas %W]} continue}] {
        foreach class $classes {
          foreach sequence [lsearch -all -inline [bind $class] *$event>] {
            bind $class $sequence $first\n[bind $class $sequence]
          }
        }
      }
    }
  }
  prepare
`;

const prepared = new WeakSet<Application>();

/** Has the wheel scroll a canvas along some of `x` and `y`, from anywhere inside it, for as long as it lives. */
export function scrollByWheel(app: Application, canvas: string, axes: readonly string[]): void {
  if (!prepared.has(app)) app.run("::namespace", "eval", "::denotk::scrolling", PROCEDURES);
  prepared.add(app);
  const entry = `::denotk::scrolling::axesOf(${canvas})`;
  app.run("::set", entry, axes);
  app.run("::trace", "add", "command", canvas, "delete", [
    "::apply",
    ["entry args", "unset -nocomplain $entry"],
    entry,
  ]);
}
