/**
 * Holds a sandbox to its limits, with Tcl's own resource limits.
 *
 * Each outermost call gets an allowance, which all the sandbox's interpreters draw on. Between calls their command
 * limit is set to trip at once, so a script that Tcl starts by itself, such as a channel transform, gets one too.
 */

import { afterCall } from "../activity.ts";
import { CallbackTable, SharedCallback } from "../callbacks.ts";
import { TclError } from "../errors.ts";
import type { CallObserver, Interp, TaskObserver } from "../interp.ts";
import { tcl9 } from "../library.ts";
import { type Address, bytesAt, native, readInt } from "../memory.ts";
import type { Settings } from "./options.ts";
import { tcl } from "./symbols.ts";

const COMMANDS = 1;
const TIME = 2;
/** Tcl looks at the clock on every so many of its checks. */
const TIME_GRANULARITY = 10;
/** The most commands between two looks at the allowance. Tcl 8.6 counts in 32 bits. */
const LONG_SLICE = 2 ** 28;
/** The same where several interpreters draw on it. */
const SHARED_SLICE = 256;
/** Tcl counts nothing in `while 1 {}`, so each tick in which no command ran is charged as this many. */
const IDLE_TICK_COMMANDS = 100_000;
const TICK_MS = 10;
const LONGEST_MS = 2 ** 31 - 1;

type Limit = keyof Settings["limits"];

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
function findCounter(interp: Interp): number {
  let offsets = Array.from({ length: 100 }, (_, i) => i * 4);
  for (let round = 0; round < 3; round++) {
    const count = interp.invoke("::tcl::info::cmdcount", [], "number");
    offsets = offsets.filter((offset) => readInt(interp.address + offset) === count);
  }
  if (offsets.length === 1) return offsets[0];
  throw new Error("Cannot make a sandbox with limits: this build of Tcl keeps its command count in an unknown place");
}

const tclTime = new BigInt64Array(2);

function setTimeLimit(interp: Address, epochMs: number): void {
  const [seconds, microseconds] = [Math.floor(epochMs / 1000), Math.floor(epochMs % 1000 * 1000)];
  if (Deno.build.os === "windows" && !tcl9) new Int32Array(tclTime.buffer).set([seconds, microseconds]);
  else [tclTime[0], tclTime[1]] = [BigInt(seconds), BigInt(microseconds)];
  tcl.Tcl_LimitSetTime(native(interp), tclTime);
  tcl.Tcl_LimitTypeSet(native(interp), TIME);
}

function setCommandLimit(interp: Address, count: number): void {
  tcl.Tcl_LimitSetCommands(native(interp), native(count));
  tcl.Tcl_LimitTypeSet(native(interp), COMMANDS);
}

/** One interpreter, and its command count when that was last charged. */
interface Meter {
  readonly interp: Address;
  readonly counter: Address;
  charged: number;
}

const reviewers = new CallbackTable<() => void>("limits");
// Tcl_LimitHandlerProc. Tcl fails the script unless this raises the limit.
const limitProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => {
  try {
    reviewers.get(id)?.();
  } catch { /* The stack is full. The limit stays as it is. */ }
});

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
  #nextTick = 0;
  #commandsAtTick = 0;
  #idleTicks = 0;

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
  watch(interp: Interp): void {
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
    });
    if (this.#current) this.#review();
    else this.#end();
  }

  /** A call starts. */
  enter(): void {
    if (this.#depth++ > 0) return;
    if (this.#unannounced && this.#meters.some(({ interp }) => tcl.Tcl_InterpActive(native(interp)))) return;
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

  /** Throws, in a way that `catch` cannot stop, if the call under way has passed a limit. */
  check(): void {
    const allowance = this.#current;
    if (allowance === undefined) return;
    if (performance.now() >= allowance.deadline) allowance.passed ??= "time";
    if (allowance.passed === undefined) return;
    this.#stop(allowance.passed);
    throw limitError(allowance.passed);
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
    const now = performance.now();
    this.#nextTick = now + TICK_MS;
    this.#commandsAtTick = NaN;
    for (const { interp } of this.#meters) {
      tcl.Tcl_LimitSetGranularity(native(interp), TIME, now < allowance.deadline ? TIME_GRANULARITY : 1);
    }
    this.#extend(allowance, now);
  }

  #end(): void {
    this.#charge();
    this.#current = undefined;
    this.#unannounced = false;
    for (const { interp, charged } of this.#meters) {
      tcl.Tcl_LimitTypeReset(native(interp), TIME);
      setCommandLimit(interp, charged);
    }
  }

  /** Takes the commands that have run since the last time off the allowance. */
  #charge(): void {
    for (const meter of this.#meters) {
      const count = readInt(meter.counter);
      if (this.#current) this.#current.commands -= count - meter.charged;
      if (count > 4 * LONG_SLICE) bytesAt(meter.counter, 4).set([1, 0, 0, 0]);
      meter.charged = readInt(meter.counter);
    }
  }

  /** Sets Tcl's limits to where the allowance must next be looked at. */
  #extend({ deadline, commands }: Allowance, now: number): void {
    const slice = Math.min(commands, this.#meters.length > 1 && commands < Infinity ? SHARED_SLICE : LONG_SLICE);
    const until = commands < Infinity ? Math.min(deadline, this.#nextTick) : deadline;
    const epochMs = Math.max(0, Date.now() + Math.min(until - now, LONGEST_MS));
    for (const { interp, charged } of this.#meters) {
      setCommandLimit(interp, Math.max(0, charged + slice));
      // The clock is read in whole milliseconds, and Tcl must not find the new limit already behind it.
      setTimeLimit(interp, until > now ? epochMs + 1 : 0);
    }
  }

  /** Tcl has reached one of the limits that it was given. */
  #review(): void {
    if (this.#current === undefined) {
      this.#begin(this.#fresh());
      this.#unannounced = true;
      return afterCall(() => this.#unannounced && this.#end());
    }
    const allowance = this.#current;
    if (allowance.passed) return;
    this.#charge();
    const now = performance.now();
    if (now >= this.#nextTick) this.#tick(allowance, now);
    allowance.passed = now >= allowance.deadline ? "time" : allowance.commands < 0 ? "commands" : undefined;
    if (allowance.passed) this.#stop(allowance.passed);
    else this.#extend(allowance, now);
  }

  /** One long command also makes a tick without any, but only a loop makes several in a row. */
  #tick(allowance: Allowance, now: number): void {
    this.#idleTicks = allowance.commands === this.#commandsAtTick ? this.#idleTicks + 1 : 0;
    if (this.#idleTicks > 1) allowance.commands -= IDLE_TICK_COMMANDS;
    this.#commandsAtTick = allowance.commands;
    this.#nextTick = now + TICK_MS;
  }

  /** Makes Tcl find the limit passed in every interpreter. From then on they run nothing, and `catch` does not work. */
  #stop(limit: Limit): void {
    for (const { interp } of this.#meters) {
      tcl.Tcl_LimitTypeReset(native(interp), limit === "time" ? COMMANDS : TIME);
      tcl.Tcl_LimitSetGranularity(native(interp), TIME, 1);
      if (limit === "time") setTimeLimit(interp, 0);
      else setCommandLimit(interp, 0);
      tcl.Tcl_LimitCheck(native(interp));
    }
  }
}
