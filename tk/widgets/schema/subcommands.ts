/** The methods that are just one of Tk's subcommands, made from their rows in the generated table. */

import type { MethodRow } from "./rows.ts";
import type { Answer } from "../model/contracts.ts";
import { describe, isPlainObject } from "../../../ffi/internal.ts";
import { optionWord } from "../../command/options.ts";
import { ANSWERS } from "./result_codecs.ts";
import { checkValues, type Core, coreIn, snapshot, type Subject } from "../model/core.ts";
import { checkRange, COORDINATES, FINITE, outOfRange, outside } from "../model/ranges.ts";
import { needingTk9 } from "../model/versions.ts";
import type { Lazy } from "../model/deferred.ts";

/** The methods that can change `current`. */
const EDITS = /^(insert|delete|replace|set|invoke|step|start|currentIndex|edit(Un|Re)do)$/;

/** An argument as Tcl takes it: our objects by their names, and anything else as it is. */
export function toWord(value: unknown, user: Subject): unknown {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map((element) => toWord(element, user));
  const core = coreIn(value);
  if (core !== undefined) return core.word(user);
  throw new TypeError(`Cannot pass ${describe(value)} to the ${user.schema.noun}: it takes no such argument`);
}

/** Items of a canvas. Tk takes a tag such as "007" for an id, unless it stands in an expression. */
export function itemsWord(items: unknown, canvas: Subject): unknown {
  return typeof items === "string" && /^(\d+|0x[\da-f]+)$/i.test(items) ? `${items}&&${items}` : toWord(items, canvas);
}

/** The coordinates of a canvas item as one flat list. Throws if Tk cannot bear one of them. */
export function flatten(coordinates: unknown): unknown {
  if (!Array.isArray(coordinates)) return coordinates;
  checkRange(COORDINATES, coordinates, "use the coordinates");
  return Array.isArray(coordinates[0]) ? coordinates.flat() : coordinates;
}

/** An argument that is a number or a distance. Throws if Tk cannot bear it. */
export function checked(kind: "number" | "coordinate", value: unknown, use: string, user: Subject): unknown {
  const range = kind === "number" ? FINITE : COORDINATES;
  const number = outside(range, value);
  if (number !== undefined) throw outOfRange(`use "${use}" of the ${user.schema.noun}`, number, range);
  return value;
}

/** Appends `-name value` for each option. With `spread`, as for photos, a list is several words and a flag is none. */
export function pushOptions(words: unknown[], options: unknown, user: Subject, spread = false): unknown[] {
  checkValues(options, user.schema.noun);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || (spread && value === false)) continue;
    words.push(optionWord(name));
    if (spread && Array.isArray(value)) words.push(...value);
    else if (!(spread && value === true)) words.push(toWord(value, user));
  }
  return words;
}

/** The method that a row describes. */
export function subcommand(
  name: string,
  row: MethodRow,
  answers: Record<string, Answer> = ANSWERS,
): (core: Core, ...args: unknown[]) => unknown {
  const { command, words: fixed, parameters = [], result, readsUpTo = Infinity } = row;
  const answer = result === undefined ? undefined : answers[result];
  const edits = EDITS.test(name);

  function call(core: Core, ...args: unknown[]): unknown {
    let count = args.length;
    while (count > 0 && args[count - 1] === undefined) count--;
    const reader = count <= readsUpTo ? answer : undefined;
    const app = core.live(name);
    if (app === undefined) {
      if (reader !== undefined) throw core.notYet(name);
      const kept = snapshot(args);
      if (edits) (core as Lazy).valueUnknown = true;
      return core.defer(() => call(core, ...kept));
    }
    const words: unknown[] = [];
    for (let i = 0; i < fixed.length; i++) words.push(fixed[i] ?? core.word(core));
    for (let i = 0; i < count; i++) {
      const arg = args[i];
      const kind = i < parameters.length ? parameters[i] : "plain";
      if (kind === "plain") words.push(toWord(arg, core));
      else if (kind === "number" || kind === "coordinate") words.push(toWord(checked(kind, arg, name, core), core));
      else if (kind === "items") words.push(itemsWord(arg, core));
      else if (kind === "menuIndex") words.push(arg === null ? "none" : toWord(arg, core));
      else if (kind === "list") words.push(Array.isArray(arg) ? arg : [toWord(arg, core)]);
      else if (kind === "coordinates" || !isPlainObject(arg)) words.push(toWord(flatten(arg), core));
      else pushOptions(words, arg, core, kind === "photoOptions");
    }
    const target = command ?? core.word(core) as string;
    if (reader === undefined) return void app.interp.invoke(target, words, "none");
    return reader.decode(app.interp.invoke(target, words, reader.as) as never, core);
  }
  if (!row.only9) return call;
  return (core, ...args) => {
    try {
      return call(core, ...args);
    } catch (error) {
      throw needingTk9(error, name, core.schema.noun);
    }
  };
}
