/**
 * The `placeholder` of fields and texts. Tk 9 draws it in fields. In texts, and on Tk 8.6, a label lies over the empty
 * widget and hands the mouse on to it. Either way the hint is never part of the content.
 */

import { describe } from "../../../ffi/internal.ts";
import { addBinding } from "../../command/bindings.ts";
import { Callback, ScriptHandler } from "../../command/callbacks.ts";
import { watchCommands } from "../../command/command_watch.ts";
import type { Behaviour, Own } from "../model/contracts.ts";
import type { Node } from "../model/node.ts";
import { Slot } from "../model/slot.ts";
import { TOOLTIP_TAG } from "./tooltip.ts";

/** The options as they were given. */
type Hint = { placeholder?: string; placeholderforeground?: string };

/** A window whose name starts with `#` is no part of the program: `children` and the testing kit pass over it. */
const LABEL = "#placeholder";

const CREATE = `{label} {
  label $label -borderwidth 0 -highlightthickness 0 -padx 0 -pady 0 -takefocus 0
  bindtags $label {${TOOLTIP_TAG} DenotkPlaceholder}
  foreach {event fields} {ButtonPress {-button %b} ButtonRelease {-button %b} Motion {} MouseWheel {-delta %D}} {
    bind DenotkPlaceholder <$event> [string cat "event generate \\[winfo parent %W\\] <$event> $fields" \\
      { -state %s -time %t -rootx %X -rooty %Y -x [expr {%x + [winfo x %W]}] -y [expr {%y + [winfo y %W]}]}]
  }
}`;

/**
 * Makes the label look like the inside of the widget, and lays it over the place of the text, just clear of the cursor.
 * Only `identify` tells where that place ends and the arrows begin.
 */
const REFRESH = `{w label text color} {
  set class [winfo class $w]
  if {$text eq "" || ($class eq "Text" ? [$w compare 1.0 < {end - 1 chars}] : [$w index end] > 0)} {
    return [place forget $label]
  }
  set isThemed [expr {$class ni {Text Entry Spinbox}}]
  if {$isThemed} {
    set style [expr {[$w cget -style] ne "" ? [$w cget -style] : $class}]
    set ground [ttk::style lookup $style -fieldbackground [$w state] white]
    set ink [ttk::style lookup $style -foreground {} black]
    set gap [ttk::style lookup $style -insertwidth {} 1]
  } else {
    set ground [$w cget -background]
    set state [$w cget -state]
    if {$class ne "Text" && $state ne "normal" && [$w cget -\${state}background] ne ""} {
      set ground [$w cget -\${state}background]
    }
    set ink [$w cget -foreground]
    set gap [$w cget -insertwidth]
  }
  if {$ground eq ""} {set ground white}
  if {$color eq ""} {
    set color [format #%02x%02x%02x {*}[lmap a [winfo rgb $w $ground] b [winfo rgb $w [expr {$ink ne "" ? $ink : "black"}]] {
      expr {($a * 35 + $b * 65) / 100 >> 8}
    }]]
  }
  set gap [expr {([winfo pixels $w [expr {$gap ne "" ? $gap : 1}]] + 1) / 2}]
  $label configure -text $text -font [$w cget -font] -background $ground -foreground $color -cursor [$w cget -cursor]
  if {$class eq "Text"} {
    set inset 0
    foreach option {-borderwidth -highlightthickness -padx} {incr inset [winfo pixels $w [$w cget $option]]}
    $label configure -anchor nw -justify left -wraplength [expr {max(1, [winfo width $w] - 2 * $inset - $gap)}]
    return [place $label -x $gap -y [$w cget -spacing1] -relwidth 1 -width -$gap -relheight 1 -height -[winfo pixels $w [$w cget -spacing1]]]
  }
  set middle [expr {[winfo height $w] / 2}]
  set inset [expr {$isThemed ? 0 : [winfo pixels $w [$w cget -borderwidth]] + [winfo pixels $w [$w cget -highlightthickness]] + 1}]
  set isText [list {w x y} [expr {
    $isThemed ? {string match *textarea [$w identify $x $y]} : $class eq "Spinbox" ? {string equal entry [$w identify $x $y]} : {expr 1}
  }]]
  set left $inset
  set right [expr {[winfo width $w] - $inset}]
  while {$left < $right && ![apply $isText $w $left $middle]} {incr left}
  while {$left < $right && ![apply $isText $w [expr {$right - 1}] $middle]} {incr right -1}
  if {$right - $left <= 2 * $gap} {return [place forget $label]}
  if {$isThemed} {$label configure -cursor [ttk::cursor text]}
  $label configure -anchor [dict get {left w center center right e} [$w cget -justify]]
  place $label -bordermode ignore -x [expr {$left + $gap}] -width [expr {$right - $left - 2 * $gap}] -rely 0.5 -anchor w \\
    -height [font metrics [$w cget -font] -linespace]
}`;

