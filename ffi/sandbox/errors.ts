/** The errors of a sandbox's own commands. */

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

/** An error of the system's, as Tcl reports one. */
export function posixError(action: string, code: string, reason: string): TclError {
  return new TclError(`${action}: ${reason}`, { errorCode: ["POSIX", code, reason] });
}

/** Lists choices as Tcl's messages do. */
function listed(choices: readonly string[]): string {
  if (choices.length <= 2) return choices.join(" or ");
  return `${choices.slice(0, -1).join(", ")}, or ${choices.at(-1)}`;
}

/** The one of `choices` that `word` is, or is short for, if there is just one. */
export function matchOption<const T extends string>(word: string, choices: readonly T[]): T | undefined {
  if (choices.includes(word as T)) return word as T;
  const matches = choices.filter((choice) => choice.startsWith(word));
  return matches.length === 1 && word !== "" ? matches[0] : undefined;
}

/** Like `matchOption`, but throws Tcl's error if there is none. With `exact`, a word cannot be shortened. */
export function choose<const T extends string>(word: string, choices: readonly T[], exact = false): T {
  const found = matchOption(word, choices);
  if (found !== undefined && (found === word || !exact)) return found;
  const isAmbiguous = !exact && choices.some((choice) => choice.startsWith(word));
  throw new TclError(`${isAmbiguous ? "ambiguous" : "bad"} option "${word}": must be ${listed(choices)}`, {
    errorCode: ["TCL", "LOOKUP", "INDEX", "option", word],
  });
}
