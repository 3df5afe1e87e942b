/** Knows whether native code is running, and holds back the work that must wait until it has returned. */

import { MAX_CALL_DEPTH } from "../base/limits.ts";
import { unwind } from "../obj/ref_stack.ts";

interface Deferred {
  /** The work runs once fewer calls than this are under way. */
  readonly depth: number;
  readonly work: () => void;
}

let depth = 0;
let deferred: Deferred[] = [];
/** The greatest depth in `deferred`, or 0. */
let deepest = 0;
/** What the call at each depth runs: a command's name, a script, or `""` for anything else. */
const running: string[] = [""];
/** Those who wait to hear of the next call. */
const activityListeners: (() => void)[] = [];

/** Marks the start of a call that can re-enter. Pair it with `leave` in a `finally`. */
export function enter(): void {
  if (depth >= MAX_CALL_DEPTH) {
    throw new RangeError(`Cannot call Tcl: ${MAX_CALL_DEPTH} calls are already nested (endless recursion?)`);
  }
  if (activityListeners.length !== 0) announceActivity();
  running[++depth] = "";
}

/** Says which command or script the innermost call runs. */
export function nameCall(name: string): void {
  running[depth] = name;
}

/** The command or script that the innermost call runs, or `""`. The event loop counts as `update`. */
export function innermostCall(): string {
  return running[depth];
}

function announceActivity(): void {
  for (const listener of activityListeners.splice(0)) listener();
}

function runDeferred(): void {
  const due = deferred.filter((entry) => entry.depth > depth);
  deferred = deferred.filter((entry) => entry.depth <= depth);
  deepest = deferred.reduce((most, entry) => Math.max(most, entry.depth), 0);
  for (const { work } of due) work();
}

/** Marks the end of a call. */
export function leave(): void {
  if (--depth < deepest) runDeferred();
}

/**
 * Ends the calls that could not end themselves, because the stack was too full to call `leave`. Only for where no
 * native code can be running.
 */
export function leaveAbandonedCalls(): void {
  if (depth > 0) unwind(0);
  while (depth > 0) leave();
}

function defer(until: number, work: () => void): void {
  if (depth === 0) return work();
  deferred.push({ depth: until, work });
  deepest = Math.max(deepest, until);
}

/** Runs `work`, which must not throw, when the innermost call into Tcl returns, or now if there is none. */
export function afterCall(work: () => void): void {
  defer(depth, work);
}

/** Runs `work`, which must not throw, as soon as no native code is running. Only then can memory in use be freed. */
export function whenOutside(work: () => void): void {
  defer(1, work);
}

/** Calls `listener` once, at the start of the next call into Tcl. Returns a function that cancels it. */
export function onNextActivity(listener: () => void): () => void {
  activityListeners.push(listener);
  return () => {
    const index = activityListeners.indexOf(listener);
    if (index >= 0) activityListeners.splice(index, 1);
  };
}
