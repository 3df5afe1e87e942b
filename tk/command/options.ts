/** Option objects as the words of a command. */

import { Callback, ScriptHandler } from "./callbacks.ts";
import type { Owner } from "./owner.ts";

const MAX_NAMES = 1024;
const names = new Map<string, string>();

/** The word `-name`. It is the same string each time, which the interpreter finds soonest among its kept words. */
export function optionWord(name: string): string {
  let word = names.get(name);
  if (word === undefined) {
    if (names.size === MAX_NAMES) names.clear();
    names.set(name, word = `-${name}`);
  }
  return word;
}

/**
 * Appends `-name value` to `words` for each option that is not `undefined`, and gives them to `run`. A value that is
 * a `ScriptHandler` becomes a script. If `run` succeeds, `owner` holds those callbacks under the options' names, and the
 * callbacks of all the options that were set are freed. If it throws, nothing has changed.
 */
export function withOptions<T>(
  owner: Owner,
  words: unknown[],
  options: Readonly<Record<string, unknown>>,
  run: (words: unknown[]) => T,
): T {
  const keys = Object.keys(options);
  let made: Map<string, Callback> | undefined;
  let result: T;
  try {
    for (const name of keys) {
      let value = options[name];
      if (value === undefined) continue;
      if (value instanceof ScriptHandler) {
        const callback = new Callback(value);
        (made ??= new Map()).set(name, callback);
        value = callback.script;
      }
      words.push(optionWord(name), value);
    }
    result = run(words);
  } catch (error) {
    made?.forEach((callback) => callback.free());
    throw error;
  }
  if (made === undefined && !owner.holdsAny) return result;
  for (const name of keys) {
    const callback = made?.get(name);
    const old = owner.get(name);
    if (callback !== undefined) callback.giveTo(owner, name);
    // Setting an option to the script that it has must not free that script's callback.
    else if (old instanceof Callback && options[name] !== undefined && options[name] !== old.script) old.free();
  }
  return result;
}
