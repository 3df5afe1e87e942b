# Moves each shape so that its first point lies on a grid of 20 pixels.

foreach id [shapes] {
    lassign [dict get [shape $id] coords] x y
    move $id [expr {round($x / 20.0) * 20 - $x}] [expr {round($y / 20.0) * 20 - $y}]
}
