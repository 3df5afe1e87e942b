/** The list of usual places beside the files in Tk's chooser. */

/**
 * Procedures for the namespace of that chooser. The places are the home folder, the folders that the desktop names in
 * `user-dirs.dirs`, GTK's bookmarks, mounted drives, the working folder, and the roots of the file system.
 */
export const PLACES = String.raw`
  proc environment {args} {
    foreach name $args {if {[info exists ::env($name)] && $::env($name) ne ""} {return $::env($name)}}
  }

  proc home {} {
    set home [environment HOME USERPROFILE]
    if {$home ne ""} {file normalize $home}
  }

  # The lines of a file of settings, as bytes. There are none if it is missing, or is something that could block.
  proc settingsIn {name} {
    set folder [environment XDG_CONFIG_HOME]
    set path [expr {$folder eq "" ? "[home]/.config" : $folder}]/$name
    if {![file isfile $path] || [catch {open $path rb} channel]} return
    try {
      regexp -all -inline {[^\r\n]+} [regsub {^\u00ef\u00bb\u00bf} [read $channel 65536] {}]
    } on error {} {} finally {close $channel}
  }

  proc decoded {bytes} {if {![catch {encoding convertfrom utf-8 $bytes} text]} {return $text}}

  proc unescaped {uri} {
    set bytes ""
    foreach {- hex plain} [regexp -all -inline {%([[:xdigit:]]{2})|(.)} $uri] {
      append bytes [expr {$hex eq "" ? "" : [binary format H2 $hex]}] $plain
    }
    decoded $bytes
  }

  # Gives each place's label by its path.
  proc places {} {
    set named {}
    foreach line [settingsIn user-dirs.dirs] {
      if {![regexp {^\s*XDG_(\w+)_DIR="(\$HOME)?(/.*)"\s*$} $line -> kind atHome path]} continue
      dict set named $kind [expr {$atHome eq "" ? "" : [home]}][decoded [regsub -all {\\(.)} $path {\1}]]
    }
    set all [list [home] [mc Home]]
    foreach {kind usual} {
      DESKTOP Desktop DOCUMENTS Documents DOWNLOAD Downloads MUSIC Music PICTURES Pictures VIDEOS Videos
    } {
      lappend all [if {[dict exists $named $kind]} {dict get $named $kind} else {JoinFile [home] $usual}] {}
    }
    foreach line [settingsIn gtk-3.0/bookmarks] {
      if {[regexp {^file://(/[^ ]*) ?(.*)} $line -> uri label]} {lappend all [unescaped $uri] [decoded $label]}
    }
    foreach folder [list /media/[environment USER] /run/media/[environment USER] /Volumes] {
      foreach name [namesIn $folder 1 * 0] {lappend all [JoinFile $folder $name] {}}
    }
    foreach root [file volumes] {
      if {![string match //zipfs:* $root]} {lappend all $root [expr {$root eq "/" ? [mc "File System"] : $root}]}
    }
    if {![catch ::pwd folder]} {lappend all $folder {}}
    set places {}
    foreach {path label} $all {
      if {$path eq "" || ![file isdirectory $path] || [dict exists $places [set path [file normalize $path]]]} continue
      dict set places $path [if {$label eq ""} {tailOf $path} else {set label}]
    }
    return $places
  }

  proc addPlaces {w} {
    upvar ::tk::dialog::file::[winfo name $w] data
    set list [ttk::treeview $w.contents.places -show tree -selectmode browse -height 1]
    $list column #0 -width [winfo pixels $w 110p]
    dict for {path label} [places] {$list insert {} end -id $path -text $label}
    pack $list -before $data(icons) -side left -fill y -padx {3p 0} -pady 1
    # It comes before the files when tabbing.
    lower $list $data(icons)
    bind $list <<TreeviewSelect>> [list ::tk::dialog::file::goToPlace [string map {% %%} $w]]
    set variable ::tk::dialog::file::[winfo name $w](selectPath)
    trace add variable $variable write [list ::tk::dialog::file::markPlace $list $variable]
    markPlace $list $variable
  }

  proc markPlace {list variable args} {
    if {![winfo exists $list]} return
    set path [set $variable]
    $list selection set [if {$path ne "" && [$list exists $path]} {list $path}]
  }

  proc goToPlace {w} {
    upvar ::tk::dialog::file::[winfo name $w] data
    foreach path [$w.contents.places selection] {if {$path ne $data(selectPath)} {set data(selectPath) $path}}
  }
`;
