/**
 * Holds a sandbox to its limits, with Tcl's own resource limits.
 *
 * Each outermost call gets an allowance, which all the sandbox's interpreters draw on. Tcl checks its limits after each
 * command, on entering compiled code, and at intervals inside it. During a call the command limit is always passed, so
 * that every so many checks Tcl asks us to review the allowance. Between calls the command
 * limit is set to trip at once, so a script that Tcl starts by itself, such as a channel's handler, gets one too.
 */

import { afterCall } from "../loop/call_depth.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { TclError } from "../base/errors.ts";
import type { CallObserver, RawInterp, TaskObserver } from "../interp/raw_interp.ts";
import { tcl9 } from "../sys/load.ts";
import { type Address, bytesAt, native, readInt } from "../sys/memory.ts";
import { Alarm } from "./alarm.ts";
import type { Settings } from "./options.ts";
import { tcl } from "./symbols.ts";

const COMMANDS = 1;
const TIME = 2;
/** Tcl looks at the clock on every so many of its checks. */
const TIME_GRANULARITY = 10;
/** The most checks between two reviews. */
const LONGEST_STRIDE = 1024;
/** No more commands than this run between two checks. */
const COMMANDS_PER_CHECK = 64;
/** Tcl counts no command in `while 1 {}`, nor in some short loop bodies, so each check is charged at least this. */
const LEAST_PER_CHECK = 0.5;
/** Tcl 8.6 counts in 32 bits, so its counter is wound back from here. */
const HIGHEST_COUNT = 2 ** 30;
const LONGEST_MS = 2 ** 31 - 1;

type Limit = "time" | "commands";

/** What one call may still use. */
interface Allowance {
  /** By `performance.now`. */
  deadline: number;
  commands: number;
  passed?: Limit;
}

function limitError(limit: Limit, trace = ""): TclError {
  const message = limit === "time" ? "time limit exceeded" : "command count limit exceeded";
  return new TclError(message, { errorCode: ["TCL", "LIMIT", limit.toUpperCase()], errorInfo: message + trace });
}

let counterOffset: number | undefined;

/** Finds the field behind `info cmdcount` in a new interpreter. Asking for it on each call would run a command. */
function findCounter(interp: RawInterp): number {
  let offsets = Array.from({ length: 100 }, (_, i) => i * 4);
  for (let round = 0; round < 3; round++) {
    const count = interp.invoke("::tcl::info::cmdcount", [], "number");
    offsets = offsets.filter((offset) => readInt(interp.address + offset) === count);
  }
  if (offsets.length === 1) return offsets[0];
  throw new Error("Cannot make a sandbox with limits: this build of Tcl keeps its command count in an unknown place");
}

const tclTime = new BigInt64Array(2);

function setTimeLimit(interp: Address, msLeft: number, isChild: boolean): void {
  // The limit comes with a timer, which Tcl would not stop for a child that it has begun to free.
  if (isChild && tcl.Tcl_InterpDeleted(native(interp))) return;
  const epochMs = msLeft > 0 ? Date.now() + 1 + msLeft : 0;
  const [seconds, microseconds] = [Math.floor(epochMs / 1000), Math.floor(epochMs % 1000 * 1000)];
  if (Deno.build.os === "windows" && !tcl9) new Int32Array(tclTime.buffer).set([seconds, microseconds]);
  else [tclTime[0], tclTime[1]] = [BigInt(seconds), BigInt(microseconds)];
  tcl.Tcl_LimitSetTime(native(interp), tclTime);
  tcl.Tcl_LimitSetGranularity(native(interp), TIME, msLeft > 0 ? TIME_GRANULARITY : 1);
  tcl.Tcl_LimitTypeSet(native(interp), TIME);
}

function setCommandLimit(interp: Address, count: number, granularity: number): void {
  tcl.Tcl_LimitSetCommands(native(interp), native(count));
  tcl.Tcl_LimitSetGranularity(native(interp), COMMANDS, granularity);
  tcl.Tcl_LimitTypeSet(native(interp), COMMANDS);
}

