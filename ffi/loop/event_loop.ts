/**
 * Serves Tcl's events from inside Deno's loop, while this thread has an interpreter.
 *
 * A drain runs events until none is left or its time is up. The next one follows a call into Tcl from JavaScript, a
 * ready descriptor, or Tcl's next deadline. None of these keeps the process alive; only `hold` does.
 */

import { enter, leave, leaveAbandonedCalls, onNextActivity } from "./call_depth.ts";
import { c } from "../sys/load.ts";
import { findNotifier, type Notifier } from "./notifier.ts";
import { Poller } from "./poller.ts";

const DONT_WAIT = 2;
/** How long a drain may keep JavaScript waiting, short of one slow handler. */
const BUDGET_MS = 3;
/** With nothing to wait on, the pause between drains doubles while they find nothing, up to this. */
const LONGEST_PAUSE_MS = 16;
/** A descriptor that is ready this many times running, to no effect, is one that Tcl ignores. */
const MAX_FALSE_ALARMS = 16;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

let running = false;
let hasDrained = false;
let interrupted = false;
/** `undefined` until it has been looked for. */
let notifier: Notifier | null | undefined;
let poller: Poller | undefined;
let immediate: ReturnType<typeof setImmediate> | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let pause = 1;
let falseAlarms = 0;
let holds = 0;
let keepAlive: ReturnType<typeof setInterval> | undefined;
const drainListeners = new Set<() => void>();

/** Serves one event or idle callback. When there is none, it has also brought the notifier's deadline up to date. */
function serve(): boolean {
  enter();
  try {
    return c.Tcl_DoOneEvent(DONT_WAIT) !== 0 || (notifier !== null && c.Tcl_ServiceAll() !== 0);
  } finally {
    leave();
  }
}

function cancelDrains(): void {
  if (immediate !== undefined) clearImmediate(immediate);
  if (timer !== undefined) clearTimeout(timer);
  immediate = timer = undefined;
  onNextActivity(undefined);
}

function drainSoon(): void {
  pause = 1;
  falseAlarms = 0;
  immediate ??= setImmediate(drain);
}

/** Deno loads its timers at their first use, which would hold back the first window by several milliseconds. */
function drainFirst(): void {
  hasDrained = true;
  queueMicrotask(drain);
}

function drainAfter(ms: number): void {
  if (ms === Infinity) return;
  timer = setTimeout(drain, Math.min(Math.ceil(ms), LONGEST_TIMER_MS));
  timer.unref();
}

function onReady(): void {
  falseAlarms++;
  drain();
}

function wait(): void {
  const watches = notifier?.watches();
  if (watches?.length) poller ??= Poller.open(onReady);
  const canWait = watches !== undefined && (watches.length === 0 || poller) && falseAlarms < MAX_FALSE_ALARMS;
  poller?.watch(canWait ? watches : []);
  drainAfter(Math.min(notifier?.timeout() ?? Infinity, canWait ? Infinity : pause));
  pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
  if (!canWait && falseAlarms > 0) falseAlarms--;
}

function drain(): void {
  leaveAbandonedCalls();
  if (!running) return;
  cancelDrains();
  if (notifier === undefined) notifier = findNotifier() ?? null;
  const limit = performance.now() + BUDGET_MS;
  let busy: boolean;
  interrupted = false;
  do {
    busy = serve();
    if (busy) [pause, falseAlarms] = [1, 0];
  } while (busy && running && !interrupted && performance.now() < limit);
  for (const listener of drainListeners) listener();
  if (!running) return;
  cancelDrains();
  onNextActivity(drainSoon);
  if (!busy) wait();
  // An immediate keeps the process alive, which a script that never stops scheduling work must not do.
  else if (holds > 0) drainSoon();
  else drainAfter(0);
}

/** Starts serving, after the next call into Tcl. */
export function startLoop(): void {
  running = true;
  onNextActivity(hasDrained ? drainSoon : drainFirst);
}

/** Stops serving, and leaves nothing pending. */
export function stopLoop(): void {
  running = false;
  cancelDrains();
  poller?.close();
  poller = undefined;
}

/** Ends the drain under way after the current event, so that promise jobs run before the next. */
export function interruptDrain(): void {
  interrupted = true;
}

/** Calls `listener`, which must not throw, after each drain. Returns a function that cancels it. */
export function afterEachDrain(listener: () => void): () => void {
  drainListeners.add(listener);
  return () => void drainListeners.delete(listener);
}

function updateKeepAlive(): void {
  if (keepAlive !== undefined) clearInterval(keepAlive);
  keepAlive = holds > 0 ? setInterval(() => {}, LONGEST_TIMER_MS) : undefined;
}

/** Keeps the process alive until the returned function is called. */
export function hold(): () => void {
  // As a job, so that the first drain comes before it.
  if (holds++ === 0) queueMicrotask(updateKeepAlive);
  let held = true;
  return () => {
    if (held && --holds === 0) updateKeepAlive();
    held = false;
  };
}

/** Makes this thread work as on a system with no descriptor to wait on. For tests, before the first interpreter. */
export function useTimerFallback(): void {
  notifier = null;
}

/** Whether the loop sleeps on Tcl's descriptors and deadline. Known after the first drain. */
export function waitsOnNotifier(): boolean {
  return Boolean(notifier);
}
