/** The errors of a sandbox's own commands. */

import type { Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import type { Kind } from "./options.ts";

const VERBS = { read: "read", write: "write", net: "reach", run: "run", env: "use the variable" };

/** A refusal for want of a grant, which either the sandbox or the whole process lacks. */
export function notGranted(kind: Kind, resource: string, lacking: "sandbox" | "process"): TclError {
  const reason = lacking === "sandbox"
    ? `the sandbox has no ${kind} permission for it`
    : `the process has no ${kind} permission for it (see --allow-${kind} and --deny-${kind})`;
  return refusal(`Cannot ${VERBS[kind]} "${resource}": ${reason}`, kind, resource);
}

/** A refusal of what no grant opens. */
export function neverGranted(what: string): TclError {
  return refusal(`Cannot use "${what}": no permission opens it in a sandbox`, "never", what);
}

/** A refusal in other words. */
export function refusal(message: string, kind: Kind | "never", resource: string): TclError {
  return new TclError(message, { errorCode: ["DENO", "NOTCAPABLE", kind, resource] });
}

/** Whether something that was thrown is a refusal. */
export function isRefusal(thrown: unknown): thrown is TclError {
  return thrown instanceof TclError && thrown.errorCode[0] === "DENO" && thrown.errorCode[1] === "NOTCAPABLE";
}

/** Tcl's error for a call of the wrong shape. */
export function wrongArguments(usage: string): TclError {
  return new TclError(`wrong # args: should be "${usage}"`, { errorCode: ["TCL", "WRONGARGS"] });
}

/** A command's words as text. Throws unless there are from `least` to `most`. */
export function argumentsOf(words: Words, least: number, most: number, usage: string): string[] {
  if (words.length < least || words.length > most) throw wrongArguments(usage);
  return words.from(0, "string");
}

/** The one of `choices` that `word` is, or is short for. */
export function choose<const T extends string>(word: string, choices: readonly T[], what = "option"): T {
  const matches = choices.filter((choice) => word !== "" && choice.startsWith(word));
  const found = choices.find((choice) => choice === word) ?? (matches.length === 1 ? matches[0] : undefined);
  if (found !== undefined) return found;
  throw new TclError(`${matches.length > 1 ? "ambiguous" : "bad"} ${what} "${word}": must be ${choices.join(", ")}`, {
    errorCode: ["TCL", "LOOKUP", "INDEX", what, word],
  });
}

/** Takes the options off the front of `args`. Those in `valued` take a value; the others are given as `""`. */
export function takeOptions(args: string[], flags: string[], valued: string[] = []): Map<string, string> {
  const options = new Map<string, string>();
  while (args[0]?.startsWith("-")) {
    const option = choose(args.shift()!, [...flags, ...valued, "--"]);
    if (option === "--") break;
    const value = valued.includes(option) ? args.shift() : "";
    if (value === undefined) {
      throw new TclError(`missing argument to "${option}"`, { errorCode: ["TCL", "ARGUMENT", "MISSING"] });
    }
    options.set(option, value);
  }
  return options;
}
