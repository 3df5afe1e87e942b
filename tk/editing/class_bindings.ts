/**
 * Binds the editing keys on Tk's classes of fields, so that they also hold in dialogs and in what scripts make. The
 * keys that plain Tk lacks, and those that it takes from Emacs, give way to a program's own bindings for them.
 */

import { BREAK, defineCommand, type Words } from "../../ffi/internal.ts";
import { classOf, type DesktopApp } from "../desktop/desktop_app.ts";
import { ACTIONS, edit, insertText } from "./actions.ts";
import { CONTEXT_CLICKS, cursorPoint, openContextMenu, tagHasMenu } from "./context_menu.ts";
import { type Field, LineField, TextField } from "./fields.ts";

const INSTALL = `{bindings lineBindings} {
    foreach class {Entry Spinbox TEntry TCombobox TSpinbox Text} {
        set kind [expr {$class eq "Text" ? "text" : "line"}]
        foreach {sequence action} [concat $bindings [expr {$kind eq "line" ? $lineBindings : ""}]] {
            if {$action ne ""} {set action "::denotk::edit $kind %W %K %s $action"}
            bind $class $sequence $action
        }
        if {$kind eq "text"} continue
        foreach sequence {<<PasteSelection>> <ButtonRelease-2>} {
            set script [bind $class $sequence]
            if {$script ne ""} {bind $class $sequence "::denotk::edit line %W %K %s script {$script}"}
        }
    }
    bind Text <Return> {::denotk::edit text %W %K %s newline}
    bind Text <KP_Enter> [bind Text <Return>]
    bind Text <Tab> {if {[%W cget -state] eq "normal"} {::denotk::edit text %W %K %s tab; break}}
    # A list would lose its selection whenever text is selected, in any program.
    option add *Listbox.exportSelection 0 widgetDefault
    if {[tk windowingsystem] eq "win32"} {event add <<Redo>> <Control-Key-Z>}
    if {[tk windowingsystem] ne "x11"} return
    foreach {event letter} {
        Cut w Paste y PrevChar b NextChar f PrevLine p NextLine n LineStart a LineEnd e
        SelectPrevChar B SelectNextChar F SelectPrevLine P SelectNextLine N SelectLineStart A SelectLineEnd E
    } {
        set locked [expr {[string is upper $letter] ? [string tolower $letter] : [string toupper $letter]}]
        event delete <<$event>> <Control-Key-$letter> <Control-Lock-Key-$locked>
    }
    event add <<SelectAll>> <Control-Key-a>
    # The keypad has these keys while Num Lock is off.
    foreach {event key} {PrevChar Left NextChar Right PrevLine Up NextLine Down LineStart Home LineEnd End} {
        event add <<$event>> <KP_$key>
    }
    event add <<PrevWord>> <Control-KP_Left>
    event add <<NextWord>> <Control-KP_Right>
    bind Text <KP_Prior> [bind Text <Prior>]
    bind Text <KP_Next> [bind Text <Next>]
}`;

const WINDOWS_ALT = 0x20000;
const IS_MAC = Deno.build.os === "darwin";
const WORD_KEY = IS_MAC ? "Option" : "Control";
const MENU_KEY = Deno.build.os === "windows" ? "<App>" : "<Menu>";

/** Sequences, and their actions with any further arguments. An empty action removes Tk's binding. */
const BINDINGS: Record<string, string> = {
  "<Key>": "type %A",
  "<Control-Key>": "control %k",
  "<BackSpace>": "backspace",
  "<Delete>": "delete",
  "<KP_Delete>": "delete",
  [`<${WORD_KEY}-BackSpace>`]: "deleteWordBefore",
  [`<${WORD_KEY}-Delete>`]: "deleteWordAfter",
  [`<${WORD_KEY}-KP_Delete>`]: "deleteWordAfter",
  "<Meta-BackSpace>": "deleteWordBefore",
  "<Meta-Delete>": "deleteWordBefore",
  "<<PrevChar>>": "left",
  "<<NextChar>>": "right",
  "<<SelectPrevChar>>": "selectLeft",
  "<<SelectNextChar>>": "selectRight",
  "<<SelectAll>>": "selectAll",
  "<<Cut>>": "cut",
  "<<Copy>>": "copy",
  "<<Paste>>": "paste",
  "<<Clear>>": "clear",
  "<<ContextMenu>>": "menuAt %x %y %X %Y",
  [MENU_KEY]: "menu",
  "<Shift-F10>": "menu",
  // These go through `control`.
  ...Object.fromEntries([..."dhikot"].map((letter) => [`<Control-${letter}>`, ""])),
  // Meta is Alt on most keyboards, so these would edit as a menu opens. Insert would paste the selection.
  ...Object.fromEntries(["<Meta-b>", "<Meta-d>", "<Meta-f>", "<Insert>"].map((sequence) => [sequence, ""])),
};

/** A text has its own undo. */
const LINE_BINDINGS = { "<<Undo>>": "undo", "<<Redo>>": "redo" };

/** The actions that give way. Ctrl+C, Ctrl+V and the like do not, since programs listen to them and expect Tk to act. */
const GIVES_WAY = /^(control|selectAll|undo|redo|deleteWord\w+|menu)$/;

