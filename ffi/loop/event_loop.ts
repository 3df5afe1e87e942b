/**
 * Serves Tcl's events from inside Deno's loop, while this thread has an interpreter.
 *
 * A drain runs events until none is left or its time is up. The next one follows a call into Tcl from JavaScript, a
 * ready descriptor, or Tcl's next deadline. None of these keeps the process alive; only `hold` does.
 */

import { enter, leave, leaveAbandonedCalls, nameCall, onNextActivity } from "./call_depth.ts";
import { c } from "../sys/load.ts";
import { refillReserve } from "../sys/low_descriptors.ts";
import { findNotifier, type Notifier } from "./notifier.ts";
import { Poller } from "./poller.ts";
import { Attention, ATTENTIVE_PAUSE_MS, isDenoIdle, sleepAfter, sleepInTcl } from "./shared_sleep.ts";

const DONT_WAIT = 2;
/** How long a drain may keep JavaScript waiting, short of one slow handler. */
const BUDGET_MS = 3;
/** The first may take longer, so that the first window is drawn before Deno has to load its timers. */
const FIRST_BUDGET_MS = 50;
/** With nothing to wait on, the pause between drains doubles while they find nothing, up to this. */
const LONGEST_PAUSE_MS = 16;
/** A descriptor that is ready this many times running, to no effect, is one that Tcl ignores. */
const MAX_FALSE_ALARMS = 16;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** All the state of a thread's loop. */
class EventLoop {
  #running = false;
  #hasDrained = false;
  /** Whether the drain under way must end after the current event. */
  #interrupted = false;
  /** Absent where Tcl's deadline and descriptors cannot be read, so that only the timer is left. */
  #notifier: Notifier | undefined;
  #poller: Poller | undefined;

  // The three ways in which the next drain may be pending.
  #immediate: ReturnType<typeof setImmediate> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopWatchingCalls: (() => void) | undefined;

  /** How many milliseconds to sleep next, if there is nothing to wait on. */
  #pause = 1;
  /** When the user or Deno last had something to do. */
  #quietSince = 0;
  #falseAlarms = 0;
  readonly #attention = new Attention();
  /** How many reasons there are to keep the process alive, and the timer that does so. */
  #holds = 0;
  #keepAlive: ReturnType<typeof setInterval> | undefined;
  readonly #drainListeners = new Set<() => void>();

  start(): void {
    this.#running = true;
    // Deno loads its timers at their first use, which would hold back the first window by several milliseconds.
    this.#stopWatchingCalls = onNextActivity(this.#hasDrained ? this.#drainSoon : () => queueMicrotask(this.#drain));
  }

  stop(): void {
    this.#running = false;
    this.#cancelDrains();
    this.#poller?.close();
    this.#poller = undefined;
    this.#attention.end();
  }

  interrupt(): void {
    this.#interrupted = true;
  }

  afterEachDrain(listener: () => void): () => void {
    this.#drainListeners.add(listener);
    return () => void this.#drainListeners.delete(listener);
  }

