/** Event bindings that add to each other, and can be removed one by one. */

import { checkFunction, checkString } from "../../ffi/internal.ts";
import type { Runner } from "./runner.ts";
import { watchRejection } from "./handler_errors.ts";
import { BREAK, Callback, ScriptHandler } from "./callbacks.ts";
import { type BoundEvent, EventReader, type EventRecord } from "./events.ts";
import type { Owner } from "./owner.ts";

/** The words before the sequence: `["bind", path]`, `[canvas, "bind", id]` or `[text, "tag", "bind", tag]`. */
export type BindCommand = readonly [command: string, ...words: unknown[]];

/** Throws unless `sequence` can mean what its author meant. Tk takes `Return` for the keys R, e, t, u, r and n. */
export function checkSequence(sequence: string): void {
  checkString(sequence, "bind the event", "its sequence");
  if (/^<?(\w{2,}\+)+[^>]+>?$/.test(sequence)) {
    const keys = sequence.replace(/^<(.*)>$/, "$1");
    throw new TypeError(
      `Cannot bind "${sequence}": that is how a shortcut is written. Use win.shortcut("${keys}", handler), or name ` +
        `the event as Tk does, like "<Control-s>".`,
    );
  }
  if (sequence.length > 1 && !sequence.includes("<")) {
    throw new TypeError(
      `Cannot bind "${sequence}": Tk would take it for ${sequence.length} keys in a row. Write "<${sequence}>".`,
    );
  }
}

/** Throws if the words of `event generate` give the key code 0. To X11 that is text from an input method, and Tk crashes. */
export function checkKeycode(words: readonly unknown[]): void {
  const isZero = (word: unknown, i: number) =>
    /^-keyc/.test(String(word)) && /^\s*[-+]?(0[box])?0+\s*$/i.test(String(words[i + 1]));
  if (words.some(isZero)) throw new RangeError("Cannot generate the event: no key has the keycode 0. Give a keysym.");
}

/** X11 reports the wheel as buttons 4 to 7. Tk 9 turns those into wheel events; for Tk 8.6 we do. */
function asWheel<W>(event: EventRecord<W>): void {
  if (event.type !== "ButtonPress") return;
  event.type = "MouseWheel";
  event.delta = event.button === 4 ? 120 : -120;
  event.button = undefined;
}

function handlerFor<W>(
  app: Runner,
  asked: string,
  bound: string,
  wrap: (path: string) => W,
  listener: (event: BoundEvent<W>) => unknown,
): ScriptHandler {
  const reader = new EventReader(bound);
  const skipsWheel = app.wheelIsButtons && /[-<]Button(Press|Release)?>$/.test(asked);
  return new ScriptHandler((words) => {
    const event = reader.read(words, wrap);
    if (event.delta !== undefined) event.delta *= app.wheelFactor;
    if (asked !== bound) asWheel(event);
    else if (skipsWheel && event.button! >= 4 && event.button! <= 7) return;
    const result = listener(event);
    if (!event.broken) return result;
    watchRejection(result);
    return BREAK;
  }, { codes: reader.codes });
}

function unbind(app: Runner, [command, ...words]: BindCommand, sequence: string, callback: Callback): void {
  callback.free();
  try {
    const lines = app.ask("string", command, ...words, sequence).split("\n");
    if (lines.includes(callback.script)) {
      app.run(command, ...words, sequence, lines.filter((line) => line !== callback.script).join("\n"));
    }
  } catch { /* What it was bound to is gone, and the binding with it. */ }
}

/**
 * Adds `listener` to the handlers of `sequence`, after those that are there. It is freed when the result is disposed
 * of, or `owner` goes. `wrap` gives the widget object at a path, for `event.widget`.
 */
export function addBinding<W>(
  app: Runner,
  owner: Owner,
  target: BindCommand,
  sequence: string,
  wrap: (path: string) => W,
  listener: (event: BoundEvent<W>) => unknown,
): Disposable {
  checkSequence(sequence);
  checkFunction(listener, `bind "${sequence}"`);
  const wheel = app.wheelIsButtons && sequence.endsWith("MouseWheel>");
  const sequences = wheel
    ? [sequence, ...[4, 5].map((button) => sequence.replace(/MouseWheel>$/, `Button-${button}>`))]
    : [sequence];
  let added: [string, Callback][] = [];
  const remove = () => {
    for (const [bound, callback] of added) unbind(app, target, bound, callback);
    added = [];
  };
  try {
    for (const bound of sequences) {
      const callback = new Callback(handlerFor(app, sequence, bound, wrap, listener)).giveTo(owner);
      added.push([bound, callback]);
      app.run(...target, bound, `+${callback.script}`);
    }
  } catch (error) {
    remove();
    throw error;
  }
  return { [Symbol.dispose]: () => owner.freed ? undefined : remove() };
}
