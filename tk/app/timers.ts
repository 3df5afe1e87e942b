/** Repeating timers and the idle function. They run on Deno's own timers, so they need neither Tcl nor a display. */

import { checkFunction, describe, isThenable } from "../../ffi/internal.ts";
import { onEachApplicationEnd } from "./application.ts";
import { guarded } from "../command/handler_errors.ts";

const LONGEST_MS = 2 ** 31 - 1;

/** A repeating timer. Disposing of it deletes it. */
export interface Timer extends Disposable {
  /** Whether it will fire again. */
  readonly active: boolean;
}

const timers = new Set<RepeatingTimer>();

class RepeatingTimer implements Timer {
  readonly #period: number;
  readonly #callback: () => unknown;
  /** When the next tick is due. It moves by whole periods, so lateness does not add up. */
  #due: number;
  #timeout: ReturnType<typeof setTimeout> | undefined;

  constructor(period: number, callback: () => unknown) {
    this.#period = period;
    this.#callback = callback;
    this.#due = performance.now() + period;
    timers.add(this);
    this.#arm();
  }

  get active(): boolean {
    return timers.has(this);
  }

  #arm(): void {
    this.#timeout = setTimeout(() => this.#tick(), Math.max(0, Math.ceil(this.#due - performance.now())));
  }

  #tick(): void {
    guarded(this.#callback);
    if (!this.active) return;
    const late = (performance.now() - this.#due) / this.#period;
    // Ticks that a stall has passed are dropped, and so is one that would follow on its heels.
    this.#due += this.#period * (late < 1 ? 1 : Math.ceil(late + 0.5));
    this.#arm();
  }

  [Symbol.dispose](): void {
    timers.delete(this);
    clearTimeout(this.#timeout);
  }
}

/**
 * Calls `callback` every `ms` milliseconds, with `this` the timer, until it is deleted or the application ends. It
 * keeps the process alive. It does not drift, and after a stall it skips the ticks that it missed.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const clock = tk.ttk.label("");
 * tk.main([clock]).show();
 * tk.timer(1000, () => clock.text = new Date().toLocaleTimeString());
 * ```
 */
export function timer(ms: number, callback: (this: Timer) => void): Timer;
/** Calls `callback` with `userdata` every `ms` milliseconds, until the timer is deleted or the application ends. */
export function timer<T>(ms: number, callback: (this: Timer, userdata: T) => void, userdata: T): Timer;
export function timer(ms: number, callback: (this: Timer, userdata: unknown) => void, userdata?: unknown): Timer {
  if (typeof ms !== "number" || !(ms >= 0 && ms <= LONGEST_MS)) {
    throw new RangeError(`Cannot set a timer: the period is ${describe(ms)}, and must be from 0 to ${LONGEST_MS} ms`);
  }
  checkFunction(callback, "set a timer");
  onEachApplicationEnd(deleteAll);
  const made: Timer = new RepeatingTimer(Math.max(1, ms), () => callback.call(made, userdata));
  return made;
}

/**
 * Stops a timer. It does nothing for one that is already deleted, `null` or `undefined`.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const reminder = tk.timer(60_000, () => console.log("Save your work"));
 * tk.deleteTimer(reminder);
 * ```
 */
export function deleteTimer(timer?: Timer | null): void {
  if (timer === undefined || timer === null) return;
  if (!(timer instanceof RepeatingTimer)) throw new TypeError(`Cannot delete ${describe(timer)}: it is not a timer`);
  timer[Symbol.dispose]();
}

let stopIdle: (() => void) | undefined;

/**
 * Calls `callback` again and again, whenever events, timers and I/O have had their turn, in place of the function set
 * before. An async one is not called again until it has finished. It keeps the process alive until `idle(null)`.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const files = ["a.txt", "b.txt", "c.txt"];
 * tk.idle(() => {
 *   console.log(files.shift());
 *   if (files.length === 0) tk.idle(null);
 * });
 * ```
 */
export function idle(callback: (() => void) | null | undefined): void {
  if (callback !== null && callback !== undefined) checkFunction(callback, "set the idle function");
  stopIdle?.();
  stopIdle = undefined;
  if (!callback) return;
  onEachApplicationEnd(deleteAll);
  let immediate: ReturnType<typeof setImmediate> | undefined;
  const stop = stopIdle = () => clearImmediate(immediate);
  const again = () => {
    if (stopIdle === stop) immediate = setImmediate(run);
  };
  const run = () => {
    let result: unknown;
    guarded(() => result = callback());
    if (isThenable(result)) result.then(again, again);
    else again();
  };
  again();
}

function deleteAll(): void {
  for (const timer of timers) timer[Symbol.dispose]();
  idle(null);
}
