/** A sandbox's `after` handlers. They are kept here, apart from Tcl's, so that its `vwait` can run just these. */

import { defineCommand } from "../interp/commands.ts";
import type { Keeper } from "./keeper.ts";

/** One pending `after`. */
export interface Timer {
  readonly id: string;
  /** The interpreter that set it. */
  readonly owner: object;
  readonly script: string;
  /** By `performance.now`. An idle handler has `Infinity`. */
  readonly due: number;
  readonly run: () => void;
}

const LONGEST_MS = 2 ** 31 - 1;

/** The pending timers of one sandbox. One timer of the keeper's lets the thread's event loop run them too. */
export class Timers {
  readonly #keeper: Keeper;
  /** In the order of their times. */
  #pending: Timer[] = [];
  #count = 0;
  #alarm: { readonly id: string; readonly due: number } | undefined;

  constructor(keeper: Keeper) {
    this.#keeper = keeper;
    defineCommand(keeper.interp, "alarm", () => {
      this.#alarm = undefined;
      // One at a time, so that JavaScript gets its turn between them.
      this.runNext();
      this.#setAlarm();
    });
  }

  /** Milliseconds until one can run, or `Infinity` if there is none. */
  get delay(): number {
    if (this.#pending.length === 0) return Infinity;
    return this.#pending.at(-1)!.due === Infinity ? 0 : Math.max(0, this.#pending[0].due - performance.now());
  }

  /** The timers of one interpreter. */
  of(owner: object): Timer[] {
    return this.#pending.filter((timer) => timer.owner === owner);
  }

  /** Sets a timer, and returns its id. */
  add(timer: Omit<Timer, "id">): string {
    const id = `after#${this.#count++}`;
    this.#pending.splice(this.#pending.findLastIndex(({ due }) => due <= timer.due) + 1, 0, { ...timer, id });
    this.#setAlarm();
    return id;
  }

  /** Cancels the timers that match. */
  cancel(matches: (timer: Timer) => boolean): void {
    this.#pending = this.#pending.filter((timer) => !matches(timer));
  }

  /** Runs the first timer that is due, or else the first idle handler. Returns whether there was one. */
  runNext(onlyIdle = false): boolean {
    const isDue = !onlyIdle && this.#pending[0]?.due <= performance.now();
    const index = isDue ? 0 : this.#pending.findIndex(({ due }) => due === Infinity);
    if (index < 0) return false;
    this.#pending.splice(index, 1)[0].run();
    return true;
  }

  #setAlarm(): void {
    const keeper = this.#keeper;
    const { delay } = this;
    const due = performance.now() + delay;
    if (keeper.interp.closed || due + 1 >= (this.#alarm?.due ?? Infinity)) return;
    if (this.#alarm) keeper.run("after", "cancel", this.#alarm.id);
    this.#alarm = { id: keeper.ask("string", "after", Math.min(Math.ceil(delay), LONGEST_MS), "alarm"), due };
  }
}
