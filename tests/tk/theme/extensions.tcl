# Makes a widget of each kind in BWidget and tklib that shows text. Each goes in a labelframe, `.all.NAME`.

package require BWidget
foreach name {
  tablelist_tile ctext datefield ipentry mentry_tile widget::calendar widget::dateentry widget::toolbar
  widget::statusbar widget::ruler widget::panelframe widget::menuentry widget::arrowbutton
  chatwidget Plotchart controlwidget scrollutil_tile tooltip
} {package require $name}

pack [frame .all]
proc sample {name script} {
  set count [llength [winfo children .all]]
  grid [labelframe .all.$name -text $name] -row [expr {$count / 6}] -column [expr {$count % 6}] -sticky nsew
  set w .all.$name.w
  eval $script
  pack $w
}

sample tree {
  Tree $w -height 4 -width 14
  $w insert end root a -text Fruit -open 1
  $w insert end a b -text Apple
  $w insert end root c -text Nuts
  $w insert end c d -text Pecan
  $w selection set b
}
sample listBox {
  ListBox $w -height 4 -width 14
  foreach item {a b c} {$w insert end $item -text "Item $item"}
  $w selection set b
}
sample noteBook {
  NoteBook $w -width 150 -height 50
  foreach page {One Two Off} {$w insert end $page -text $page}
  $w itemconfigure Off -state disabled
  $w raise One
}
sample comboBox {ComboBox $w -values {One Two} -text One -width 12}
sample spinBox {SpinBox $w -range {0 9 1} -text 5 -width 12}
sample entry {Entry $w -text Text -width 12}
sample labelEntry {LabelEntry $w -label Name -text Text -width 8}
sample button {Button $w -text Press}
sample link {Button $w -text Link -relief link}
sample label {Label $w -text Label}
sample buttonBox {ButtonBox $w; $w add -text Yes; $w add -text No -state disabled}
sample arrowButton {ArrowButton $w -dir bottom -width 24 -height 24}
sample titleFrame {TitleFrame $w -text Title; pack [label [$w getframe].l -text Inside]}
sample progressBar {set ::progress 50; ProgressBar $w -variable ::progress -height 16}
sample selectFont {SelectFont $w -type toolbar -families all -styles bold; $w.font configure -width 5}
sample tablelist {
  tablelist::tablelist $w -columns {0 Name 0 Size} -height 4 -width 20 -stripeheight 1 -showseparators 1
  foreach row {{a 1} {b 2} {c 3} {d 4}} {$w insert end $row}
  $w sortbycolumn 0
  $w selection set 2
}
sample tablelistTree {
  tablelist::tablelist $w -columns {0 Name} -height 4 -width 20
  $w insertchild [$w insertchild root end Fruit] end Apple
  $w collapse [$w insertchild root end Nuts]
}
sample ctext {ctext $w -width 14 -height 3; $w insert end "One\nTwo"}
sample datefield {datefield::datefield $w}
sample ipentry {ipentry::ipentry $w; $w insert {10 0 0 1}}
sample mentry {mentry::dateMentry $w Ymd -; $w put 0 2020 01 02}
sample calendar {widget::calendar $w}
sample dateentry {widget::dateentry $w -width 10}
sample toolbar {widget::toolbar $w; $w add button b -text Tool; $w add label l -text Label}
sample statusbar {widget::statusbar $w; $w add [ttk::label $w.l -text Ready]}
sample ruler {widget::ruler $w -width 150 -height 40}
sample panelframe {widget::panelframe $w -text Panel; $w setwidget [label $w.l -text Inside]}
sample menuentry {widget::menuentry $w -width 10; $w insert 0 Search}
sample arrowbutton {widget::arrowbutton $w -orientation up}
sample chat {
  chatwidget::chatwidget $w
  [$w chat] configure -width 18 -height 3
  [$w entry] configure -width 9
  $w.outer configure -width 240 -height 130
  $w name add Ann
  $w message Hello -nick Ann
  [$w names] configure -width 5 -height 2
}
sample plot {
  canvas $w -width 170 -height 130
  set plot [Plotchart::createXYPlot $w {0 10 5} {0 10 5}]
  foreach x {1 5 9} {$plot plot line $x $x}
  $plot title Plot
}
sample scrolledNotebook {
  scrollutil::scrollednotebook $w -width 150 -height 20
  foreach page {one two} {$w add [ttk::frame $w.$page] -text $page}
}
sample plainNotebook {
  scrollutil::plainnotebook $w
  foreach page {one two} {$w add [ttk::label $w.$page -text Page] -text $page}
}
sample pie {[Plotchart::createPiechart [canvas $w -width 170 -height 130]] plot {One 1 Two 2}}
sample slider {set ::levels 3; controlwidget::slider $w -variable ::levels -width 90 -height 90 -from 0 -to 10}