/** What Control and a letter does, as an action or an event. */
const CONTROL_KEYS: Readonly<Record<string, string>> = {
  d: "delete",
  h: "backspace",
  i: "tab",
  k: "deleteToLineEnd",
  o: "openLine",
  t: "transpose",
  y: "<<Redo>>",
};
const X11_CONTROL_KEYS: Readonly<Record<string, string>> = {
  ...CONTROL_KEYS,
  b: "left",
  f: "right",
  p: "<<PrevLine>>",
  n: "<<NextLine>>",
  e: "<<LineEnd>>",
  w: "cut",
  B: "selectLeft",
  F: "selectRight",
  P: "<<SelectPrevLine>>",
  N: "<<SelectNextLine>>",
  A: "<<SelectLineStart>>",
  E: "<<SelectLineEnd>>",
};

/** Whether the widget, its window or any other tag but its class has a binding for one of these sequences. */
function isBoundByProgram({ app, path }: Field, sequences: readonly string[]): boolean {
  const kind = classOf(app, path);
  return app.ask({ list: "string" }, "::bindtags", path).some((tag) =>
    tag !== kind && sequences.some((sequence) => app.ask("string", "::bind", tag, sequence) !== "")
  );
}

/** The ways in which a program may have written a key with its modifiers. */
function spellingsOf(keysym: string, state: number): string[] {
  if (!/^\w+$/.test(keysym)) return [];
  const commandKey = state & 0x4 ? ["Control-"] : state & 0x8 ? ["Alt-", "Meta-", "Mod1-"] : [""];
  const shift = (state & 0x1) === 0 ? [""] : /^[A-Z]$/.test(keysym) ? ["", "Shift-"] : ["Shift-"];
  return commandKey.flatMap((first) => shift.map((second) => `<${first}${second}Key-${keysym}>`));
}

/** On Windows, Tk matches no Latin letter in a layout with another alphabet, but the codes of the keys stay Latin. */
const WINDOWS_KEYS: Readonly<Record<string, string>> = {
  A: "<<SelectAll>>",
  C: "<<Copy>>",
  V: "<<Paste>>",
  X: "<<Cut>>",
  Y: "<<Redo>>",
  Z: "<<Undo>>",
};

function control(field: Field, keysym: string, keycode: number, state: number): void {
  if (field.app.windowingSystem === "win32" && !/^[a-z]$/i.test(keysym) && (state & WINDOWS_ALT) === 0) {
    const letter = String.fromCharCode(keycode);
    const event = WINDOWS_KEYS[letter === "Z" && state & 0x1 ? "Y" : letter];
    if (event !== undefined) field.app.run("::event", "generate", field.path, event);
    return;
  }
  const keys = field.app.windowingSystem === "x11" ? X11_CONTROL_KEYS : CONTROL_KEYS;
  if (!Object.hasOwn(keys, keysym)) return;
  if (keys[keysym] in ACTIONS) ACTIONS[keys[keysym]](field);
  else field.app.run("::event", "generate", field.path, keys[keysym]);
}

function perform(field: Field, words: Words): unknown {
  const [keysym, state, action, ...rest] = words.from(2, "string");
  // An event that a program generates by name has no key, and always acts.
  const virtual = { undo: ["<<Undo>>"], redo: ["<<Redo>>"], menu: ["<<ContextMenu>>"] }[action] ?? [];
  const keys = GIVES_WAY.test(action) ? spellingsOf(keysym, Number(state)) : [];
  if (keys.length > 0 && isBoundByProgram(field, [...keys, ...virtual])) return;
  switch (action) {
    case "type":
      // Keys such as Shift have no text, and some others have a control character.
      if (/^\P{Cc}/u.test(rest[0])) insertText(field, rest[0], "type");
      return;
    case "newline":
      insertText(field, "\n");
      if (field.ask("cget", "-autoseparators") === "1") field.run("edit", "separator");
      return;
    case "control":
      return control(field, keysym, Number(rest[0]), Number(state));
    case "script":
      return edit(field, undefined, () => field.app.run("::apply", "script {uplevel #0 $script}", rest[0]));
    case "menu":
      openContextMenu(field, ...cursorPoint(field));
      // F10 would go on to open the menu bar.
      return BREAK;
    case "menuAt": {
      const [x, y, rootX, rootY] = rest.map(Number);
      if (isBoundByProgram(field, CONTEXT_CLICKS) || tagHasMenu(field, x, y)) return;
      // An event that a program generates may have no place on the screen.
      const [left, top] = rootX >= 0 ? [rootX, rootY] : cursorPoint(field);
      return openContextMenu(field, left, top);
    }
    default:
      return void ACTIONS[action](field);
  }
}

/** Gives all fields of an application their editing keys. */
export function bindEditingKeys(app: DesktopApp): void {
  defineCommand(app.interp, "::denotk::edit", (words) => {
    const path = words.at(1, "string");
    try {
      return perform(words.at(0, "string") === "text" ? new TextField(app, path) : new LineField(app, path), words);
    } catch (error) {
      // An earlier handler, or one that the edit called, may have destroyed the field.
      if (app.windows.exists(path)) throw error;
    }
  });
  app.run("::apply", INSTALL, Object.entries(BINDINGS).flat(), Object.entries(LINE_BINDINGS).flat());
}
