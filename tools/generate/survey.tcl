# Asks the running Tk which options and subcommands it has. The result is a dict from a scope (a kind of widget, or a
# part such as a canvas line) to its `options` (each with its default), `aliases` and `subcommands`.

namespace eval ::survey {
  variable found {}

  # The choices that Tk lists when it refuses the next word of a command. Some commands count their words first.
  proc choices {args} {
    foreach rest {{} . 0 {0 0}} {
      catch {{*}$args ? {*}$rest} message
      if {[regexp {"\?": must be (.*)$} $message -> listed]} { return [string map {, "" " or " " "} $listed] }
    }
    error "Cannot survey $args: $message"
  }

  # Records the answer of a `configure` with no arguments, or the option-value pairs that themed parts give instead.
  proc options {scope answer {form records}} {
    variable found
    if {$form eq "pairs"} { set answer [lmap {name value} $answer { list $name {} {} $value $value }] }
    dict set found $scope options {}
    foreach record $answer {
      set name [string trimleft [lindex $record 0] -]
      if {[llength $record] == 2} {
        dict set found $scope aliases $name [string tolower [string trimleft [lindex $record 1] -]]
      } else {
        dict set found $scope options $name [lindex $record 3]
      }
    }
  }

  # Records a command's subcommands. One that only groups others is recorded as those, in two words or three.
  proc subcommands {scope args} {
    variable found
    set groups {cellselection edit element image mark peer proxy sash scan selection tag theme transparency window}
    if {$scope eq "canvas"} { set groups {find scan select} }
    if {$scope eq "ttk.treeview"} { lappend groups identify }
    set names {}
    foreach name [choices {*}$args] {
      if {$name ni $groups} { lappend names $name; continue }
      foreach second [choices {*}$args $name] {
        if {"$name $second" ne "tag cell"} { lappend names "$name $second"; continue }
        foreach third [choices {*}$args tag cell] { lappend names "tag cell $third" }
      }
    }
    dict set found $scope subcommands [lsort $names]
  }

  set top [toplevel .survey]
  wm withdraw $top
  set image [image create photo]
  set bitmap [image create bitmap]

  foreach kind {
    button canvas checkbutton entry frame label labelframe listbox menu menubutton message panedwindow radiobutton
    scale scrollbar spinbox text toplevel
    ttk.button ttk.checkbutton ttk.combobox ttk.entry ttk.frame ttk.label ttk.labelframe ttk.menubutton ttk.notebook
    ttk.panedwindow ttk.progressbar ttk.radiobutton ttk.scale ttk.scrollbar ttk.separator ttk.sizegrip ttk.spinbox
    ttk.treeview
  } {
    set window [[string map {. ::} $kind] $top.[string map {. _} $kind]]
    options $kind [$window configure]
    subcommands $kind $window
  }

  foreach {type corners} {arc 2 bitmap 1 image 1 line 2 oval 2 polygon 3 rectangle 2 text 1 window 1} {
    options item.$type [$top.canvas itemconfigure [$top.canvas create $type {*}[lrepeat $corners 0 0]]]
  }
  foreach type {cascade checkbutton command radiobutton separator} {
    $top.menu add $type
    options menuentry.$type [$top.menu entryconfigure end]
  }

  options text.tag [$top.text tag configure any]
  $top.text window create 1.0
  options text.window [$top.text window configure 1.0]
  $top.text image create 1.0 -image $image
  options text.image [$top.text image configure 1.0]
  $top.listbox insert end any
  options listbox.item [$top.listbox itemconfigure 0]
  $top.panedwindow add [frame $top.panedwindow.pane]
  options panedwindow.pane [$top.panedwindow paneconfigure $top.panedwindow.pane]
  $top.ttk_panedwindow add [frame $top.ttk_panedwindow.pane]
  options ttk.pane [$top.ttk_panedwindow pane 0] pairs
  $top.ttk_notebook add [frame $top.ttk_notebook.tab]
  options ttk.tab [$top.ttk_notebook tab 0] pairs
  options tree.item [$top.ttk_treeview item [$top.ttk_treeview insert {} end]] pairs
  options tree.column [$top.ttk_treeview column #0] pairs
  options tree.heading [$top.ttk_treeview heading #0] pairs
  options tree.tag [$top.ttk_treeview tag configure any] pairs

  options photo [$image configure]
  subcommands photo $image
  options bitmap [$bitmap configure]
  subcommands bitmap $bitmap
  options font [font configure [set font [font create]]] pairs
  subcommands font font
  subcommands wm wm
  subcommands winfo winfo
  subcommands style ttk::style

  font delete $font
  destroy $top
  image delete $image $bitmap
}

set ::survey::found
