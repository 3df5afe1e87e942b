/** A timer in Tcl's event loop that calls JavaScript. */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { c } from "../sys/load.ts";
import { type Address, native } from "../sys/memory.ts";

const LONGEST_MS = 2 ** 31 - 1;

const ringers = new CallbackTable<() => void>("alarms");

// Tcl_TimerProc
const alarmProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => {
  try {
    ringers.get(id)?.();
  } catch { /* The stack is full, or a limit was passed and the script has been stopped. */ }
});

/** Whether the function of one of Tcl's timers is that of an alarm. */
export function isAlarm(procedure: Address): boolean {
  return procedure === alarmProc.address;
}

/** Calls a function once each time that it is set. It must be cleared before the thread's last interpreter closes. */
export class Alarm {
  readonly #ring: () => void;
  #id = 0;
  #token = 0n;
  #due = Infinity;

  constructor(ring: () => void) {
    this.#ring = ring;
  }

  /** Makes it ring within `ms`. If it is already set for sooner, that stays. */
  set(ms: number): void {
    const due = performance.now() + ms;
    if (due >= this.#due) return;
    this.clear();
    this.#due = due;
    this.#id = ringers.add(() => {
      this.clear();
      this.#ring();
    });
    const delay = Math.min(Math.ceil(ms), LONGEST_MS);
    this.#token = c.Tcl_CreateTimerHandler(delay, native(alarmProc.address), native(this.#id));
  }

  /** Keeps it from ringing. */
  clear(): void {
    if (ringers.delete(this.#id)) c.Tcl_DeleteTimerHandler(this.#token);
    this.#id = 0;
    this.#due = Infinity;
  }
}
