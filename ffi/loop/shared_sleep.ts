/**
 * How the loop sleeps on Windows and macOS, where only the thread that owns the windows can wait for their input.
 *
 * That thread can sleep in Deno or in Tcl, and each is deaf to the other. While Deno has nothing to wait for, it sleeps
 * in Tcl, which input and Tcl's timers wake at once. Otherwise it sleeps in Deno, and looks at Tcl on a timer.
 */

import { enter, leave } from "./call_depth.ts";
import { denoCore } from "./poller.ts";
import { loadInto } from "../sys/dlopen.ts";
import { c, functionAddress, loadTcl } from "../sys/load.ts";
import { native } from "../sys/memory.ts";
import { type Bound, seldom } from "../sys/symbols.ts";
import { systemLibrary } from "../sys/win32.ts";

/**
 * How long to sleep in Tcl, when nothing has happened for `quietMs`. Deno does not count an unreferenced timer or a signal
 * listener as work, so those can be this much late.
 */
export function sleepAfter(quietMs: number): number {
  return Math.round(Math.min(Math.max(quietMs / 4, 50), 500));
}

/** While the user is at work, Tcl is looked at this often, until there has been no input for `ATTENTION_MS`. */
export const ATTENTIVE_PAUSE_MS = 2;
const ATTENTION_MS = 1000;
/** How old the system's last input may be, to count as the cause of an event. */
const FRESH_INPUT_MS = 100;
const ALL_EVENTS = 0;

const kernel32 = systemLibrary("kernel32.dll", { GetTickCount: seldom("u32") });
const user32 = systemLibrary("user32.dll", { GetLastInputInfo: seldom("i32", "buffer") });
const winmm = systemLibrary("winmm.dll", {
  timeBeginPeriod: seldom("u32", "u32"),
  timeEndPeriod: seldom("u32", "u32"),
});

/** Whether `keepAlive` is all that Deno waits for. A module with a pending top-level `await` counts as work. */
export function isDenoIdle(keepAlive: ReturnType<typeof setInterval> | undefined): boolean {
  // In older versions of Deno a timer is a number.
  if (typeof keepAlive !== "object") return false;
  keepAlive.unref();
  const idle = denoCore()?.eventLoopHasMoreWork?.() === false;
  keepAlive.ref();
  return idle;
}

const NOTIFIER_FUNCTIONS = { Tcl_SetTimer: seldom("void", "usize") };
const notifier = {} as Bound<typeof NOTIFIER_FUNCTIONS>;

/**
 * Once a menu has been open or a window dragged, Tcl keeps a timer of Windows' for such loops. Outside them nothing
 * stops it, and it would wake ours a hundred times a second. The next such loop starts it again.
 */
function stopModalTimer(): void {
  if (Deno.build.os !== "windows") return;
  if (!("Tcl_SetTimer" in notifier)) loadInto(notifier, loadTcl().path, NOTIFIER_FUNCTIONS);
  notifier.Tcl_SetTimer(0n);
}

let doNothing: bigint | undefined;

/** Waits for one event and serves it, for at most `ms` milliseconds. Returns whether one came. */
export function sleepInTcl(ms: number): boolean {
  const end = performance.now() + ms;
  // The timer needs a function to call, and this one has no effect.
  const timer = c.Tcl_CreateTimerHandler(ms, doNothing ??= native(functionAddress("Tcl_GetCurrentThread")), 0n);
  stopModalTimer();
  enter();
  try {
    c.Tcl_DoOneEvent(ALL_EVENTS);
  } finally {
    c.Tcl_DeleteTimerHandler(timer);
    leave();
  }
  return performance.now() < end - 1;
}

/** Knows whether the user of a Windows machine is at work. Meanwhile it keeps timers exact, which tick every 16 ms. */
export class Attention {
  #until = 0;

  /** Notes that Tcl has served an event. */
  noteEvent(): void {
    if (Deno.build.os !== "windows") return;
    stopModalTimer();
    // A LASTINPUTINFO: its own size, and the time.
    const input = Uint32Array.of(8, 0);
    user32.GetLastInputInfo(input);
    if ((kernel32.GetTickCount() - input[1]) >>> 0 > FRESH_INPUT_MS) return;
    if (this.#until === 0) winmm.timeBeginPeriod(1);
    this.#until = performance.now() + ATTENTION_MS;
  }

  /** Whether more input is likely. */
  isNeeded(): boolean {
    if (performance.now() > this.#until) this.end();
    return this.#until !== 0;
  }

  /** Lets the system's timer slow down again. */
  end(): void {
    if (this.#until !== 0) winmm.timeEndPeriod(1);
    this.#until = 0;
  }
}
