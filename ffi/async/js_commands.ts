/** Users' functions as Tcl commands. */

import { isThenable } from "../base/checks.ts";
import type { CommandHandler, Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { suspendFor } from "./scheduler.ts";
import type { TclType } from "../base/values.ts";

/** Any function. */
export type AnyFunction = (...args: unknown[]) => unknown;

/** Whether a function was declared `async`. */
export function isAsync(fn: AnyFunction): boolean {
  return (fn as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "AsyncFunction";
}

/** Tcl's own error for a call with too many or too few words. */
export function wrongArguments(usage: string): TclError {
  return new TclError(`wrong # args: should be "${usage}"`, { errorCode: ["TCL", "WRONGARGS"] });
}

function typeName(type: TclType): string {
  return typeof type === "string" ? type : "list" in type ? "list" : "dict";
}

/** Makes the script wait for a result that turns out to be a promise. */
export function settled(interp: RawInterp, words: Words, name: string, result: unknown): unknown {
  if (!isThenable(result)) return result;
  const promise = Promise.resolve(result);
  // If the script cannot be suspended, it gets that error, and nothing is left to hear of a rejection.
  promise.catch(() => {});
  return suspendFor(interp, words, name, () => promise);
}

/** A handler that calls `fn` with the command's words, as `types` if they are given. */
export function functionHandler(
  interp: RawInterp,
  name: string,
  fn: AnyFunction,
  types?: readonly TclType[],
): CommandHandler {
  const waits = isAsync(fn);
  return (words) => {
    if (types !== undefined && words.length !== types.length) {
      throw wrongArguments([words.at(-1, "string"), ...types.map(typeName)].join(" "));
    }
    if (words.length === 1 && !waits) return settled(interp, words, name, fn(words.at(0, types?.[0] ?? "value")));
    const args = types === undefined ? words.from(0, "value") : types.map((type, i) => words.at(i, type));
    return waits ? suspendFor(interp, words, name, () => fn(...args)) : settled(interp, words, name, fn(...args));
  };
}
