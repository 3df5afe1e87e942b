# Draws a flower in the middle of the canvas.

proc disc {x y radius color} {
    oval [expr {$x - $radius}] [expr {$y - $radius}] [expr {$x + $radius}] [expr {$y + $radius}] $color
}

lassign [size] width height
set x [expr {$width / 2}]
set y [expr {$height / 2 - 40}]

line $x $y $x [expr {$y + 200}] #1f9d63
for {set petal 0} {$petal < 8} {incr petal} {
    set angle [expr {$petal * acos(-1) / 4}]
    disc [expr {$x + 62 * cos($angle)}] [expr {$y + 62 * sin($angle)}] 30 #e8618c
}
disc $x $y 40 #f5c542
