/**
 * Makes a key combination mean the same whatever Caps Lock and the keyboard's layout. Tk matches bindings against the
 * symbol that a key would type, so Ctrl+S is `<Control-S>` with Caps Lock on, and `<Control-Cyrillic_yeru>` in Russian.
 */

import type { RawInterp } from "../interp/raw_interp.ts";
import { filterEvents, XEventType } from "../libtk/event_filter.ts";
import { type Address, bytesAt, readInt, readLong } from "../sys/memory.ts";
import { XConnection, xlib } from "./xlib.ts";

const SHIFT = 0x1;
const LOCK = 0x2;
/** The bits of an event's state that tell which of up to four layouts is in use. */
const GROUP = 0x6000;
const GROUPS = [0, 0x2000, 0x4000, 0x6000];
/** Control, Alt, and Super or Command: the modifiers that make a key a command. They are other bits on each system. */
const COMMAND_KEYS = Deno.build.os === "windows" ? 0x20004 : Deno.build.os === "darwin" ? 0xc : 0x4c;

/** Where an `XKeyEvent` has its fields. A `long` has 32 bits on Windows. */
const DISPLAY = 24;
const STATE = Deno.build.os === "windows" ? 68 : 80;
const KEYCODE = STATE + 4;
/** Tk on X11 looks a key up when it arrives, and keeps the text and the symbol after the event. That is private to it. */
const CACHED_TEXT = 96;
const CACHED_SYMBOL = 112;

/** What an American keyboard has at each keycode from 10 on, without and with Shift. A space is no such key. */
const AMERICAN = [
  "1234567890-=  qwertyuiop[]  asdfghjkl;'` \\zxcvbnm,./",
  '!@#$%^&*()_+  QWERTYUIOP{}  ASDFGHJKL:"~ |ZXCVBNM<>?',
];
const FIRST_KEYCODE = 10;
/** A key that has a letter in every layout: the American F. */
const SAMPLE_KEYCODE = 41;
/** The symbol of a character that X11 has no name for is its code point plus this. */
const UNICODE_SYMBOLS = 0x1000000;

function lookUp(display: bigint, keycode: number, state: number): number {
  const symbol = new BigUint64Array(1);
  xlib().XkbLookupKeySym(display, keycode, state, new Uint32Array(1), symbol);
  return Number(symbol[0]);
}

/** The Latin sets come first, both among X11's named symbols and in Unicode. */
function isLatin(symbol: number): boolean {
  return symbol < 0x400 || (symbol >= UNICODE_SYMBOLS && symbol < UNICODE_SYMBOLS + 0x370);
}

const isAsciiLetter = (symbol: number) => symbol < 0x80 && /[a-z]/i.test(String.fromCharCode(symbol));

/**
 * The symbol of a key, without Caps Lock. In a layout with another alphabet, its letters are taken from the user's
 * Latin layout, or else from the American one.
 */
function latinSymbol(display: bigint, keycode: number, state: number): number {
  state &= ~LOCK;
  const own = lookUp(display, keycode, state);
  const american = AMERICAN[state & SHIFT].charCodeAt(keycode - FIRST_KEYCODE);
  const hasLatin = (group: number) => isLatin(lookUp(display, SAMPLE_KEYCODE, group));
  if (!(american > 0x20) || isAsciiLetter(own) || hasLatin(state & GROUP)) return own;
  const group = GROUPS.find(hasLatin);
  const latin = group === undefined ? american : lookUp(display, keycode, state & ~GROUP | group);
  // The layout's own digits and punctuation stay, unless they lie on a Latin letter, as Greek's semicolon does.
  return own < 0x80 && !isAsciiLetter(latin) ? own : latin;
}

function store(at: Address, value: number): void {
  bytesAt(at, 4).set(new Uint8Array(Uint32Array.of(value).buffer));
}

function mendSymbol(event: Address, state: number): void {
  const [display, keycode] = [BigInt(readLong(event + DISPLAY)), readInt(event + KEYCODE)];
  if (keycode > 0xff) return;
  const wanted = latinSymbol(display, keycode, state);
  if (readLong(event + CACHED_TEXT) !== 0) {
    // The field is written only if it holds what Tk must have put there.
    const cached = readLong(event + CACHED_SYMBOL);
    if (cached === lookUp(display, keycode, state)) store(event + CACHED_SYMBOL, wanted);
    return;
  }
  // Tk has yet to look the key up, so it can be pointed at a layout that has the symbol.
  const inGroup = (group: number) => state & ~(GROUP | LOCK) | group;
  const group = [state & GROUP, ...GROUPS].find((group) => lookUp(display, keycode, inGroup(group)) === wanted);
  if (group !== undefined) store(event + STATE, inGroup(group));
}

/** Takes Caps Lock off each key that is pressed with Control, Alt or Command, and on X11 makes its letter Latin. */
export function normaliseCommandKeys(interp: RawInterp, x11: boolean): void {
  filterEvents(interp, [XEventType.KEY_PRESS, XEventType.KEY_RELEASE], (event) => {
    const state = readInt(event + STATE);
    if ((state & COMMAND_KEYS) === 0) return;
    store(event + STATE, state & ~LOCK);
    if (x11) mendSymbol(event, state);
  });
}

/** The characters on a key of an X11 keyboard, without and with Shift. One that is not known is empty. */
export function keyCharacters(interp: RawInterp, keycode: number, state: number): string[] {
  const { display } = new XConnection(interp);
  return [0, SHIFT].map((shift) => {
    const symbol = keycode > 0xff ? 0 : latinSymbol(display, keycode, state & ~SHIFT | shift);
    if (symbol > UNICODE_SYMBOLS && symbol < UNICODE_SYMBOLS + 0x110000) {
      return String.fromCodePoint(symbol - UNICODE_SYMBOLS);
    }
    return symbol > 0x20 && symbol < 0x100 ? String.fromCharCode(symbol) : "";
  });
}
