/** Reads a shortcut such as `"Mod+Shift+S"`, shows it, and matches it against a key that was pressed. */

import { checkString } from "../../ffi/internal.ts";

/** Which modifier keys are down. `meta` is Command on macOS, and the logo key elsewhere. */
export interface Modifiers {
  ctrl: boolean;
  alt: boolean;
  shift: boolean;
  meta: boolean;
}

/** A shortcut. */
export interface KeyCombination extends Modifiers {
  /** A character in lower case, or a name from `NAMED_KEYS` or `F1` to `F24`. */
  key: string;
}

/** A key that was pressed. */
export interface Keystroke extends Modifiers {
  /** Tk's name for it. */
  keysym: string;
  /** The characters on the key, without and with Shift. One that is not known is empty. */
  characters: readonly string[];
}

const IS_MAC = Deno.build.os === "darwin";

const MODIFIER_NAMES = new Map<string, keyof Modifiers>(Object.entries(
  {
    mod: IS_MAC ? "meta" : "ctrl",
    ctrl: "ctrl",
    control: "ctrl",
    alt: "alt",
    option: "alt",
    shift: "shift",
    cmd: "meta",
    command: "meta",
    meta: "meta",
    super: "meta",
  } as const,
));

/** Each row has a key's name, then the other names that it may be given, among them all of Tk's for it. */
const NAMED_KEYS = [
  ["Enter", "Return", "KP_Enter"],
  ["Escape", "Esc"],
  ["Tab", "ISO_Left_Tab"],
  ["Space"],
  ["Backspace"],
  ["Delete", "Del", "KP_Delete"],
  ["Insert", "Ins", "KP_Insert"],
  ["Home", "KP_Home"],
  ["End", "KP_End"],
  ["PageUp", "Prior", "KP_Prior"],
  ["PageDown", "Next", "KP_Next"],
  ["Left", "ArrowLeft", "KP_Left"],
  ["Right", "ArrowRight", "KP_Right"],
  ["Up", "ArrowUp", "KP_Up"],
  ["Down", "ArrowDown", "KP_Down"],
  ["+", "Plus", "KP_Add"],
  ["-", "Minus", "KP_Subtract"],
  ["*", "KP_Multiply"],
  ["/", "Slash", "KP_Divide"],
  ["=", "Equal"],
  [",", "Comma"],
  [".", "Period", "KP_Decimal"],
];

/** The key that a name stands for, if it is a name. */
export function keyNamed(name: string): string | undefined {
  if (/^f([1-9]|1\d|2[0-4])$/i.test(name)) return name.toUpperCase();
  if (/^KP_\d$/.test(name)) return name.at(-1);
  return NAMED_KEYS.find((names) => names.some((each) => each.toLowerCase() === name.toLowerCase()))?.[0];
}

const isCharacter = (key: string) => /^[^\p{C}\s]$/u.test(key);

/** Reads a shortcut. `action` is for the message if it is none. */
export function parseCombination(text: string, action: string): KeyCombination {
  checkString(text, action, "the shortcut");
  const refuse = (reason: string) => new TypeError(`Cannot ${action}: in the shortcut "${text}", ${reason}`);
  // The last plus of "Ctrl++" is the key.
  const names = text.trim().split(/\s*\+\s*(?=.)/);
  const last = names.pop()!;
  const key = isCharacter(last) ? last.toLowerCase() : keyNamed(last);
  const combination = { ctrl: false, alt: false, shift: false, meta: false, key: key! };
  for (const name of names) {
    const modifier = MODIFIER_NAMES.get(name.toLowerCase());
    if (modifier === undefined) throw refuse(`"${name}" is no modifier. Use Mod, Ctrl, Alt, Shift or Cmd.`);
    combination[modifier] = true;
  }
  if (key === undefined) {
    const keys = NAMED_KEYS.map(([name]) => name).filter((name) => !isCharacter(name)).join(", ");
    throw refuse(`"${last}" is no key. Write it like "Mod+S", with one character, F1 to F24, or one of ${keys}.`);
  }
  if (combination.meta && Deno.build.os === "windows") throw refuse("Windows keeps the logo key to itself. Use Mod.");
  return combination;
}

/** A shortcut as a menu shows it. Tk on macOS turns these words into symbols. */
export function showCombination({ ctrl, alt, shift, meta, key }: KeyCombination): string {
  const modifiers = [ctrl && "Ctrl", alt && (IS_MAC ? "Option" : "Alt"), shift && "Shift"];
  const capital = key.toUpperCase().length === 1 ? key.toUpperCase() : key;
  return [...modifiers, meta && (IS_MAC ? "Command" : "Super"), capital].filter(Boolean).join("+");
}

/**
 * How well a keystroke fits a shortcut, from 0 for not at all. Layouts differ in which characters need Shift, so a near
 * fit counts where no shortcut fits better.
 */
export function fitOf(wanted: KeyCombination, stroke: Keystroke): number {
  if (wanted.ctrl !== stroke.ctrl || wanted.alt !== stroke.alt || wanted.meta !== stroke.meta) return 0;
  const { key } = wanted;
  const [plain, shifted] = stroke.characters.map((character) => character.toLowerCase());
  const sameShift = wanted.shift === stroke.shift;
  if (sameShift && (key === plain || key === keyNamed(stroke.keysym))) return 3;
  if (key !== shifted || shifted === plain) return 0;
  // The character is typed with Shift, as "?" is, and as digits are in French.
  if (stroke.shift) return sameShift ? 3 : 2;
  return sameShift && /[\d+]/.test(key) ? 1 : 0;
}
