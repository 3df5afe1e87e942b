/**
 * Functions where Tk takes a script. All of them share one Tcl command, so a callback costs Tcl nothing: its script
 * is that command and a number.
 */

import { BREAK, CallbackTable, defineCommand, isThenable, type RawInterp, type Words } from "../../ffi/internal.ts";
import { reportError, tclStack } from "./handler_errors.ts";
import type { Owned, Owner } from "./owner.ts";

export { BREAK, type Words };

const COMMAND = "::denotk::call";
const IN_SCRIPT = /(?:^|\n)::denotk::call (\d+)/g;

/** The index in a handler's `Words` of the first word after its own number. */
export const FIRST_ARGUMENT = 1;

/** How a {@linkcode ScriptHandler} is called. */
export interface HandlerOptions {
  /** Our own %-codes, such as `"%x %y"`, to put in the script. Never users' text: close over that instead. */
  readonly codes?: string;
  /** Whether Tk uses the result. Otherwise only `BREAK` is passed on. */
  readonly returns?: boolean;
  /** The result to give Tk if the handler fails. */
  readonly fallback?: unknown;
  /** Make an exception an error of the Tcl command that ran the script, instead of giving it to `onError`. */
  readonly propagates?: boolean;
}

/** A function to be used as a script. Its arguments are `words.at(FIRST_ARGUMENT + i, type)`. It may be async. */
export class ScriptHandler {
  constructor(readonly run: (words: Words) => unknown, readonly options: HandlerOptions = {}) {}
}

const callbacks = new CallbackTable<Callback>("handlers");

/** A handler that Tcl can call, until it is freed. A script that outlives it does nothing. */
export class Callback implements Owned {
  /** The script that calls it. Tk may append words. */
  readonly script: string;
  readonly handler: ScriptHandler;
  readonly #id: number;
  #owner: Owner | undefined = undefined;
  #key: unknown = undefined;

  /** Give it to an owner with `giveTo`, or free it. */
  constructor(handler: ScriptHandler) {
    this.handler = handler;
    this.#id = callbacks.add(this);
    const { codes } = handler.options;
    this.script = codes ? `${COMMAND} ${this.#id} ${codes}` : `${COMMAND} ${this.#id}`;
  }

  /** Makes `owner` hold it. Under a key, it replaces what was there. */
  giveTo(owner: Owner, key: unknown = this): this {
    this.#owner = owner;
    owner.set(this.#key = key, this);
    return this;
  }

  free(): void {
    callbacks.delete(this.#id);
    this.#owner?.forget(this.#key, this);
    this.#owner = undefined;
  }
}

/** The callbacks that a script calls, one a line, as read back from Tk. */
export function callbacksIn(script: string): Callback[] {
  return [...script.matchAll(IN_SCRIPT)].flatMap(([, id]) => callbacks.get(Number(id)) ?? []);
}

/**
 * Gives `install` the script of a handler, to pass to Tk. If that succeeds, `owner` holds the callback, under `key` in
 * place of an earlier one, or beside the others if `key` is `undefined`. If it throws, nothing has changed.
 */
export function withScript<T>(owner: Owner, key: unknown, handler: ScriptHandler, install: (script: string) => T): T {
  const callback = new Callback(handler);
  try {
    const result = install(callback.script);
    callback.giveTo(owner, key);
    return result;
  } catch (error) {
    callback.free();
    throw error;
  }
}

function dispatch(interp: RawInterp, words: Words): unknown {
  const handler = callbacks.get(words.at(0, "number"))?.handler;
  if (handler === undefined) return undefined;
  const { returns, fallback, propagates } = handler.options;
  try {
    const result = handler.run(words);
    if (!isThenable(result)) return returns || result === BREAK ? result : undefined;
    result.then(undefined, (error) => reportError(error));
    if (returns) throw new TypeError("Cannot wait for an async handler here: Tk needs its result at once");
  } catch (error) {
    if (propagates) throw error;
    reportError(error, tclStack(interp));
    return fallback;
  }
}

/** Adds the command behind all callbacks to an interpreter. */
export function defineDispatcher(interp: RawInterp): void {
  defineCommand(interp, COMMAND, (words) => dispatch(interp, words));
}