  hold(): () => void {
    // As a job, so that the first drain comes before it.
    if (this.#holds++ === 0) queueMicrotask(() => this.#updateKeepAlive());
    let held = true;
    return () => {
      if (held && --this.#holds === 0) this.#updateKeepAlive();
      held = false;
    };
  }

  #updateKeepAlive(): void {
    if (this.#keepAlive !== undefined) clearInterval(this.#keepAlive);
    this.#keepAlive = this.#holds > 0 ? setInterval(() => {}, LONGEST_TIMER_MS) : undefined;
  }

  #cancelDrains(): void {
    if (this.#immediate !== undefined) clearImmediate(this.#immediate);
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#stopWatchingCalls?.();
    this.#immediate = this.#timer = this.#stopWatchingCalls = undefined;
  }

  readonly #drainSoon = (): void => {
    this.#pause = 1;
    this.#falseAlarms = 0;
    this.#immediate ??= setImmediate(this.#drain);
  };

  #drainAfter(ms: number): void {
    if (ms === Infinity) return;
    this.#timer = setTimeout(this.#drain, Math.min(Math.ceil(ms), LONGEST_TIMER_MS));
    // Before Deno 2.8 a timer is a number.
    if (typeof this.#timer === "number") Deno.unrefTimer(this.#timer);
    else this.#timer.unref();
  }

  /** Serves one event or idle callback. When there is none, it has also brought the notifier's deadline up to date. */
  #serve(): boolean {
    enter();
    nameCall("update");
    try {
      return c.Tcl_DoOneEvent(DONT_WAIT) !== 0 || (this.#notifier !== undefined && c.Tcl_ServiceAll() !== 0);
    } finally {
      leave();
    }
  }

  readonly #drain = (): void => {
    leaveAbandonedCalls();
    if (!this.#running) return;
    this.#cancelDrains();
    const budget = this.#hasDrained ? BUDGET_MS : FIRST_BUDGET_MS;
    if (!this.#hasDrained) this.#quietSince = performance.now();
    this.#hasDrained = true;
    this.#notifier = findNotifier();
    const limit = performance.now() + budget;
    let busy: boolean;
    let served = false;
    this.#interrupted = false;
    do {
      busy = this.#serve();
      if (busy) [this.#pause, this.#falseAlarms, served] = [1, 0, true];
    } while (busy && this.#running && !this.#interrupted && performance.now() < limit);
    if (served) this.#attention.noteEvent();
    refillReserve();
    for (const listener of this.#drainListeners) listener();
    if (!this.#running) return;
    this.#cancelDrains();
    this.#stopWatchingCalls = onNextActivity(this.#drainSoon);
    if (!busy) this.#wait();
    // An immediate keeps the process alive, which a script that never stops scheduling work must not do.
    else if (this.#holds > 0) this.#drainSoon();
    else this.#drainAfter(0);
  };

  /** Sleeps in Tcl, unless Deno has been given work since this was planned. */
  readonly #sleep = (): void => {
    this.#cancelDrains();
    const woken = isDenoIdle(this.#keepAlive) && sleepInTcl(sleepAfter(performance.now() - this.#quietSince));
    if (woken) this.#attention.noteEvent();
    // A caret that blinks wakes the thread too, so on Windows only the user's input counts.
    if (Deno.build.os === "windows" ? this.#attention.isNeeded() : woken) this.#quietSince = performance.now();
    if (this.#running) this.#immediate ??= setImmediate(this.#drain);
  };

  #wait(): void {
    if (this.#notifier === undefined && isDenoIdle(this.#keepAlive)) {
      return void (this.#immediate = setImmediate(this.#sleep));
    }
    if (this.#notifier === undefined) this.#quietSince = performance.now();
    this.#pause = Math.min(this.#pause, this.#attention.isNeeded() ? ATTENTIVE_PAUSE_MS : LONGEST_PAUSE_MS);
    const watches = this.#notifier?.watches();
    if (watches?.length) {
      this.#poller ??= Poller.open(() => {
        this.#falseAlarms++;
        this.#drain();
      });
    }
    const canWait = watches !== undefined && (watches.length === 0 || this.#poller !== undefined) &&
      this.#falseAlarms < MAX_FALSE_ALARMS;
    this.#poller?.watch(canWait ? watches : []);
    this.#drainAfter(Math.min(this.#notifier?.timeout() ?? Infinity, canWait ? Infinity : this.#pause));
    this.#pause *= 2;
    if (!canWait && this.#falseAlarms > 0) this.#falseAlarms--;
  }
}

const loop = new EventLoop();

/** Starts serving, after the next call into Tcl. Returns a function that stops it and leaves nothing pending. */
export function startLoop(): () => void {
  loop.start();
  return () => loop.stop();
}

/** Ends the drain under way after the current event, so that promise jobs run before the next. */
export function interruptDrain(): void {
  loop.interrupt();
}

/** Calls `listener`, which must not throw, after each drain. Returns a function that cancels it. */
export function afterEachDrain(listener: () => void): () => void {
  return loop.afterEachDrain(listener);
}

/** Keeps the process alive until the returned function is called. */
export function hold(): () => void {
  return loop.hold();
}
