/**
 * The event loop behind a sandbox's `vwait` and `update`. Tcl's own would run the handlers of every interpreter of the
 * thread. This one takes the same steps in the same order, with only the sandbox's channels, timers and idle handlers.
 */

import type { Address } from "../sys/memory.ts";
import { isAlarm } from "./alarm.ts";
import { channelRecords } from "./driver.ts";
import { isConsole } from "./console.ts";
import type { Shared } from "./member.ts";
import { tcl } from "./symbols.ts";
import { hasBackgroundErrors, reportBackgroundErrors, runThreadTimer, type ThreadTimer } from "./thread_lists.ts";
import { threadTimers } from "./thread_lists.ts";

/** The kinds of event, as bits. */
export const EventKind = { FILE: 1, TIMER: 2, IDLE: 4, ALL: 7 } as const;

type Parts = Pick<Shared, "keeper" | "budget" | "channels" | "timers" | "members">;

/** The events of one sandbox. */
export class EventQueue {
  readonly #parts: Parts;
  /** What has been found ready, and not served yet. */
  #ready: { readonly kind: number; readonly serve: () => void }[] = [];
  /** The tokens of Tcl's timers that are the sandbox's, though they name none of its channels. */
  readonly #claimed = new Set<number>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Counts the timer that Tcl has just made as the sandbox's. */
  claimNewestTimer(): void {
    const tokens = threadTimers().map(({ token }) => token);
    for (const token of this.#claimed) {
      if (!tokens.includes(token)) this.#claimed.delete(token);
    }
    this.#claimed.add(tokens.reduce((a, b) => Math.max(a, b), 0));
  }

  /** Gives the errors that handlers have had their turn among the idle handlers. */
  queueBackgroundErrors(): void {
    const { keeper, timers, members } = this.#parts;
    for (const { interp } of members) {
      if (!hasBackgroundErrors(interp) || timers.of(interp).length > 0) continue;
      timers.add({ owner: interp, script: "", due: Infinity, run: () => reportBackgroundErrors(keeper, interp) });
    }
  }

  /** The timers that Tcl has set for the sandbox's channels. They have no delay to speak of. */
  #channelTimers(): ThreadTimer[] {
    const timers = threadTimers().filter(({ procedure }) => !isAlarm(procedure));
    if (timers.length === 0) return timers;
    const records = new Set<Address>();
    for (const { interp } of this.#parts.members) {
      if (tcl.Tcl_InterpDeleted(interp.handle[0])) continue;
      for (const record of channelRecords(interp, isConsole)) records.add(record);
    }
    return timers.filter(({ token, data }) => records.has(data) || this.#claimed.has(token));
  }

  /** Waits up to `ms` for a channel or timer, and queues what is ready. Returns false if that wait could never end. */
  #collect(kinds: number, ms: number): boolean {
    const { budget, channels, timers } = this.#parts;
    const ofChannels = kinds & EventKind.TIMER ? this.#channelTimers() : [];
    const delay = () => ofChannels.length > 0 ? 0 : kinds & EventKind.TIMER ? timers.delay : Infinity;
    const hasIdle = kinds & EventKind.IDLE && timers.hasIdle;
    const longest = hasIdle ? 0 : Math.min(ms, delay(), budget.deadline - performance.now());
    const withFiles = (kinds & EventKind.FILE) !== 0;
    if (longest === Infinity && !(withFiles && channels.watching)) return false;
    for (const serve of channels.waitForEvents(longest, withFiles)) this.#ready.push({ kind: EventKind.FILE, serve });
    if (delay() > 0) return true;
    const serve = () => {
      ofChannels.forEach(runThreadTimer);
      timers.runRound(false);
    };
    this.#ready.push({ kind: EventKind.TIMER, serve });
    return true;
  }

  #serveReady(kinds: number): boolean {
    const index = this.#ready.findIndex(({ kind }) => kind & kinds);
    if (index >= 0) this.#ready.splice(index, 1)[0].serve();
    return index >= 0;
  }

  /**
   * Serves one event, or else the idle handlers, and waits up to `ms` for either. It may return early. Says whether
   * anything was served, or that nothing ever can be.
   */
  serveOne(kinds: number, ms: number): "served" | "nothing" | "never" {
    const { timers } = this.#parts;
    this.queueBackgroundErrors();
    if (this.#serveReady(kinds)) return "served";
    if (!this.#collect(kinds, ms)) return "never";
    if (this.#serveReady(kinds)) return "served";
    if (!(kinds & EventKind.IDLE && timers.hasIdle)) return "nothing";
    timers.runRound(true);
    return "served";
  }
}
