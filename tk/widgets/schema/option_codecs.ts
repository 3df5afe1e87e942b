/** How each type of option is checked, sent to Tk and read back. */

import { isPlainObject, type TclType } from "../../../ffi/internal.ts";
import { application } from "../../app/application.ts";
import { type Core, coreIn, STRINGS } from "../model/core.ts";
import { fontNamed, fontWord, isFont } from "../resources/font.ts";
import { handlerCodec } from "./handler_codecs.ts";
import { imageNamed, isImage } from "../resources/image.ts";
import { claimMenu } from "../menu/menu.ts";
import { toWord } from "./subcommands.ts";
import { childOf, type Node } from "../model/node.ts";
import type { Option } from "./build.ts";
import { wrapOrNull } from "../model/lookup.ts";

/** A type of option. `null` always means "unset", and never reaches `accepts`, `claim` or `encode`. */
export interface Codec {
  /** Whether a value has a JavaScript type that could be right. Tk judges the rest. */
  accepts(value: unknown): boolean;
  /** What `accepts` wants, for the message. */
  readonly needs: string;
  /** Whether a string or number needs no encoding. */
  readonly direct?: boolean;
  /** Makes the widget that a value names a child of the option's widget. */
  claim?(value: unknown, core: Core): void;
  encode?(value: unknown, core: Core): unknown;
  /** The type to ask Tcl for. */
  readonly as: TclType;
  /** The type in which to hold a value that may have to be put back, if not a string. */
  readonly raw?: TclType;
  decode(raw: unknown, core: Core, option: Option): unknown;
  /** What a value that Tk has not seen reads as, or `undefined` if only Tk can tell. By default, itself. */
  recall?(value: unknown): unknown;
}

const isWord = (value: unknown): boolean => typeof value !== "object" && typeof value !== "function";
const isList = (value: unknown): boolean =>
  Array.isArray(value) && value.every((each) => each === null || isWord(each));
const toList = (value: unknown): unknown[] => Array.isArray(value) ? value : value === null ? [] : [value];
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

const image: Codec = {
  accepts: (value) => isImage(value) || typeof value === "string",
  needs: "an image from photo() or bitmap()",
  encode: (value, core) => toWord(value, core),
  as: "string",
  decode: (name) => imageNamed(name as string),
};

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
  decode: (path) => wrapOrNull(path as string),
};

const CODECS: Record<string, Codec> = {
  text,
  own: { ...text, accepts: () => true, direct: false },
  number: optional("a number", Number, Number),
  boolean: optional("a boolean", toBoolean, toBoolean),
  // Any other text is a script that decides, as the themed widgets have by default.
  takefocus: optional("a boolean", (flag) => flag === "0" ? false : flag === "1" ? true : null, toBoolean),
  smooth: {
    ...text,
    decode: (how) => how === "raw" ? how : toBoolean(how),
    recall: (how) => how === "raw" ? how : toBoolean(how ?? 0),
  },
  distance: optional("a distance", pixels, wholePixels),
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
  font: {
    accepts: (value) => isWord(value) || isList(value) || isPlainObject(value) || isFont(value),
    needs: "a font",
    encode: (value, core) => fontWord(value, core),
    as: "string",
    decode: (name) => name === "" ? null : fontNamed(name as string) ?? name,
    recall: (value) => value === null || typeof value === "string" || isFont(value) ? value : undefined,
  },
  image,
  stateImage: {
    accepts: (value) => image.accepts(Array.isArray(value) ? value[0] : value),
    needs: image.needs,
    encode: (value, core) => toWord(toList(value), core),
    as: STRINGS,
    decode: (names) => imageNamed((names as string[])[0] ?? ""),
    recall: (value) => Array.isArray(value) ? value[0] : value,
  },
  window,
  menu: {
    ...window,
    accepts: (value) => coreIn(value)?.schema.id === "menu",
    needs: "a menu",
    claim: (value, core) => claimMenu(coreIn(value) as Node, core),
  },
};

/** The codec that the generated table names. */
export function codecNamed(name: string): Codec {
  return CODECS[name] ?? handlerCodec(name);
}