/** One interpreter, and its command count when that was last charged. */
interface Meter {
  readonly interp: Address;
  readonly counter: Address;
  charged: number;
}

const reviewers = new CallbackTable<() => void>("limits");
// Tcl_LimitHandlerProc. Tcl fails the script unless this sets the limit anew, even to the same value.
const limitProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => {
  try {
    reviewers.get(id)?.();
  } catch { /* The stack is full. The limit stays as it is. */ }
});

/** Lifts the limits that a new child has taken over from its parent, until a budget watches it. */
export function liftLimits(interp: RawInterp): void {
  for (const type of [COMMANDS, TIME]) tcl.Tcl_LimitTypeReset(interp.handle[0], type);
}

/** The limits of one sandbox. */
export class Budget implements CallObserver {
  readonly #limits: Settings["limits"];
  #meters: Meter[] = [];
  #depth = 0;
  #current: Allowance | undefined;
  /** The allowance of the suspended script that is being resumed. */
  #resumed: Allowance | undefined;
  /** Whether the current allowance is for a script that no call of ours started. */
  #unannounced = false;
  /** Ends such an allowance when the host's own `vwait` ran the script, as then no call of ours is about to end. */
  readonly #afterEvent = new Alarm(() => this.#endUnannounced());
  /** The number of checks between two reviews. */
  #stride = 1;

  constructor(limits: Settings["limits"]) {
    this.#limits = limits;
  }

  /** Whether there is a time limit. */
  get timed(): boolean {
    return this.#limits.time !== Infinity;
  }

