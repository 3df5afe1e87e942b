/** Named fonts, and the ways to write a font in an option. */

import { isPlainObject, TclError, type TclType } from "../../../ffi/internal.ts";
import { application } from "../../app/application.ts";
import { checkValues, coreIn, type Face, STRINGS, type Subject, unknownOption, type Values } from "../model/core.ts";
import { checkRange, FONT_SIZES } from "../model/ranges.ts";
import { pushOptions, toWord } from "../schema/subcommands.ts";
import { Resource, resourceBehaviour, resourceNamed } from "./resource.ts";
import type { Behaviour, Option, Schema } from "../model/contracts.ts";
import { schemaOf } from "../schema/build.ts";
import type { FontConstructor } from "../types/objects.ts";

const NUMBERS = /^(size|ascent|descent|linespace)$/;
const FLAGS = /^(underline|overstrike|fixed)$/;

class NamedFont extends Resource {
  /** Whether `font()` made it, as against finding it. */
  readonly isOurs: boolean;

  constructor(name: string, isOurs: boolean) {
    super(fontSchema(), "font", application(), name);
    this.isOurs = isOurs;
  }

  override query(option: Option, as: TclType): unknown {
    return this.live(option.name).ask(as, "::font", "configure", this.name, option.word);
  }

  override change(words: unknown[]): void {
    this.live("configure").run("::font", "configure", this.name, ...words);
  }
}

/** What `font actual` or `font metrics` says of a font. */
function facts(question: string, font: unknown): Values {
  const all: Values = {};
  for (const [option, text] of application().ask({ dict: "string" }, "::font", question, font)) {
    const name = option.slice(1);
    all[name] = NUMBERS.test(name) ? Number(text) : FLAGS.test(name) ? text === "1" : text;
  }
  return all;
}

let schema: Schema | undefined;

function fontSchema(): Schema {
  const behaviour: Behaviour<NamedFont> = {
    methods: { actual: (font) => facts("actual", font.word()), metrics: (font) => facts("metrics", font.word()) },
  };
  return schema ??= schemaOf("font", [resourceBehaviour, behaviour]);
}

/** Whether a value is one of our named fonts. */
export function isFont(value: unknown): boolean {
  return coreIn(value) instanceof NamedFont;
}

/** The object of a font that `font()` made. A standard font reads as its name, whether or not it has an object. */
export function fontNamed(name: string): Face | undefined {
  const font = resourceNamed("font", name) as NamedFont | undefined;
  return font?.isOurs ? font.face : undefined;
}

/** The size in any way of writing a font. A text has it after the family, after `-size`, or in X11's seventh field. */
function sizeIn(font: unknown): unknown {
  if (typeof font !== "string") return Array.isArray(font) ? font[1] : isPlainObject(font) ? font.size : undefined;
  const pattern = font.startsWith("-") ? /(?:-size\s+|^(?:-[^-]*){6}-)(-?\d+)/ : /^\s*(?:{.*?}|".*?"|\S+)\s+(\S+)/;
  return pattern.exec(font)?.[1];
}

/** Any way of writing a font, as Tk takes it. */
export function fontWord(font: unknown, user: Subject): unknown {
  checkRange(FONT_SIZES, sizeIn(font), "use the font's size");
  if (!isPlainObject(font)) return toWord(font, user);
  const unknown = Object.keys(font).find((name) => !fontSchema().options.has(name));
  if (unknown !== undefined) throw unknownOption(unknown, " in the font");
  return pushOptions([], font, user);
}

const names = (): string[] => application().ask(STRINGS, "::font", "names");

function find(name: string): Face {
  if (!names().includes(name)) {
    throw new TclError(`Cannot use the font: named font "${name}" doesn't exist`, {
      errorCode: ["TK", "LOOKUP", "FONT", name],
    });
  }
  return (resourceNamed("font", name) ?? new NamedFont(name, false)).face;
}

function construct(first: unknown = {}, second?: unknown): Face {
  if (typeof first === "string" && second === undefined) return find(first);
  const options = second ?? first;
  checkValues(options, "font");
  const font = new NamedFont(application().ask("string", "::font", "create"), true);
  try {
    font.configure(second === undefined ? options : { ...facts("actual", fontWord(first, font)), ...options });
  } catch (error) {
    font.dispose();
    throw error;
  }
  return font.face;
}

/**
 * Makes a named font, or finds one such as `"TkDefaultFont"`. Changing it changes every widget that uses it.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const heading = tk.font("TkDefaultFont", { size: 16, weight: "bold" });
 * tk.main([tk.ttk.label("Report", { font: heading })]).show();
 * heading.size = 20;
 * ```
 */
export const font: FontConstructor = Object.assign(
  (first?: unknown, second?: unknown) => construct(first, second) as never,
  {
    families: () => [...new Set(application().ask(STRINGS, "::font", "families"))].sort(),
    names,
  },
);
