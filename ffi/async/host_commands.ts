/** The commands that tie full Tcl to Deno: `js`, which calls a global function, and `exit`. */

import { type AnyFunction, isAsync, settled, wrongArguments } from "./js_commands.ts";
import { defineCommand, whileClosing, type Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { guardSelect } from "../interp/select_guard.ts";
import { suspendFor } from "./scheduler.ts";

function callGlobal(interp: RawInterp, words: Words): unknown {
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

/** Adds `js`, an `exit` that lets Deno run its own clean-up, and the variables of a `tclsh` with no arguments. */
export function defineHostCommands(interp: RawInterp): void {
  defineCommand(interp, "js", (words) => callGlobal(interp, words));
  defineCommand(interp, "exit", whileClosing(exit));
  guardSelect(interp);
  interp.evaluate("set argv0 denotk; set argv {}; set argc 0; set tcl_interactive 0", "none");
}
