/**
 * The numbers that Tk can bear. It checks few itself: it computes sizes in integers that overflow, draws a border one
 * line at a time, and takes `NaN` for a distance. Each bound here is for a crash or hang that the sweep in the tests finds
 * without it, and is far beyond what a screen can show.
 */

import { describe } from "../../../ffi/internal.ts";

/** The least and the greatest number that a setting takes. */
export type Range = readonly [least: number, most: number];

const around = (most: number): Range => [-most, most];

/** What an `int` holds. Tk turns every distance into one. */
export const INTEGERS: Range = [-(2 ** 31), 2 ** 31 - 1];
/** The coordinates on a canvas. Tk subtracts them from each other as integers. */
export const COORDINATES: Range = INTEGERS;
/** The sizes of fonts, in points or pixels. */
export const FONT_SIZES: Range = around(2000);

/** All numbers but `NaN` and the infinite ones. */
export const FINITE: Range = around(Number.MAX_VALUE);

const NUMBERS: Range = around(Infinity);
const BORDERS = around(1000);
const SPACES = around(4000);
const SIZES = around(2 ** 24);

/** The range of each setting, as `scope:name`. The first that fits counts. */
const RANGES: [RegExp, Range][] = [
  [/^style:.*borderwidth$/, [0, 1000]],
  [/(borderwidth|highlightthickness|:border)$/, BORDERS],
  [/:(i?pad[xy]?|padding|sashpad|handlepad)$/, SPACES],
  [/^font:size$/, FONT_SIZES],
  [/^style:rowheight$/, [1, 4000]],
  [/^style:(wraplength|period|.*time)$/, SIZES],
  [/^(style|element):/, SPACES],
  [/^layout:(row|column)(span)?$/, [-1, 10_000]],
  [/^(layout|track):/, SIZES],
  [/:sliderlength$/, SIZES],
  [/^item\.(text|window):(width|height)$/, SIZES],
  // The width of a line, which X11 keeps in 16 bits, and which Windows takes longer to draw the wider it is.
  [/^item\.\w+:\w*width$/, around(2 ** 15 - 1)],
  // A scale counts up to its end, tick by tick.
  [/^scale:(from|to|resolution|tickinterval|bigincrement)$/, around(2 ** 53)],
  [/^photo:(width|height)$/, [0, 2 ** 24]],
];

/** The range of an option or setting. `type` is the name of its codec, and says whether it is a number at all. */
export function rangeOf(scope: string, name: string, type = "number"): Range | undefined {
  if (!/^(number|fraction|tabs|(whole)?[dD]istances?)$/.test(type)) return undefined;
  const key = `${scope}:${name}`;
  return RANGES.find(([pattern]) => pattern.test(key))?.[1] ?? (type === "number" ? NUMBERS : INTEGERS);
}

/** Pixels for each unit of distance, at 96 dots an inch. */
const UNITS: Record<string, number> = { c: 38, i: 96, m: 4, p: 4 / 3 };

/** The number that Tk would read a word as, or `undefined` if it is none, which Tk then deals with. */
function numberIn(word: string): number | undefined {
  if (/^[-+]?(nan|inf(inity)?)[cimp]?$/i.test(word)) {
    return /nan/i.test(word) ? NaN : word[0] === "-" ? -Infinity : Infinity;
  }
  const unit = UNITS[word.at(-1)!];
  const number = unit === undefined ? Number(word) : Number(word.slice(0, -1)) * unit;
  return word === "" || Number.isNaN(number) ? undefined : number;
}

/** The first number that is outside a range, in a number, a text or a list of those. */
export function outside(range: Range, value: unknown): unknown {
  if (typeof value === "number" || typeof value === "bigint") {
    return value >= range[0] && value <= range[1] ? undefined : value;
  }
  if (typeof value === "string") {
    return value.split(/\s+/).find((word) => outside(range, numberIn(word)) !== undefined);
  }
  if (!Array.isArray(value)) return undefined;
  for (let at = 0; at < value.length; at++) {
    const found = outside(range, value[at]);
    if (found !== undefined) return found;
  }
}

/** The error for a number that is outside its range. `action` is such as `set "width" of the label`. */
export function outOfRange(action: string, number: unknown, [least, most]: Range): RangeError {
  const needed = most === Infinity
    ? "a number"
    : most === Number.MAX_VALUE
    ? "a finite number"
    : `from ${least} to ${most}`;
  return new RangeError(`Cannot ${action}: ${describe(number)} is not ${needed}`);
}

/** Throws if a value holds a number that is outside a range. */
export function checkRange(range: Range, value: unknown, action: string): void {
  const number = outside(range, value);
  if (number !== undefined) throw outOfRange(action, number, range);
}

/** Settings that hold a name or a text, which may well look like a number. */
const TEXTS = /^(text|image|font|uniform|file|format|.*(color|ground))$/;

/** Throws if a setting of a layout, a style or the like is out of range. */
export function checkSetting(scope: string, name: string, value: unknown): void {
  if (!TEXTS.test(name)) checkRange(rangeOf(scope, name)!, value, `set "${name}" of the ${scope}`);
}