/** The events after which the widget may look different, or have been filled through a peer. */
const EVENTS = ["Configure", "Expose", "Enter", "Leave", "FocusIn", "FocusOut", "<ThemeChanged>", "<Modified>"];

const HINT = new Slot<Hint>();

const isNative = (node: Node): boolean => node.app!.tk9 && node.schema.id !== "text";

/** The label over one widget. It is brought up to date when Tk is idle, after Tk has laid the widget itself out. */
class Overlay {
  readonly #node: Node;
  readonly #script: string;
  #due = false;

  constructor(node: Node) {
    const { path } = this.#node = node;
    const [app, window, label] = [node.app!, node.window!, `${path}.${LABEL}`];
    const refresh = () => {
      this.#due = false;
      const { placeholder = "", placeholderforeground = "" } = HINT.get(node) ?? {};
      if (!window.gone) app.run("::apply", REFRESH, path, label, placeholder, placeholderforeground);
    };
    this.#script = new Callback(new ScriptHandler(refresh)).giveTo(window).script;
    app.run("::apply", CREATE, label);
    for (const event of EVENTS) addBinding(app, window, ["::bind", path], `<${event}>`, String, () => this.later());
    // Asking a text for its content at each key would take as long as the text is.
    const isText = node.schema.id === "text";
    watchCommands(app, window, "placeholder", "leave", isText ? "^(conf|ins|del|r|im|w)" : "^(conf|state)", (args) => {
      if (args.length > 1 && !this.#due) this.later();
    });
    if (!isText) (node.face as unknown as { onChange(handler: () => void): void }).onChange(() => this.later());
  }

  /** Its label and bindings go with the window. */
  free(): void {}

  later(): void {
    if (this.#due || this.#node.gone) return;
    this.#due = true;
    this.#node.app!.run("::after", "idle", this.#script);
  }
}

function show(node: Node, hint: Hint): void {
  if (isNative(node)) return node.change(Object.entries(hint).flatMap(([name, value]) => [`-${name}`, value]));
  const window = node.window!;
  if (hint.placeholderforeground) node.app!.run("::winfo", "rgb", node.path, hint.placeholderforeground);
  if (window.get(Overlay) === undefined) window.set(Overlay, new Overlay(node));
  (window.get(Overlay) as Overlay).later();
}

function option(name: keyof Hint): Own<Node> {
  return {
    get: (node) => node.app && isNative(node) ? node.ask("string", "cget", `-${name}`) : HINT.get(node)?.[name] ?? "",
    set(node, given) {
      if (given !== null && typeof given !== "string" && typeof given !== "number") {
        throw new TypeError(`Cannot set "${name}" of the ${node.schema.noun}: ${describe(given)} is not a string`);
      }
      const change = { [name]: String(given ?? "") };
      if (node.app !== undefined) show(node, change);
      HINT.set(node, { ...HINT.get(node), ...change });
    },
  };
}

/** The `placeholder` and `placeholderforeground` options. */
export function placeholderBehaviour(): Behaviour<Node> {
  return {
    own: { placeholder: option("placeholder"), placeholderforeground: option("placeholderforeground") },
    created: (node) => HINT.get(node) && show(node, HINT.get(node)!),
  };
}
