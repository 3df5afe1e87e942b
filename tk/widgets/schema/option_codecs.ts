/** How each type of option is checked, sent to Tk and read back. */

import { isPlainObject } from "../../../ffi/internal.ts";
import { application } from "../../app/application.ts";
import { type Core, coreIn, STRINGS } from "../model/core.ts";
import { childOf, claimMenu, type Node } from "../model/node.ts";
import type { Codec } from "../model/contracts.ts";
import { wrapOrNull } from "../model/lookup.ts";

/** Whether a value is sent as one word. */
export const isWord = (value: unknown): boolean => typeof value !== "object" && typeof value !== "function";
/** Whether a value is an array of such words. */
export const isList = (value: unknown): boolean =>
  Array.isArray(value) && value.every((each) => each === null || isWord(each));
/** One value or several as an array. */
export const toList = (value: unknown): unknown[] => Array.isArray(value) ? value : value === null ? [] : [value];
const toStrings = (value: unknown): string[] => toList(value).map((each) => String(each ?? ""));
const isNumeric = (value: unknown): boolean => value !== "" && Number.isFinite(Number(value));
const same = (raw: unknown): unknown => raw;

const text: Codec = {
  accepts: isWord,
  needs: "a string or a number",
  direct: true,
  as: "string",
  decode: same,
  recall: (value) => String(value ?? ""),
};

/** A codec whose empty text reads as `null`. */
function optional(needs: string, decode: (text: string, core: Core) => unknown, recall: Codec["recall"]): Codec {
  return {
    ...text,
    needs,
    decode: (raw, core, { mode }) =>
      raw === "" || (raw === "-1" && mode === "minusOne") ? null : decode(String(raw), core),
    recall: (value) => value === null || value === "" ? null : recall!(value),
  };
}

function pixels(distance: string, core: Core, unit = "pixels"): number {
  if (/^-?\d+$/.test(distance) || (unit === "fpixels" && isNumeric(distance))) return Number(distance);
  return application().ask("number", "::winfo", unit, core.host()?.path ?? ".", distance);
}

const toBoolean = (value: unknown): boolean => !/^(0(\.0*)?$|f|n|of)/i.test(String(value));
const wholePixels = (value: unknown): number | undefined => isNumeric(value) ? Math.round(Number(value)) : undefined;
const isAlignment = (value: unknown): boolean => /^[a-z]/.test(String(value));

function recallEach(value: unknown, recall: (element: unknown) => unknown): unknown[] | undefined {
  const list = toList(value).map(recall);
  return list.includes(undefined) ? undefined : list;
}

const list: Codec = {
  accepts: isList,
  needs: "an array of only strings and numbers",
  as: STRINGS,
  decode: same,
  recall: toStrings,
};
const wordOrList = { accepts: (value: unknown) => isWord(value) || isList(value), needs: "one value or an array" };

/** The path of a widget or menu that an option names, which is created if need be. */
function realised(value: unknown): string {
  const node = coreIn(value) as Node;
  node.realise();
  return node.path;
}

const window: Codec = {
  accepts: (value) => coreIn(value) !== undefined,
  needs: "a widget",
  claim: (value, core) => core.host()!.adopt(childOf(value, "embed the widget")),
  encode: realised,
  as: "string",
  decode: (path, core) => wrapOrNull(core.host()!.catalog, path as string),
};

/** The types of option that need no font or image, by their names in the generated table. */
export const BASE_CODECS: Record<string, Codec> = {
  text,
  own: { ...text, accepts: () => true, direct: false },
  number: optional("a number", (text) => Number(text.replace(/Inf$/, "Infinity")), Number),
  boolean: optional("a boolean", toBoolean, toBoolean),
  // Any other text is a script that decides, as the themed widgets have by default.
  takefocus: optional("a boolean", (flag) => flag === "0" ? false : flag === "1" ? true : null, toBoolean),
  smooth: {
    ...text,
    decode: (how) => how === "raw" ? how : toBoolean(how),
    recall: (how) => how === "raw" ? how : toBoolean(how ?? 0),
  },
  distance: optional("a distance", pixels, wholePixels),
  // Where Tk takes only a whole number of pixels.
  wholeDistance: {
    ...optional("a distance", pixels, wholePixels),
    direct: false,
    encode: (distance, core) => pixels(String(distance), core),
  },
  fraction: optional(
    "a distance",
    (d, core) => pixels(d, core, "fpixels"),
    (d) => isNumeric(d) ? Number(d) : undefined,
  ),
  distances: {
    ...list,
    ...wordOrList,
    decode: (all, core) => (all as string[]).map((distance) => pixels(distance, core)),
    recall: (value) => recallEach(value, wholePixels),
  },
  tabs: {
    ...list,
    ...wordOrList,
    decode: (all, core) => (all as string[]).map((stop) => isAlignment(stop) ? stop : pixels(stop, core)),
    recall: (value) => recallEach(value, (stop) => isAlignment(stop) ? stop : wholePixels(stop)),
  },
  dash: {
    ...wordOrList,
    as: "string",
    decode: (dash) => /^\d/.test(dash as string) ? (dash as string).split(" ").map(Number) : dash,
    recall: (value) => value ?? "",
  },
  strings: list,
  tags: { ...list, ...wordOrList, encode: toList },
  // In a list, Tcl would put braces around "#all", and Tk would not know it then.
  columns: { ...list, ...wordOrList, encode: (value) => String(value) === "#all" ? "#all" : toList(value) },
  words: { ...list, ...wordOrList, recall: (value) => toStrings(value).flatMap((word) => word.match(/\S+/g) ?? []) },
  record: {
    accepts: isPlainObject,
    needs: "an object",
    as: { dict: "string" },
    decode: (map) => Object.fromEntries(map as Map<string, string>),
  },
  data: {
    accepts: (value) => typeof value === "string" || value instanceof Uint8Array,
    needs: "a string or a Uint8Array",
    as: "bytes",
    raw: "bytes",
    decode(raw) {
      const bytes = raw as Uint8Array;
      return bytes.every((byte) => byte > 8 && byte < 127) ? new TextDecoder().decode(bytes) : bytes;
    },
  },
  window,
  menu: {
    ...window,
    accepts: (value) => coreIn(value)?.schema.id === "menu",
    needs: "a menu",
    claim: (value, core) => claimMenu(coreIn(value) as Node, core),
  },
};
