/** The JavaScript side of values: their types, and the wrappers that say how one is sent. */

import { describe, isPlainObject } from "./checks.ts";
import { checkElements } from "./limits.ts";

/** What Tcl gives where no type is named. */
export type TclValue = string | number | bigint | Uint8Array | TclValue[] | Map<string, TclValue>;

/** A type to ask for. */
export type TclType =
  | "string"
  | "number"
  | "bigint"
  | "boolean"
  | "bytes"
  | { readonly list: TclType }
  | { readonly dict: TclType };

/** The JavaScript type that a {@linkcode TclType} gives. */
export type ValueOf<T extends TclType> = TclType extends T ? unknown
  : T extends "string" ? string
  : T extends "number" ? number
  : T extends "bigint" ? bigint
  : T extends "boolean" ? boolean
  : T extends "bytes" ? Uint8Array<ArrayBuffer>
  : T extends { readonly list: infer E extends TclType } ? ValueOf<E>[]
  : T extends { readonly dict: infer E extends TclType } ? Map<string, ValueOf<E>>
  : never;

/** What can be sent to Tcl. An object must be an array, `Uint8Array`, `Map`, plain object or {@linkcode double}. */
export type TclArgument = string | number | bigint | boolean | null | undefined | object;

/** A number that is sent as a double. Made by {@linkcode double}. */
export class Double {
  /** The number. */
  readonly value: number;

  /** Use {@linkcode double}. */
  constructor(value: number) {
    this.value = value;
  }
}

/**
 * Sends a number as a double even if it is whole: `double(1)` is `1.0`.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * using tcl = new tk.Tcl();
 * console.log(tcl.call("::tcl::mathop::/", tk.double(1), 2)); // 0.5, where two integers would give 0
 * ```
 */
export function double(value: number): Double {
  if (typeof value !== "number") throw new TypeError(`Cannot make a double: ${describe(value)} is not a number`);
  return new Double(value);
}

/** Several words in the place of one argument. Made by {@linkcode vals}. */
export class Vals {
  /** The words. */
  readonly values: readonly unknown[];

  /** Use {@linkcode vals}. */
  constructor(values: readonly unknown[]) {
    this.values = values;
  }
}

/**
 * Packs values so that a call spreads them as separate words, as for an option that takes several.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * using tcl = new tk.Tcl();
 * console.log(tcl.callt("list", { from: tk.vals(0, 0) })); // The words are -from, 0 and 0.
 * ```
 */
export function vals(...values: TclArgument[]): Vals {
  if (values.length === 0) throw new TypeError("Cannot make vals: at least one value is needed");
  return new Vals(values.flatMap((value) => value instanceof Vals ? value.values : [value]));
}

/**
 * Turns a mix of values and option objects into the words of a call: the values first, then `-name` and its value for
 * each option. `[1, 2, { a: "b" }, 3]` gives `[1, 2, 3, "-a", "b"]`. An option that is `undefined` is left out.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * console.log(tk.makeArgList([{ text: "OK" }, ".ok"])); // [".ok", "-text", "OK"]
 * ```
 */
export function makeArgList(params: readonly TclArgument[] | Readonly<Record<string, TclArgument>>): TclArgument[] {
  if (!Array.isArray(params) && !isPlainObject(params)) {
    throw new TypeError(`Cannot make an argument list: ${describe(params)} is not an array or a plain object`);
  }
  const items: readonly TclArgument[] = Array.isArray(params) ? params : [params];
  checkElements(items.length);
  const positional: TclArgument[] = [];
  const options: TclArgument[] = [];
  for (const item of items) {
    if (!isPlainObject(item)) {
      positional.push(item);
      continue;
    }
    for (const [name, value] of Object.entries(item)) {
      if (value !== undefined) options.push(`-${name}`, value as TclArgument);
    }
  }
  return positional.concat(options);
}
