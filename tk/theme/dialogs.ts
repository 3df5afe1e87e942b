/**
 * Themes the dialogs that Tk builds from scripts, which on X11 is all of them. They name colours, bevels and icons of
 * their own, so each is gone over just before it is placed on the screen. Their widgets keep their paths.
 */

import { defineCommand, TclError } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { showPicture } from "./elements/mod.ts";
import { iconsOf } from "./icons.ts";
import type { Palette } from "./palette.ts";
import { FIELD_SCROLLBAR } from "./styles.ts";
import { inUse } from "./ttk.ts";

/** A procedure for each class of dialog. They can be run again on the same dialog, and `look` holds what changes. */
const PROCEDURES = `
  proc px {args} {
    variable look
    lmap length $args {expr {round($length * $look(scale))}}
  }

  # Puts a themed widget in the place of a classic button or entry.
  proc modernize {w args} {
    if {[winfo class $w] ni {Button Entry}} return
    set command ttk::[string tolower [winfo class $w]]
    set options [concat {*}[lmap option $args {list $option [$w cget $option]}]]
    set bindings [concat {*}[lmap sequence [bind $w] {list $sequence [bind $w $sequence]}]]
    set manager [winfo manager $w]
    set placing [$manager info $w]
    set siblings [$manager slaves [dict get $placing -in]]
    set next [lindex $siblings [lsearch -exact $siblings $w]+1]
    if {$manager eq "pack" && $next ne ""} {lappend placing -before $next}
    bindtags $w none
    destroy $w
    $manager [$command $w {*}$options] {*}$placing
    foreach {sequence script} $bindings {bind $w $sequence $script}
  }

  # Moves the buttons in a frame's grid to its right end, evenly spaced.
  proc buttonRow {frame} {
    grid anchor $frame e
    for {set column [lindex [grid size $frame] 0]} {$column >= 0} {incr column -1} {
      grid columnconfigure $frame $column -weight 0 -uniform {}
    }
    foreach button [grid slaves $frame] {
      modernize $button -text -underline -command -default
      grid configure $button -padx [px 8 0] -pady 0
    }
    pack configure $frame -padx [px 10 18] -pady [px 0 16]
  }

  proc messageText {w} {
    foreach label [list $w.msg $w.dtl] {
      if {[winfo exists $label]} {$label configure -wraplength [px 340]}
    }
    pack configure $w.top -padx [px 18] -pady [px 18]
    buttonRow $w.bot
  }

  proc Dialog {w} {
    if {[winfo class $w.msg] eq "Label"} {return [buttonsDialog $w]}
    messageText $w
    grid configure $w.msg -padx 0 -pady [px 7 0]
    if {[winfo exists $w.dtl]} {grid configure $w.dtl -padx 0 -pady [px 6 0]}
    grid columnconfigure $w.top 1 -minsize [px 220]
    grid configure $w.bitmap -padx [px 0 14] -pady 0
    regexp {(info|question|warning|error)} [$w.bitmap cget -image] icon
    $w.bitmap configure -image ::denotk::theme::icon_$icon
  }

  proc buttonsDialog {w} {
    foreach frame [list $w.top $w.bot] {$frame configure -borderwidth 0}
    messageText $w
    $w.msg configure -anchor w
    pack configure $w.msg -padx 0 -pady 0
    if {![winfo exists $w.bitmap]} return
    pack configure $w.bitmap -padx [px 0 14] -pady 0 -anchor n
    set bitmap [string map {questhead question} [$w.bitmap cget -bitmap]]
    if {$bitmap in {info question warning error}} {$w.bitmap configure -image ::denotk::theme::icon_$bitmap}
  }

  proc ErrorDialog {w} {
    pack configure $w.top -padx [px 8] -pady [px 8]
    $w.bitmap configure -image ::denotk::theme::icon_error
    $w.msg configure -font TkCaptionFont -anchor nw -padding [px 0 7 0 0]
    $w.top.info.text configure -width 64
    buttonRow $w.bot
  }

  proc TkFDialog {w} {
    variable look
    set ::tk::Priv(folderImage) ::denotk::theme::icon_folder
    set ::tk::Priv(fileImage) ::denotk::theme::icon_file
    $w.contents configure -padding [px 10 8]
    $w.contents.f1.up configure -image ::denotk::theme::icon_up
    pack configure $w.contents.f1 $w.contents.f2 $w.contents.icons -pady [px 4]
    pack configure $w.contents.icons {*}[pack slaves $w.contents.f1] -padx [px 4]
    if {[winfo exists $w.contents.places]} {pack configure $w.contents.places -padx [px 4] -pady [px 4]}
    foreach part [grid slaves $w.contents.f2] {
      if {[winfo class $part] ne "TCheckbutton"} {grid configure $part -padx [px 4] -pady [px 4]}
    }

    set list $w.contents.icons
    namespace upvar [info object namespace $list] canvas canvas sbar sbar fill fill
    set fill $look(text)
    $canvas configure -background $look(field) -width [px 520] -height [px 220]
    $sbar configure -style $look(scrollbar)
    pack configure $canvas -padx [px 6] -pady [px 6 0]
    pack configure $sbar -padx [px 6] -pady [px 0 3]
    $canvas itemconfigure text -fill $fill
    $canvas itemconfigure selection -fill $look(selection) -outline $look(selection)
    # Tk 8.6 turns a name black once it is no longer selected.
    oo::objdefine $list method DrawSelection {} {
      my variable canvas fill
      $canvas itemconfigure selectionText -fill $fill
      $canvas dtag selectionText
      next
    }
  }

  proc TkChooseDir {w} {TkFDialog $w}

  proc paintPointers {w} {
    variable look
    foreach color {red green blue} {
      set canvas $w.top.colorStrip.$color.sel
      foreach item [$canvas find all] {
        if {[$canvas type $item] eq "polygon"} {$canvas itemconfigure $item -fill $look(text) -outline {}}
      }
    }
  }

  proc TkColorDialog {w} {
    foreach frame [list $w.top $w.bot $w.top.sel.f1] {$frame configure -borderwidth 0}
    pack configure $w.top -padx [px 12] -pady [px 8]
    pack configure $w.top.sel -padx [px 8 0] -fill y
    pack configure $w.top.sel.f1 -padx 4
    set fresh [expr {[winfo class $w.bot.ok] eq "Button"}]
    foreach color {red green blue} {
      set strip $w.top.colorStrip.$color
      modernize $strip.box.entry -textvariable -width
      pack configure $strip.box.entry -padx [px 4 6]
      pack configure $strip.box.label -pady [px 6]
      $strip.color configure -relief flat
      if {!$fresh} continue
      # Tk draws the pointers black at first, and whenever the mouse leaves them.
      foreach {part event} {color <Configure> color <Leave> sel <Leave>} {
        bind $strip.$part $event +[list ::denotk::theme::paintPointers $w]
      }
    }
    paintPointers $w
    modernize $w.top.sel.ent -textvariable -width
    buttonRow $w.bot
    $w.bot.ok configure -style Accent.TButton
    bind $w <Escape> [list $w.bot.cancel invoke]
  }
`;

