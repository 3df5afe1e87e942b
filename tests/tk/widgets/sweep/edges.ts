// Ordinary values and edge values for the TypeScript types that the tables and the hand-written interfaces name.

import * as tk from "../../../../mod.ts";

/** Around zero, and around each width in which Tk or X11 keeps a number. */
export const NUMBERS = [
  ...[0, -1, 0.5, 1e-9, 1e-300, 1000, -1000, 4000, 32767, -32768, 65536, 1e6, 2 ** 24, -(2 ** 24), 2 ** 30],
  ...[2 ** 31 - 1, -(2 ** 31), 2 ** 32, 1e300, -1e300, Infinity, NaN],
];
const DISTANCES = [...NUMBERS, "1e6i", "NaN"];
const TEXTS = ["", " ", "\n", "\0", "{", "-1", "2147483647", "😀", "x".repeat(70_000), "x\n".repeat(5000)];
const POSITIONS = ["0.0", "-1.-1", "2147483647.2147483647", "@2147483647,-2147483648"].concat(
  ...["chars", "lines", "display lines"].map((unit) => [`1.0 + 2147483647 ${unit}`, `end - 2147483647 ${unit}`]),
);

const SOURCE = ["objects", "settings"]
  .map((name) => Deno.readTextFileSync(new URL(`../../../../tk/widgets/types/${name}.ts`, import.meta.url))).join("");

/** The members of a hand-written interface as `[name, type]`, with those that it inherits from another such. */
export function membersOf(name) {
  const [, base, body = ""] =
    SOURCE.match(RegExp(`interface ${name}(?: extends (?:Omit<)?(\\w+).*)? {$([^]*?)^}`, "m")) ?? [];
  const own = [...body.matchAll(/^ {2}(?:readonly )?(\w+)\??: (.+);$/gm)].map(([, key, type]) => [key, type]);
  return [...base ? membersOf(base) : [], ...own];
}

/** A value that must be made anew for each use, since it lives in Tk. */
export class Fresh {
  constructor(name, make) {
    Object.assign(this, { name, make });
  }
}

function ended(make, end) {
  const made = make();
  made[end]();
  return made;
}

const filledPhoto = () => tk.photo({ width: 4, pixels: new Uint8Array(64).fill(200) });
const PHOTO = new Fresh("a photo", filledPhoto);
const PHOTOS = [
  new Fresh("an empty photo", () => tk.photo()),
  new Fresh("a deleted photo", () => ended(filledPhoto, "delete")),
  new Fresh("the object itself", (subject) => subject),
];
const LABEL = new Fresh("a label", () => tk.label("a"));
const WIDGETS = [
  new Fresh("the object itself", (subject) => subject),
  new Fresh("its child", (subject) => subject.children[0]),
  new Fresh("the main window", () => tk.wrap(".")),
  new Fresh("a toplevel", () => tk.toplevel()),
  new Fresh("a destroyed label", () => ended(tk.label, "destroy")),
];

const pairs = (values) => values.map((value) => [value, value]);
const corners = (values) => values.flatMap((value) => [[0, 0, value, value], [value, value, 9, 9], [0, 0, value, 9]]);
const ROWS = [[], "", "name", "inner", ["name", "name"], ["name", "inner"], ["inner", "name"], [""]];
const SCROLLS = NUMBERS.flatMap((
  n,
) => [["moveto", n], ...["units", "pages", "pixels"].map((unit) => ["scroll", n, unit])]);

