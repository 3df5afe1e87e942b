/** The types of option that take a font or an image. */

import { isPlainObject } from "../../../ffi/internal.ts";
import type { Codec } from "../model/contracts.ts";
import { STRINGS } from "../model/core.ts";
import { BASE_CODECS, isList, isWord, toList } from "../schema/option_codecs.ts";
import { toWord } from "../schema/subcommands.ts";
import { fontNamed, fontWord, isFont } from "./font.ts";
import { imageNamed, isImage } from "./image.ts";

const image: Codec = {
  accepts: (value) => isImage(value) || typeof value === "string",
  needs: "an image from photo() or bitmap()",
  encode: (value, core) => toWord(value, core),
  as: "string",
  decode: (name) => imageNamed(name as string),
};

/** Every type of option, for widgets and their parts. */
export const ALL_CODECS: Record<string, Codec> = {
  ...BASE_CODECS,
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
};
