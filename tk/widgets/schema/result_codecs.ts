/** How the results of subcommands are read. Each names its type to Tcl, so none depends on what Tcl has cached. */

import type { Answer } from "../model/contracts.ts";
import { STRINGS } from "../model/core.ts";
import { wrapOrNull } from "../model/lookup.ts";

const NUMBERS = { list: "number" } as const;

const same = (raw: unknown): unknown => raw;
const orNull = (list: unknown[]): unknown => list.length === 0 ? null : list;

/** Groups a flat list. */
export function groups<T>(list: T[], size: number): T[][] {
  return Array.from({ length: list.length / size }, (_, at) => list.slice(at * size, (at + 1) * size));
}

/** An index, or `null` for any of the ways in which Tk says that there is none. */
export function indexOrNull(text: string): number | null {
  return text === "" || text === "none" || text === "-1" ? null : Number(text);
}

/** The readers that any kind can use, by their names in the generated table. */
export const ANSWERS = {
  string: { as: "string", decode: same },
  number: { as: "number", decode: same },
  boolean: { as: "boolean", decode: same },
  strings: { as: STRINGS, decode: same },
  numbers: { as: NUMBERS, decode: same },
  booleans: { as: { list: "boolean" }, decode: same },
  cells: { as: { list: STRINGS }, decode: same },
  // Until it is first set, a scrollbar of Tk 8.6 answers with four zeros.
  view: { as: NUMBERS, decode: (fractions: number[]) => fractions.slice(0, 2) },
  box: { as: NUMBERS, decode: orNull },
  pair: { as: STRINGS, decode: orNull },
  ranges: { as: STRINGS, decode: (list: string[]) => groups(list, 2) },
  index: { as: "string", decode: indexOrNull },
  name: { as: "string", decode: (text: string) => text === "" ? null : text },
  sash: { as: STRINGS, decode: ([sash, part]: string[]) => sash === undefined ? null : [Number(sash), part] },
  widget: { as: "string", decode: (path: string, core) => wrapOrNull(core.host()!.catalog, path) },
  widgets: {
    as: STRINGS,
    decode: (paths: string[], core) => paths.map((path) => wrapOrNull(core.host()!.catalog, path)),
  },
} satisfies Record<string, Answer>;
