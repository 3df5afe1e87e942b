/** Functions in the place of scripts: how each is called, and the ways to learn when Tk has let go of it. */

import { freeingReplaced, type ScriptReader } from "../command/part_handlers.ts";
import { VALIDATOR, verdictOf } from "../command/validators.ts";
import { isPlainObject, isThenable, Vals } from "../../ffi/internal.ts";
import { BREAK, Callback, FIRST_ARGUMENT, type HandlerOptions, ScriptHandler } from "../command/callbacks.ts";
import type { Owner } from "../command/owner.ts";
import { watchRejection } from "../command/handler_errors.ts";
import { type Call, isCallback, optionName, type Place, send, wordsOf } from "./call.ts";

/** What Tk does with a script. */
export interface Use extends Omit<HandlerOptions, "codes"> {
  /** Turns what the function returns into what Tk gets. */
  readonly result?: (value: unknown) => unknown;
  /** Whether a "+" before the script adds it to the one that is there. */
  readonly appends?: boolean;
  /** Whether Tk forgets the script when it has run it. */
  readonly once?: boolean;
}

/** The places of a command that take scripts. */
export type Places = ReadonlyMap<Place, Use>;

function isData(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isData);
  if (typeof value !== "object") return typeof value !== "function" && typeof value !== "symbol";
  return value === null || value instanceof Uint8Array || value instanceof Map || isPlainObject(value);
}

/** Tk ignores the result. */
export const EFFECT: Use = {};
/** Tk runs it at most once. */
export const ONCE: Use = { once: true };
/** Tk needs the result. */
export const ANSWER: Use = { returns: true };
/** Tk needs a yes or a no. */
export const VERDICT: Use = { ...VALIDATOR, result: verdictOf };
/** The command runs it before it returns, and fails if it fails. */
export const AT_ONCE: Use = { propagates: true, returns: true, result: (value) => isThenable(value) ? value : "" };
/** A binding, which stops the later ones by returning "break". */
export const BINDING: Use = { appends: true, result: (value) => value === "break" ? BREAK : value };
/** An extension may or may not use the result, so it gets any that Tcl can hold. */
export const UNKNOWN: Use = {
  returns: true,
  result: (value) => isData(value) ? value : watchRejection(value),
};

const CODE = /^%[A-Za-z#]$/;

/** The handler for a function, or for a list of a function and words. Only the %-codes among those reach Tcl. */
export function handlerOf(callback: unknown, use: Use, action: string, beforeRun?: () => void): ScriptHandler {
  const [fn, ...given] = Array.isArray(callback) ? callback : [callback];
  if (typeof fn !== "function") throw new TypeError(`Cannot ${action}: "+" appends only to a binding`);
  if (given.some((word) => word instanceof Vals)) {
    throw new TypeError(`Cannot ${action}: vals(...) can only be the value of an option, not a word of a callback`);
  }
  const isCode = given.map((word) => typeof word === "string" && CODE.test(word));
  const codes = given.filter((_, i) => isCode[i]).join(" ");
  return new ScriptHandler((words) => {
    beforeRun?.();
    let next = FIRST_ARGUMENT;
    const args = given.map((word, i) => isCode[i] ? words.at(next++, "string") : word);
    const result = fn(...args, ...words.from(next, "string"));
    return use.result ? use.result(result) : result;
  }, { ...use, codes });
}

/** Takes a "+" out of the words of a binding, whether it stands before the script or starts its list. */
function takePlus(words: unknown[], index: number): boolean {
  const word = words[index];
  if (word === "+" && index + 1 < words.length) words.splice(index, 1);
  else if (Array.isArray(word) && word[0] === "+") words[index] = word.slice(1);
  else return false;
  return true;
}

/** What a command was given at one of its places for a script. */
export interface Placed {
  readonly place: Place;
  /** Its index among all the words. */
  readonly index: number;
  /** What was given there. */
  readonly given: unknown;
  /** The new callback, if it was given a function. Somebody must own or free it. */
  readonly callback: Callback | undefined;
}

/** Runs a call with scripts for its functions, and tells `settle` of each script if it succeeds. */
export function sendScripts(call: Call, places: Places, settle: (placed: Placed) => void): unknown {
  const words = wordsOf(call);
  const found: Placed[] = [];
  let result: unknown;
  try {
    for (let index = 0; index < words.length; index++) {
      const place = places.has(index) ? index : optionName(words[index - 1]) ?? index;
      const use = places.get(place);
      if (use === undefined) continue;
      const prefix = use.appends && takePlus(words, index) ? "+" : "";
      const word = words[index];
      const callback: Callback | undefined = isCallback(word)
        ? new Callback(handlerOf(word, use, call.action, use.once ? () => callback?.free() : undefined))
        : undefined;
      found.push({ place, index, given: word, callback });
      if (callback !== undefined) words[index] = prefix + callback.script;
      else if (prefix !== "") words[index] = prefix + (Array.isArray(word) ? listText(call, word) : word ?? "");
    }
    result = send(call, words);
  } catch (error) {
    for (const { callback } of found) callback?.free();
    throw error;
  }
  found.forEach(settle);
  return result;
}

function listText({ app }: Call, words: unknown[]): string {
  return app.ask("string", "::list", ...words);
}

/** Runs a command that has finished with its scripts when it returns. */
export function sendBorrowed(call: Call, places: Places): unknown {
  return sendScripts(call, places, ({ callback }) => callback?.free());
}

/** Runs a command whose scripts stay in use until `owner` goes. */
export function sendOwned(call: Call, places: Places, owner: Owner): unknown {
  return sendScripts(call, places, ({ callback }) => callback?.giveTo(owner));
}

/** Runs a command whose scripts replace those that `owner` holds for the same `slot`. */
export function sendKeyed(call: Call, places: Places, owner: Owner, slot: (placed: Placed) => string): unknown {
  return sendScripts(call, places, (placed) => {
    const key = slot(placed);
    const old = owner.get(key);
    if (placed.callback !== undefined) placed.callback.giveTo(owner, key);
    else if (old instanceof Callback && old.script !== placed.given) old.free();
  });
}

/** Runs a command whose scripts `read` can get back from Tk. They belong to `owner` while Tk has them. */
export function sendReadable(call: Call, places: Places, owner: Owner, read: ScriptReader): unknown {
  return freeingReplaced(owner, read, () => sendOwned(call, places, owner));
}

/** Places, from an object whose keys are positions and options' names. */
export function placesOf(uses: Readonly<Record<Place, Use>>): Places {
  return new Map(Object.entries(uses).map(([key, use]) => [/^\d+$/.test(key) ? Number(key) : key, use]));
}