const CLASSES = ["Dialog", "ErrorDialog", "TkFDialog", "TkChooseDir", "TkColorDialog"];

/** Themes the dialogs of one application. Nothing is drawn or defined until the first one opens. */
export class Dialogs {
  readonly #app: Application;
  readonly #scale: number;
  readonly #dressed = new Set<string>();
  #colors: Palette | undefined;
  #painted: Palette | undefined;

  constructor(app: Application, scale: number) {
    this.#app = app;
    this.#scale = scale;
    defineCommand(app.interp, "::denotk::theme::placing", (words) => {
      const [, path] = words.at(0, { list: "string" });
      // A program may place a window of its own in the same way, and of the same class.
      const caller = app.ask("string", "::apply", ["", "if {[info level] > 1} {uplevel 1 {lindex [info level 0] 0}}"]);
      if (/^(::)?tk(::|_dialog$)/.test(caller)) this.#dress(path);
    });
    app.run("::trace", "add", "execution", "::tk::PlaceWindow", "enter", "::denotk::theme::placing");
  }

  /** Sets the colours of the dialogs that are open, and of those to come. */
  recolor(colors: Palette): void {
    this.#colors = colors;
    for (const path of this.#dressed) {
      if (this.#app.windows.exists(path)) this.#dress(path);
      else this.#dressed.delete(path);
    }
  }

  #dress(path: string): void {
    const app = this.#app;
    const kind = app.ask("string", "::winfo", "class", path);
    if (!CLASSES.includes(kind) || !inUse(app)) return;
    this.#paint(this.#colors!);
    for (const other of this.#dressed) if (!app.windows.exists(other)) this.#dressed.delete(other);
    this.#dressed.add(path);
    try {
      app.run(`::denotk::theme::${kind}`, path);
    } catch (error) {
      // A Tk that builds this dialog differently still has a dialog that works.
      if (!(error instanceof TclError)) throw error;
    }
  }

  #paint(colors: Palette): void {
    if (colors === this.#painted) return;
    const app = this.#app;
    const fresh = this.#painted === undefined;
    this.#painted = colors;
    if (fresh) app.run("::namespace", "eval", "::denotk::theme", PROCEDURES);
    app.run("::array", "set", "::denotk::theme::look", { ...colors, scale: this.#scale, scrollbar: FIELD_SCROLLBAR });
    for (const [name, picture] of Object.entries(iconsOf(colors, this.#scale))) {
      showPicture(app, `::denotk::theme::icon_${name}`, picture, fresh);
    }
  }
}
