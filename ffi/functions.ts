/** Users' functions as Tcl commands, and the commands that tie full Tcl to Deno. */

import { type CommandHandler, defineCommand, type Words } from "./commands.ts";
import { TclError } from "./errors.ts";
import type { Interp } from "./interp.ts";
import { suspendFor } from "./tasks.ts";
import type { TclType } from "./values.ts";

/** Any function. */
export type AnyFunction = (...args: unknown[]) => unknown;

/** Whether a value is a promise, or acts as one. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<unknown>).then === "function";
}

function isAsync(fn: AnyFunction): boolean {
  return (fn as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "AsyncFunction";
}

function wrongArguments(usage: string): TclError {
  return new TclError(`wrong # args: should be "${usage}"`, { errorCode: ["TCL", "WRONGARGS"] });
}

function typeName(type: TclType): string {
  return typeof type === "string" ? type : "list" in type ? "list" : "dict";
}

/** Makes the script wait for a result that turns out to be a promise. */
function settled(interp: Interp, words: Words, name: string, result: unknown): unknown {
  if (!isThenable(result)) return result;
  const promise = Promise.resolve(result);
  // If the script cannot be suspended, it gets that error, and nothing is left to hear of a rejection.
  promise.catch(() => {});
  return suspendFor(interp, words, name, () => promise);
}

/** A handler that calls `fn` with the command's words, as `types` if they are given. */
export function functionHandler(
  interp: Interp,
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

function callGlobal(interp: Interp, words: Words): unknown {
  if (words.length === 0) throw wrongArguments("js function ?arg ...?");
  const name = words.at(0, "string");
  let owner: unknown;
  let found: unknown = globalThis;
  for (const part of name.split(".")) {
    owner = found;
    found = (owner as Record<string, unknown> | undefined)?.[part];
  }
  if (typeof found !== "function") {
    throw new TclError(`Cannot call "${name}": globalThis has no such function`, {
      errorCode: ["DENO", "LOOKUP", name],
    });
  }
  const args = words.from(1, "value");
  const call = () => Reflect.apply(found, owner, args);
  return isAsync(found as AnyFunction) ? suspendFor(interp, words, name, call) : settled(interp, words, name, call());
}

function exit(words: Words): void {
  if (words.length > 1) throw wrongArguments("exit ?returnCode?");
  Deno.exit(words.length === 0 ? 0 : Number(BigInt.asIntN(32, words.at(0, "bigint"))));
}

/** Adds `js`, and an `exit` that lets Deno run its own clean-up. */
export function defineHostCommands(interp: Interp): void {
  defineCommand(interp, "js", (words) => callGlobal(interp, words));
  defineCommand(interp, "exit", exit);
}
