/** One Tk command on its way from the arguments of an ltk function to the interpreter. */

import { Flags, isPlainObject, type Reading, Vals } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { optionWord } from "../command/options.ts";

/** A position among a command's words, where 0 is the subcommand, or the name of an option without its dash. */
export type Place = number | string;

/** A command, taken apart. */
export interface Call {
  readonly app: Application;
  /** Its name in Tcl. */
  readonly command: string;
  /** What follows "Cannot" in an error message. */
  readonly action: string;
  /** Its arguments, without the options object. */
  readonly words: readonly unknown[];
  /** The options object. */
  readonly options: Readonly<Record<string, unknown>> | undefined;
  /** Where among `words` the options go, if not at the end. */
  readonly optionsAt?: number;
  /** How to read the result. */
  readonly as: Reading;
}

/** Runs a command that needs more than sending, and gives its result. */
export type Rule<C extends Call = Call> = (call: C) => unknown;

/** Rules by subcommand, which is one word or two. */
export type Rules<C extends Call = Call> = ReadonlyMap<unknown, Rule<C>>;

/** The rule for the subcommand that `words` start with. */
export function ruleFor<C extends Call>(rules: Rules<C>, [first, second]: readonly unknown[]): Rule<C> | undefined {
  if (typeof first !== "string") return undefined;
  return typeof second === "string" && rules.get(`${first} ${second}`) || rules.get(first);
}

/** Sorts arguments into words and options. Those that are `undefined` at the end are left out. */
export function splitArguments(args: readonly unknown[], action: string): Pick<Call, "words" | "options"> {
  const words: unknown[] = [];
  let options: Record<string, unknown> | undefined;
  for (const arg of args) {
    if (arg instanceof Vals) {
      throw new TypeError(
        `Cannot ${action}: vals(...) can only be the value of an option, as in { from: vals(0, 0) }. Elsewhere, give ` +
          "the words as separate arguments.",
      );
    }
    if (isPlainObject(arg)) options = options === undefined ? arg : { ...options, ...arg };
    else if (typeof arg === "object" && arg !== null && "path" in arg) {
      throw new TypeError(`Cannot ${action}: ltk takes a widget object by its path, as in widget.path`);
    } else words.push(arg);
  }
  while (words.length > 0 && words[words.length - 1] === undefined) words.pop();
  return { words, options };
}

/** All the words of a call, with its options as `-name value`, in a new array. */
export function wordsOf(
  { words, options, optionsAt = words.length }: Pick<Call, "words" | "options" | "optionsAt">,
): unknown[] {
  const all = words.slice(0, optionsAt);
  for (const name in options) if (options[name] !== undefined) all.push(optionWord(name), options[name]);
  for (let i = optionsAt; i < words.length; i++) all.push(words[i]);
  return all;
}

/** The name in a word of the form `-name`. */
export function optionName(word: unknown): string | undefined {
  return typeof word === "string" && word.startsWith("-") ? word.slice(1) : undefined;
}

/** Whether a value is a function, or a list that starts with one or with "+" and one. */
export function isCallback(value: unknown): boolean {
  if (!Array.isArray(value)) return typeof value === "function";
  return typeof value[value[0] === "+" ? 1 : 0] === "function";
}

/** The error for a function where no script is known to go. */
export function misplacedCallback(action: string, place: Place): TypeError {
  const where = typeof place === "number" ? `position ${place}` : `the option "${place}"`;
  return new TypeError(
    `Cannot ${action}: ${where} takes no function. Check the place of the script in Tk's manual, and write the ` +
      "subcommand and the option in full. For an extension's widget, name the place in addtkwidget.",
  );
}

/** Throws if a function is left among the words of a command. */
export function checkNoCallback(words: readonly unknown[], action: string): void {
  const stray = words.findIndex(isCallback);
  if (stray >= 0) throw misplacedCallback(action, optionName(words[stray - 1]) ?? stray);
}

/** Runs a call at global level, with `words` as its arguments. */
export function send(call: Call, words: readonly unknown[] = wordsOf(call)): unknown {
  checkNoCallback(words, call.action);
  return call.app.interp.invoke(call.command, words, call.as, Flags.EVAL_GLOBAL);
}

/** Whether Tcl has a command, or can load it by itself. */
export function hasCommand(app: Application, command: string): boolean {
  return app.ask("string", "::namespace", "which", "-command", command) !== "" ||
    app.ask("boolean", "::auto_load", command);
}
