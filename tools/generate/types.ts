/** What the type names in options.txt, and the TypeScript types in methods.txt, mean to the generator. */

import type { ParameterKind } from "../../tk/widgets/schema/rows.ts";

/** How an option appears in TypeScript, and which of the converters in tk/widgets/schema/option_codecs.ts serves it. */
export interface OptionType {
  codec: string;
  write: string;
  read: string;
  /** What is read while the option is empty, where Tk's default shows that it can be. */
  empty?: string;
}

const same = (codec: string, type: string, empty?: string): OptionType => ({ codec, write: type, read: type, empty });
const handler = (codec: string, args: string): OptionType => same(codec, `Handler<This${args && `, ${args}`}> | null`);

const OPTION_TYPES: Record<string, OptionType> = {
  text: same("text", "string"),
  color: { codec: "text", write: "Color | null", read: "string" },
  cursor: { codec: "text", write: "Cursor | null", read: "string" },
  bitmap: { codec: "text", write: "BitmapName | null", read: "string" },
  sticky: { codec: "text", write: "Sticky", read: "string" },
  anchor: same("text", "Anchor", `""`),
  relief: same("text", "Relief", `""`),
  integer: same("number", "number", "null"),
  number: same("number", "number", "null"),
  boolean: { codec: "boolean", write: "boolean | 0 | 1", read: "boolean", empty: "null" },
  takefocus: { codec: "takefocus", write: "boolean | 0 | 1 | null", read: "boolean | null" },
  smooth: { codec: "smooth", write: `boolean | 0 | 1 | "raw"`, read: `boolean | "raw"` },
  distance: { codec: "distance", write: "Distance", read: "number", empty: "null" },
  fraction: { codec: "fraction", write: "Distance", read: "number" },
  wholeDistance: { codec: "wholeDistance", write: "Distance", read: "number" },
  distances: { codec: "distances", write: "Distance | readonly Distance[] | null", read: "number[]" },
  dash: { codec: "dash", write: "string | readonly number[] | null", read: "string | number[]" },
  tabs: { codec: "tabs", write: "readonly (Distance | TabAlignment)[] | null", read: "(number | TabAlignment)[]" },
  strings: { codec: "strings", write: "readonly Cell[]", read: "string[]" },
  tags: { codec: "tags", write: "Tags", read: "string[]" },
  columns: { codec: "columns", write: `readonly Column[] | "#all"`, read: "string[]" },
  treeParts: { codec: "words", write: `TreePart | "tree headings" | "" | readonly TreePart[]`, read: "TreePart[]" },
  words: same("text", "string"),
  record: { codec: "record", write: "Readonly<Record<string, string | number>>", read: "Record<string, string>" },
  data: same("data", "string | Uint8Array"),
  font: { codec: "font", write: "FontLike | null", read: "string | Font | null" },
  image: same("image", "Image | null"),
  stateImage: { codec: "stateImage", write: "StateImage | null", read: "Image | null" },
  window: { codec: "window", write: "Widget | null", read: "AnyWidget | null" },
  menu: same("menu", "Menu | null"),
  handler: handler("handler", ""),
  onScale: handler("onScale", "[value: number]"),
  onScroll: {
    ...handler("onScroll", "ScrollRequest"),
    // A function of three parameters fits only if each request has three parts.
    write: `Handler<This, ["moveto", number, undefined] | Extract<ScrollRequest, { 0: "scroll" }>> | null`,
  },
  onView: handler("onView", "View"),
  onSpin: handler("onSpin", `[text: string, direction: "up" | "down"]`),
  onTearoff: handler("onTearoff", "[menu: Menu, copy: Menu]"),
  onInvalid: handler("onInvalid", "[text: string, edit: Edit]"),
  validator: same("validator", "Validator<This> | null"),
};

/** The meaning of a TYPE in options.txt. */
export function optionType(type: string): OptionType {
  if (type.startsWith("own ")) {
    const [write, read = write] = type.slice(4).split(" => ");
    return { codec: "own", write, read };
  }
  if (type.includes("|")) return same("text", type.split("|").map((choice) => `"${choice}"`).join(" | "), `""`);
  if (!Object.hasOwn(OPTION_TYPES, type)) throw new Error(`Cannot generate: "${type}" is not a type of option`);
  return OPTION_TYPES[type];
}

/** Result types, each with the reader in tk/widgets/schema/result_codecs.ts that makes it. The first that fits counts. */
const ANSWERS: [RegExp, string][] = [
  [/^(string|number|boolean)$/, "$1"],
  [/^number \| null$/, "index"],
  [/^View$/, "view"],
  [/^(number\[\]|Point|Size|\[red:.*)$/, "numbers"],
  [/^(Box|Corners|LineBox) \| null$/, "box"],
  [/^(string|StateFlag)\[\]$/, "strings"],
  [/^(TextRange|CellIndex) \| null$/, "pair"],
  [/^TextRange\[\]$/, "ranges"],
  [/^CellIndex\[\]$/, "cells"],
  [/^\[width: boolean.*$/, "booleans"],
  [/^\[sash:.*$/, "sash"],
  [/^Widget( \| null)?$/, "widget"],
  [/^Widget\[\]$/, "widgets"],
  [/^CanvasItem \| null$/, "item"],
  [/^CanvasItem\[\]$/, "items"],
  [/^(string|keyof \w+|MenuEntry\[.*|".*) \| null$/, "name"],
  [/^(".*"|WindowState)$/, "string"],
];

/** The name of the reader for a method's result type. */
export function answerFor(type: string): string {
  const found = ANSWERS.find(([pattern]) => pattern.test(type));
  if (!found) throw new Error(`Cannot generate: no reader gives the result type ${type}`);
  return type.replace(...found);
}

/** How a parameter of this type becomes words. */
export function parameterKind(type: string): ParameterKind {
  if (type === "number") return "number";
  if (type === "Distance") return "coordinate";
  if (/^(Rows|Tags|States)$/.test(type)) return "list";
  if (/^Items( \| null)?$/.test(type)) return "items";
  if (type === "MenuIndex | null") return "menuIndex";
  if (/\bCoordinates$/.test(type)) return "coordinates";
  if (/^(Copy|Read|Write)Options$/.test(type)) return "photoOptions";
  return type.endsWith("Options") ? "options" : "plain";
}
