/** Adds to the colour chooser that Tk builds in Tcl: a palette, and a preview of the old colour beside the new. */

import type { Application } from "../app/application.ts";

const HUES = [0, 25, 48, 85, 135, 175, 200, 222, 265, 320];
const LIGHTNESSES = [0.85, 0.68, 0.5, 0.36, 0.22];
const SATURATION = 0.82;

const PROCEDURES = String.raw`
  proc show {w color} {
    set ::tk::dialog::color::[winfo name $w](selection) $color
    HandleSelEntry $w
  }

  # Puts a ring round the swatch of the colour that is chosen, or that the arrow keys have come to.
  proc ring {w args} {
    upvar ::tk::dialog::color::[winfo name $w] data
    set palette $w.palette
    if {![winfo exists $palette]} return
    set box [$palette coords $data(finalColor)]
    $palette itemconfigure ring -state [expr {$box eq "" ? "hidden" : "normal"}]
    if {$box ne ""} {$palette coords ring $box}
  }

  proc step {w by} {
    upvar ::tk::dialog::color::[winfo name $w] data
    variable swatches
    set all [concat {*}$swatches]
    set index [lsearch -exact $all $data(finalColor)]
    set next [lindex $all [expr {$index < 0 ? 0 : $index + $by}]]
    if {$next ne ""} {show $w $next}
  }

  proc addPalette {w} {
    variable swatches
    set pitch [winfo pixels $w 27p]
    set high [winfo pixels $w 18p]
    set gap [winfo pixels $w 1.5p]
    set columns [llength [lindex $swatches 0]]
    set palette [canvas $w.palette -width [expr {$columns * $pitch}] -height [expr {[llength $swatches] * $high}] \
      -takefocus 1 -highlightthickness 1]
    set y 1
    foreach row $swatches {
      set x 1
      foreach color $row {
        set box [list [expr {$x + $gap}] [expr {$y + $gap}] [expr {[incr x $pitch] - $gap}] [expr {$y + $high - $gap}]]
        $palette create rectangle $box -fill $color -outline gray50 -tags $color
        $palette bind $color <Button-1> "focus $palette; [list ::tk::dialog::color::show $w $color]"
      }
      incr y $high
    }
    $palette create rectangle 0 0 0 0 -tags ring -width [expr {2 * $gap}] -outline [$palette cget -highlightcolor]
    foreach {key by} [list Left -1 Right 1 Up -$columns Down $columns] {
      bind $palette <$key> [list ::tk::dialog::color::step $w $by]
    }
    bind $palette <Return> [list ::tk::dialog::color::OkCmd $w]
    pack $palette -before $w.top -padx 9p -pady {9p 3p}
    lower $palette
  }

  # The preview follows what is typed, and so OK takes it, with no need of Return.
  proc typed {w name args} {
    upvar ::tk::dialog::color::[winfo name $w] data
    if {![winfo exists $w]} return
    set text $data($name)
    if {$name eq "selection"} {
      if {$text ne $data(finalColor) && ![catch {winfo rgb $w [string trim $text]}]} {
        HandleSelEntry $w
        set data($name) $text
      }
    } elseif {[regexp {^(0|[1-9]\d{0,2})$} $text] && $text < 256} {
      if {[focus -lastfor $w] eq $data([lindex [split $name ,] 0],entry)} {after idle [list ::tk::dialog::color::mix $w]}
    }
  }

  proc mix {w} {
    upvar ::tk::dialog::color::[winfo name $w] data
    if {![winfo exists $w]} return
    set levels [lmap color {red green blue} {set data($color,intensity)}]
    if {![catch {format #%02x%02x%02x {*}$levels} color] && [string length $color] == 7} {
      if {$color ne $data(finalColor)} {SetRGBValue $w $levels}
    }
  }

  proc built {command code args} {
    if {$code != 0} return
    set w [lindex $command 1]
    upvar ::tk::dialog::color::[winfo name $w] data
    addPalette $w
    # A thin line keeps a colour that is the window's own from vanishing.
    set preview [winfo parent $data(finalCanvas)]
    $preview configure -borderwidth 0 -highlightthickness 1 -highlightbackground gray50 -highlightcolor gray50
    set old [frame $preview.old -width 37p -background $data(-initialcolor)]
    $data(finalCanvas) configure -width 37p -height 36p
    pack $old -before $data(finalCanvas) -side left -fill both -expand 1
    bind $old <Button-1> [list ::tk::dialog::color::show $w $data(-initialcolor)]
    # Tk leaves the preview blank until the colour is changed, and would give a name back as it was given.
    RedrawFinalColor $w
    ring $w
    set array ::tk::dialog::color::[winfo name $w]
    trace add variable [set array](finalColor) write [list ::tk::dialog::color::ring $w]
    foreach name {selection red,intensity green,intensity blue,intensity} {
      trace add variable [set array]($name) write [list ::tk::dialog::color::typed $w $name]
    }
  }
  trace add execution BuildDialog leave ::tk::dialog::color::built

  # Tk 8.6 gives the bars a size in pixels.
  proc enlarge {command args} {
    variable scale
    upvar ::tk::dialog::color::[lindex $command 1] data
    set data(BARS_WIDTH) [expr {$data(NUM_COLORBARS) * round(12 * $scale)}]
    set data(PLGN_WIDTH) [set data(PLGN_HEIGHT) [expr {round(10 * $scale)}]]
  }
  trace add execution InitValues enter ::tk::dialog::color::enlarge
`;

const hexOf = (channels: number[]): string => `#${Uint8Array.from(channels, (c) => Math.round(c * 255)).toHex()}`;

function shade(hue: number, lightness: number): string {
  const reach = SATURATION * Math.min(lightness, 1 - lightness);
  // Each channel is at its brightest within 60 degrees of its own hue, and at its darkest past 120.
  return hexOf([0, 120, 240].map((own) => {
    const away = 180 - Math.abs(Math.abs(hue - own) - 180);
    return lightness + reach * Math.max(-1, Math.min(1, (90 - away) / 30));
  }));
}

const mended = new WeakSet<Application>();

/** Adds to Tk's colour chooser, unless that has been done. */
export function mendColorChooser(app: Application): void {
  if (mended.has(app)) return;
  mended.add(app);
  const greys = HUES.map((_, i) => hexOf(Array(3).fill(1 - i / (HUES.length - 1))));
  const swatches = [...LIGHTNESSES.map((lightness) => HUES.map((hue) => shade(hue, lightness))), greys];
  app.run("::auto_load", "::tk::dialog::color::");
  app.run("::set", "::tk::dialog::color::swatches", swatches);
  app.run("::set", "::tk::dialog::color::scale", Math.max(1, app.screenScale));
  app.run("::namespace", "eval", "::tk::dialog::color", PROCEDURES);
}
