/** What a child does between calls: timers, channel handlers and suspended scripts, while the host waits for them. */

import type { CallObserver, RawInterp } from "../interp/raw_interp.ts";
import { enter, leave } from "../loop/call_depth.ts";
import { findNotifier } from "../loop/notifier.ts";
import { c } from "../sys/load.ts";
import type { ChildSystem, HostLink } from "./child_link.ts";

const DONT_WAIT = 2;
/** How long a turn may keep the host waiting, short of one slow handler. */
const BUDGET_MS = 3;
/** With nothing to wait on, the pause between turns doubles while they find nothing, up to this. */
const LONGEST_PAUSE_MS = 16;
/** A descriptor that is ready this many times running, to no effect, is one that Tcl ignores. */
const MAX_FALSE_ALARMS = 16;

/** Lets promise jobs and Deno's timers run. Nothing else in a child ever returns to Deno's loop. */
function runJobs(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The turns of one child. */
export class Turns {
  readonly #link: HostLink;
  readonly #system: ChildSystem;
  readonly #interp: RawInterp;
  /** When each suspended script's time is up, by `performance.now`. */
  readonly #deadlines = new Set<{ readonly at: number }>();
  #inTurn = false;
  /** Whether the last thing that happened was a turn that left channels to watch. */
  #watching = false;
  #pause = 1;
  #falseAlarms = 0;

  constructor(link: HostLink, system: ChildSystem, interp: RawInterp, time: number) {
    this.#link = link;
    this.#system = system;
    this.#interp = interp;
    if (time !== Infinity) interp.observer = this.#announcing(interp.observer!, time);
    // Tcl 8.6 starts a thread when it first looks for events, whose stack must not count as the scripts' memory.
    this.#serve();
  }

  /** The host enforces the time limit, and cannot see where one allowance ends in a turn and the next begins. */
  #announcing(budget: CallObserver, time: number): CallObserver {
    let depth = 0;
    let resumed: { readonly at: number } | undefined;
    return {
      enter: () => {
        budget.enter();
        if (depth++ === 0 && this.#inTurn) {
          this.#link.send(["allowance", resumed ? resumed.at - performance.now() : time]);
        }
      },
      leave: () => {
        depth--;
        budget.leave();
      },
      watchTask: (abort) => {
        const task = budget.watchTask!(abort);
        const deadline = { at: performance.now() + time };
        this.#deadlines.add(deadline);
        return {
          step: (run) => {
            resumed = deadline;
            try {
              return task.step(run);
            } finally {
              resumed = undefined;
            }
          },
          end: () => {
            this.#deadlines.delete(deadline);
            task.end();
          },
        };
      },
    };
  }

  /** Serves one event. When there is none, it has also brought the notifier's deadline up to date. */
  #serve(): boolean {
    if (this.#interp.closed) return false;
    enter();
    try {
      return c.Tcl_DoOneEvent(DONT_WAIT) !== 0 || (findNotifier() !== undefined && c.Tcl_ServiceAll() !== 0);
    } finally {
      leave();
    }
  }

  /** Does what is due. Returns the milliseconds until the next turn is needed, unless a channel is ready sooner. */
  async take(): Promise<number> {
    this.#inTurn = true;
    await runJobs();
    const limit = performance.now() + BUDGET_MS;
    let served = false;
    while (this.#serve()) {
      served = true;
      // A script whose wait has ended goes on before the next event.
      await undefined;
      if (performance.now() > limit) break;
    }
    if (served) await runJobs();
    this.#inTurn = false;
    if (!served) return this.#delay();
    [this.#pause, this.#falseAlarms] = [1, 0];
    return 0;
  }

  #delay(): number {
    const notifier = findNotifier();
    this.#watching = notifier !== undefined && "waitForHostOr" in this.#system &&
      this.#falseAlarms < MAX_FALSE_ALARMS;
    let delay = Math.min(notifier?.timeout() ?? Infinity, this.#watching ? Infinity : this.#pause);
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE_MS);
    if (!this.#watching && this.#falseAlarms > 0) this.#falseAlarms--;
    for (const { at } of this.#deadlines) delay = Math.min(delay, Math.max(1, at - performance.now()));
    return delay;
  }

  /** Called before each wait for a request. If a channel becomes ready first, this asks the host for a turn. */
  idle(): void {
    if (!this.#watching) return;
    this.#watching = false;
    const watches = findNotifier()!.watches();
    if (watches.length === 0 || this.#system.waitForHostOr!(watches)) return;
    this.#falseAlarms++;
    this.#link.send(["wake"]);
  }

  /** A call may have started something, so the next turns come soon. */
  noteCall(): void {
    this.#pause = 1;
  }
}
