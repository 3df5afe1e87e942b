/** The form of the generated table. Types only. */

import type { ANSWERS } from "./result_codecs.ts";

/** How an argument becomes words. */
export type ParameterKind =
  /** One word, in which our objects stand by their names. */
  | "plain"
  /** A number or distance, which must be finite. */
  | "number"
  /** A coordinate or distance on a canvas. */
  | "coordinate"
  /** Items of a canvas: one of them, an id or a tag. */
  | "items"
  /** An index of a menu, or `null` for none. */
  | "menuIndex"
  /** A list, which a single value stands for too. */
  | "list"
  /** Numbers or points, as one flat list. */
  | "coordinates"
  /** An object that becomes `-name value` pairs. */
  | "options"
  /** The same for a photo, where a list is several words and a flag has no value. */
  | "photoOptions";

/** A method that is one of Tk's subcommands. */
export interface MethodRow {
  /** The command, where it is not the object's own. */
  readonly command?: string;
  /** The words before the arguments. `null` stands for the object's name. */
  readonly words: readonly (string | null)[];
  /** How the arguments are sent. Those past the end of the list are plain. */
  readonly parameters?: readonly ParameterKind[];
  /** How the result is read, if there is one. The canvas supplies the readers of items. */
  readonly result?: keyof typeof ANSWERS | "item" | "items";
  /** For a method that both reads and sets, the most arguments with which it reads. */
  readonly readsUpTo?: number;
  /** Whether it came with Tk 9. */
  readonly only9?: boolean;
}

/** What the table says of a kind of widget or part. */
export interface KindRow {
  /** Its options as `name:type`, `name:type:mode` or `alias=name`, with spaces between them. `*` ends those of Tk 9. */
  readonly options: string;
  /** Its methods, but for those written by hand. Being a function, it costs nothing until the kind is first used. */
  methods(): Record<string, MethodRow>;
}
