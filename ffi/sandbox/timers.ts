/** A sandbox's `after` handlers. They are kept here, apart from Tcl's, so that its `vwait` can run just these. */

import { Alarm } from "./alarm.ts";

/** One pending `after`, or a piece of our own work that takes its turn among them. */
export interface SandboxTimer {
  /** Later timers have higher numbers. */
  readonly number: number;
  /** The interpreter or channel that set it. */
  readonly owner: object;
  readonly script: string;
  /** By `performance.now`. An idle handler has `Infinity`. */
  readonly due: number;
  readonly run: () => void;
}

/** The pending timers of one sandbox. An alarm lets the thread's event loop run them too. */
export class Timers {
  /** In the order of their times. */
  #pending: SandboxTimer[] = [];
  #count = 0;
  readonly #alarm = new Alarm(() => {
    try {
      // One at a time, so that JavaScript gets its turn between them.
      if (!this.#runFirst(performance.now(), Infinity)) this.#runFirst(Infinity, Infinity);
    } finally {
      this.#setAlarm();
    }
  });

  /** Milliseconds until one that is not an idle handler is due, or `Infinity` if there is none. */
  get delay(): number {
    return Math.max(0, (this.#pending[0]?.due ?? Infinity) - performance.now());
  }

  /** Whether there is an idle handler. */
  get hasIdle(): boolean {
    return this.#pending.at(-1)?.due === Infinity;
  }

  /** The timers of one owner, newest first. */
  of(owner: object): SandboxTimer[] {
    return this.#pending.filter((timer) => timer.owner === owner).sort((a, b) => b.number - a.number);
  }

  /** Sets a timer. */
  add(given: Omit<SandboxTimer, "number">): SandboxTimer {
    const timer = { ...given, number: this.#count++ };
    this.#pending.splice(this.#pending.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    this.#setAlarm();
    return timer;
  }

  /** Cancels the timers that match. */
  cancel(matches: (timer: SandboxTimer) => boolean): void {
    this.#pending = this.#pending.filter((timer) => !matches(timer));
    this.#setAlarm();
  }

  /** Runs those that are due, or else the idle handlers. As in Tcl, one that is set meanwhile waits for the next round. */
  runRound(idle: boolean): void {
    const [now, count] = [idle ? Infinity : performance.now(), this.#count];
    while (this.#runFirst(now, count));
  }

  /** Runs the first that is due by `now`, or the first idle handler for `Infinity`, if its number is below `count`. */
  #runFirst(now: number, count: number): boolean {
    const index = now === Infinity ? this.#pending.findIndex(({ due }) => due === Infinity) : 0;
    const timer: SandboxTimer | undefined = this.#pending[index];
    if (timer === undefined || timer.due > now || timer.number >= count) return false;
    this.#pending.splice(index, 1);
    this.#setAlarm();
    timer.run();
    return true;
  }

  #setAlarm(): void {
    if (this.#pending.length === 0) this.#alarm.clear();
    else this.#alarm.set(this.hasIdle ? 0 : this.delay);
  }
}