  /** When a wait that starts now must end, by `performance.now`. */
  get deadline(): number {
    if (this.#current === undefined) return performance.now() + this.#limits.time;
    return this.#current.passed ? -Infinity : this.#current.deadline;
  }

  /** Holds an interpreter, which has run no script of the user's yet, to the limits. */
  watch(interp: RawInterp): void {
    if (!this.timed && this.#limits.commands === Infinity) return;
    const counter = interp.address + (counterOffset ??= findCounter(interp));
    const meter = { interp: interp.address, counter, charged: readInt(counter) };
    const id = reviewers.add(() => this.#review());
    for (const type of [COMMANDS, TIME]) {
      tcl.Tcl_LimitAddHandler(native(interp.address), type, native(limitProc.address), native(id), 0n);
    }
    this.#meters.push(meter);
    interp.observer = this;
    interp.onClose(() => {
      this.#charge();
      this.#meters = this.#meters.filter((other) => other !== meter);
      reviewers.delete(id);
      if (this.#meters.length === 0) this.#afterEvent.clear();
    });
    if (this.#current === undefined) this.#end();
    else if (this.#current.passed) this.#stop(this.#current.passed);
    else this.#extend(this.#current);
  }

  /** Gives an allowance to the script that is running, if Tcl started it by itself and it has none yet. */
  join(): void {
    if (this.#current !== undefined || this.#meters.length === 0) return;
    this.#begin(this.#fresh());
    this.#unannounced = true;
    this.#afterEvent.set(0);
    afterCall(() => this.#endUnannounced());
  }

  #isRunning(): boolean {
    return this.#meters.some(({ interp }) => tcl.Tcl_InterpActive(native(interp)));
  }

  #endUnannounced(): void {
    if (this.#unannounced && this.#isRunning()) return this.#afterEvent.set(1);
    this.#afterEvent.clear();
    if (this.#unannounced) this.#end();
  }

  /** A call starts. */
  enter(): void {
    if (this.#depth++ > 0) return;
    if (this.#unannounced && this.#isRunning()) return;
    this.#unannounced = false;
    this.#begin(this.#resumed ?? this.#fresh());
  }

  /** A call ends. */
  leave(): void {
    if (--this.#depth === 0 && !this.#unannounced) this.#end();
  }

  /** Gives a script one allowance for all its steps and waits. */
  watchTask(abort: (error: unknown) => void): TaskObserver {
    const allowance = this.#fresh();
    const expire = () => {
      allowance.deadline = -Infinity;
      abort(limitError("time"));
    };
    const timer = this.#limits.time <= LONGEST_MS ? setTimeout(expire, Math.ceil(this.#limits.time)) : undefined;
    return {
      step: (run) => {
        this.#resumed = allowance;
        try {
          return run();
        } finally {
          this.#resumed = undefined;
        }
      },
      end: () => clearTimeout(timer),
    };
  }

  /**
   * Throws, in a way that `catch` cannot stop, if the call under way has passed a limit. `steps` of work that we did
   * for the script count as that many commands.
   */
  check(steps = 0): void {
    const allowance = this.#current;
    if (allowance === undefined) return;
    if (steps > 0 && (allowance.commands -= steps) < 0) allowance.passed ??= "commands";
    if (performance.now() >= allowance.deadline) allowance.passed ??= "time";
    if (allowance.passed === undefined) return;
    this.#stop(allowance.passed);
    throw limitError(allowance.passed);
  }

  /** Adds to the allowance of the call under way, unless it has passed a limit. */
  allowMore(ms: number, commands: number): void {
    const allowance = this.#current;
    if (allowance === undefined || allowance.passed) return;
    allowance.deadline += ms;
    allowance.commands += commands;
  }

  /** Once a limit is passed, that is the error, whatever the interrupted command made of it. */
  revise(error: TclError): TclError {
    const passed = this.#current?.passed;
    if (passed === undefined) return error;
    return limitError(
      passed,
      error.errorInfo.startsWith(error.message) ? error.errorInfo.slice(error.message.length) : "",
    );
  }

  #fresh(): Allowance {
    return { deadline: performance.now() + this.#limits.time, commands: this.#limits.commands };
  }

  #begin(allowance: Allowance): void {
    this.#charge();
    this.#current = allowance;
    this.#extend(allowance);
  }

  #end(): void {
    this.#charge();
    this.#current = undefined;
    this.#unannounced = false;
    for (const { interp } of this.#meters) {
      tcl.Tcl_LimitTypeReset(native(interp), TIME);
      setCommandLimit(interp, 0, 1);
    }
  }

  /** Takes the commands that have run since the last time, or `least` if that is more, off the allowance. */
  #charge(least = 0): void {
    let used = 0;
    for (const meter of this.#meters) {
      const count = readInt(meter.counter);
      used += count - meter.charged;
      if (count > HIGHEST_COUNT) bytesAt(meter.counter, 4).set([1, 0, 0, 0]);
      meter.charged = readInt(meter.counter);
    }
    if (this.#current) this.#current.commands -= Math.max(used, least);
  }

  /** Lets Tcl go on until the allowance must next be reviewed. */
  #extend({ deadline, commands }: Allowance): void {
    this.#stride = Math.max(1, Math.floor(Math.min(commands / COMMANDS_PER_CHECK, LONGEST_STRIDE)));
    const left = this.timed ? Math.min(deadline - performance.now(), LONGEST_MS) : Infinity;
    for (const { interp } of this.#meters) {
      setCommandLimit(interp, 0, this.#stride);
      if (left !== Infinity) setTimeLimit(interp, left, interp !== this.#meters[0].interp);
    }
  }

  /** Tcl has reached one of the limits that it was given. */
  #review(): void {
    if (this.#current === undefined) return this.join();
    const allowance = this.#current;
    if (allowance.passed) return;
    this.#charge(this.#stride * LEAST_PER_CHECK);
    if (performance.now() >= allowance.deadline) allowance.passed = "time";
    else if (allowance.commands < 0) allowance.passed = "commands";
    if (allowance.passed) this.#stop(allowance.passed);
    else this.#extend(allowance);
  }

  /** Makes Tcl find the limit passed in every interpreter. From then on they run nothing, and `catch` does not work. */
  #stop(limit: Limit): void {
    for (const { interp } of this.#meters) {
      tcl.Tcl_LimitTypeReset(native(interp), limit === "time" ? COMMANDS : TIME);
      if (limit === "time") setTimeLimit(interp, 0, true);
      else setCommandLimit(interp, 0, 1);
      tcl.Tcl_LimitCheck(native(interp));
    }
  }
}