/** For each pattern of types, an ordinary value and the edge values. The first that fits counts. */
const BY_TYPE = [
  [/^ScrollRequest/, ["scroll", 1, "units"], SCROLLS],
  [/^ItemSearch/, ["all"], NUMBERS.flatMap((n) => [["closest", n, n], ["closest", 0, 0, n], ["enclosed", 0, 0, n, n]])],
  [/^(Handler|Binding|Validator|\(\) =>)/, () => true, [null]],
  [/^readonly Coordinates/, [[0, 0, 9, 9]], [[], [[]], ...corners(NUMBERS).map((points) => [points])]],
  [/Coordinates$/, [1, 2, 30, 40], [[], [1], ...pairs(NUMBERS), ...corners(DISTANCES)]],
  [/^Area/, [0, 0], [[], ...pairs(NUMBERS), ...corners(NUMBERS)]],
  [/^Readonly<Size>/, [9, 9], pairs(NUMBERS)],
  [/^Layout/, {}, []],
  [/^(Pad|Distance \| readonly)/, 1, [
    [],
    ...DISTANCES,
    ...pairs(NUMBERS),
    ...NUMBERS.flatMap((n) => [[n, n, n], [0, 0, n, n]]),
  ]],
  [/^(string \| )?readonly (number\[|\(Distance)/, [2], [[], "", ...NUMBERS.map((n) => [n]), ...pairs(NUMBERS)]],
  [/^Distance/, 1, DISTANCES],
  [/^(EntryIndex|ListIndex|ItemIndex|MenuIndex|TabIndex|Column)\b/, 0, [...NUMBERS, "", "end", "#0", "@2147483647"]],
  [/^(number|Cell$|RadioValue)/, 1, NUMBERS],
  [/^TextIndex/, "1.1", [...POSITIONS, "", "end"]],
  [/^Rows/, "name", ROWS],
  [/^Items/, "all", ["name", "line", "", "!", "(", "current", 0, -1, NaN, 2 ** 31]],
  [/^FontLike/, "TkFixedFont", ["", [], {}, ...NUMBERS.flatMap((size) => [{ size }, ["Courier", size]])]],
  [/^(Photo|Image|StateImage)/, PHOTO, PHOTOS],
  [/^Widget \| number/, 0, [...NUMBERS, ...WIDGETS]],
  [/^Widget/, LABEL, WIDGETS],
  [/^Menu\b/, new Fresh("a menu", () => tk.menu([tk.menuentry("a")])), [
    new Fresh("an empty menu", () => tk.menu()),
    WIDGETS[0],
  ]],
  [/^MenuEntry/, new Fresh("an entry", () => tk.menuentry("b")), []],
  [/^readonly CellIndex/, [["name", "name"]], [[], [["", ""]], [["name", "#0"]], [["name", "#9"]]]],
  [/^readonly NewRow/, [{}], [[], [{ id: "" }], [{ id: "a" }, { id: "a" }]]],
  [/^readonly /, [], [[], [""], ["name", "name"], TEXTS]],
  [/Uint8/, new Uint8Array(64), [new Uint8Array(), new Uint8Array(3), "", [], [[]]]],
  [/^boolean/, true, [true, false]],
  [/^States/, "!disabled", [[], "disabled", "pressed", "selected", "alternate"]],
  [/^Color/, "red", ["", "#"]],
  [/^BitmapName/, "error", ["", "@", "gray12"]],
  [/^WindowState/, "normal", ["withdrawn", "zoomed"]],
  [/^T$/, "line", []],
  [/^S$/, "<Button-1>", [""]],
  [/^K$/, "background", [""]],
  [/^/, "name", TEXTS],
];

/** An ordinary value of a type, and its edge values. `optionsOf` gives the `[name, type]` of generated interfaces. */
export function valuesOf(type, optionsOf) {
  if (type.startsWith('"')) {
    const choices = JSON.parse(`[${type.match(/"[^"]*"/g)}]`);
    return { ordinary: choices[0], edges: [...new Set([...choices, ""])] };
  }
  const name = type.match(/^\w*/)[0];
  const isObject = /(Options|Layout|Region|Fields|Attributes|NewRow)$/.test(name);
  const members = isObject ? [...membersOf(name), ...optionsOf(name)] : [];
  if (isObject) {
    const edges = members.flatMap(([key, inner]) => valuesOf(inner, optionsOf).edges.map((edge) => ({ [key]: edge })));
    return { ordinary: {}, edges };
  }
  if (type.startsWith("{")) return { ordinary: {}, edges: [] };
  const [, ordinary, edges] = BY_TYPE.find(([pattern]) => pattern.test(type));
  return { ordinary, edges: type.endsWith("| null") ? [...edges, null] : edges };
}

/** A value with all that is `Fresh` in it made. */
export function made(value, subject) {
  if (value instanceof Fresh) return value.make(subject);
  if (Array.isArray(value)) return value.map((each) => made(each, subject));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, made(each, subject)]));
}

/** A value on one short line. */
export function shortly(value) {
  if (value instanceof Fresh) return value.name;
  if (typeof value === "string") {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 4)}... (${value.length})` : value);
  }
  if (Array.isArray(value)) return `[${value.map(shortly).join(", ")}]`;
  if (value?.constructor !== Object) return String(value);
  return `{ ${Object.entries(value).map(([key, each]) => `${key}: ${shortly(each)}`).join(", ")} }`;
}
