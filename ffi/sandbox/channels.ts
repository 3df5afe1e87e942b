/**
 * The files, pipes and sockets of a sandbox.
 *
 * Tcl's limits do not reach into a system call, and its event loop serves the whole thread. So each channel gets a copy
 * of its driver's table in which our functions come first. They end a blocking read, write or close at the deadline,
 * and note which events are wanted, so that the sandbox's own `vwait` can wait for just those.
 */

import { libc } from "../sys/libc.ts";
import { SharedCallback } from "../sys/c_callbacks.ts";
import { Status } from "../interp/error_bridge.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { c } from "../sys/load.ts";
import { type Address, address, native, readLong } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import type { Budget } from "./budget.ts";
import { failWith, Field, functionAt, type Interest, newChannelType, READABLE } from "./driver.ts";
import { unknownLayout, waitForAny, WRITABLE, writeLong } from "./driver.ts";
import { tcl } from "./symbols.ts";

/** Where a `Tcl_Channel` points to its table. It is checked on each channel. */
const TYPE_OFFSET = 16;
const LINUX = Deno.build.os === "linux";
/** A pipe that is ready takes this much without blocking. */
const PIPE_BUF = LINUX ? 4096 : 512;
const EIO = 5;
const SIGKILL = 9;
const P_PID = 1;
/** WNOHANG, WEXITED and WNOWAIT: ask whether a child has ended, and leave it for Tcl to collect. */
const PEEK = 1 | 4 | (LINUX ? 0x1000000 : 0x20);

const TRANSFER = { parameters: ["usize", "usize", "i32", "usize"], result: "i32" } as const;
const WATCH = { parameters: ["usize", "i32"], result: "void" } as const;
const BLOCK_MODE = { parameters: ["usize", "i32"], result: "i32" } as const;
/** `close2Proc`, and `closeProc`, which ignores the last argument. */
const CLOSE = { parameters: ["usize", "usize", "i32"], result: "i32" } as const;

function readDriver(type: Address) {
  return {
    type,
    copy: newChannelType(type),
    input: functionAt(type, Field.INPUT, TRANSFER)!,
    output: functionAt(type, Field.OUTPUT, TRANSFER)!,
    watch: functionAt(type, Field.WATCH, WATCH)!,
    blockMode: functionAt(type, Field.BLOCK_MODE, BLOCK_MODE),
    close: functionAt(type, Field.CLOSE, CLOSE),
    close2: functionAt(type, Field.CLOSE_2, CLOSE),
  };
}

/** What is special about a channel. */
export interface Traits {
  /** The processes of a pipeline. */
  readonly pids?: readonly number[];
  /** Takes a connection that is waiting at a server socket. */
  readonly accept?: (server: Interest) => void;
}

interface Guarded extends Traits {
  readonly channel: Address;
  /** The driver's own record of the channel. */
  readonly instance: bigint;
  readonly driver: ReturnType<typeof readDriver>;
  readonly budget: Budget;
  blocking: boolean;
  /** The directions that Tcl wants events for. */
  watched: number;
}

const drivers = new Map<Address, Guarded["driver"]>();
const guarded = new Map<bigint, Guarded>();

/** Repeats `attempt`, which may wait as long as it is told, until it succeeds. Past the deadline it stops the script. */
function beforeDeadline(budget: Budget, attempt: (ms: number) => boolean): boolean {
  const { deadline } = budget;
  for (let left; (left = deadline - performance.now()) > 0;) {
    if (attempt(left)) return true;
  }
  try {
    budget.check();
  } catch { /* The script has been stopped. An exception cannot pass through a driver. */ }
  return false;
}

function transferProc(direction: number) {
  return new SharedCallback(TRANSFER, (key, buffer, count, errorAt) => {
    try {
      const { channel, instance, driver, budget, blocking } = guarded.get(BigInt(key))!;
      const waits = blocking && budget.timed;
      const isReady = (ms: number) => waitForAny([{ channel, direction }], ms).length > 0;
      if (waits && !beforeDeadline(budget, isReady)) return failWith(errorAt, EIO);
      if (direction === READABLE) return driver.input.call(instance, buffer, count, errorAt);
      return driver.output.call(instance, buffer, waits ? Math.min(count, PIPE_BUF) : count, errorAt);
    } catch {
      return failWith(errorAt, EIO);
    }
  });
}

function hasEnded(pid: number): boolean {
  const info = new Int32Array(32);
  return libc.waitid(P_PID, pid, info, PEEK) !== 0 || info[0] !== 0;
}

/** Closing a pipeline waits for its programs. Those that outlast the deadline are killed. */
function endPipeline({ instance, driver, budget, pids = [] }: Guarded): void {
  driver.close2!.call(instance, 0n, READABLE | WRITABLE);
  const allEnded = () => {
    if (pids.every(hasEnded)) return true;
    tcl.Tcl_Sleep(1);
    return false;
  };
  if (beforeDeadline(budget, allEnded)) return;
  for (const pid of pids) {
    if (!hasEnded(pid)) libc.kill(pid, SIGKILL);
  }
}

function closeProc(which: "close" | "close2") {
  return new SharedCallback(CLOSE, (key, interp, half) => {
    try {
      const entry = guarded.get(BigInt(key))!;
      if (which === "close" || half === 0) {
        guarded.delete(entry.instance);
        if (entry.pids && entry.blocking && entry.budget.timed) endPipeline(entry);
      }
      return entry.driver[which]!.call(entry.instance, interp, half);
    } catch {
      return EIO;
    }
  });
}

const HOOKS = [
  [Field.INPUT, transferProc(READABLE)],
  [Field.OUTPUT, transferProc(WRITABLE)],
  [Field.CLOSE, closeProc("close")],
  [Field.CLOSE_2, closeProc("close2")],
  [
    Field.WATCH,
    new SharedCallback(WATCH, (key, mask) => {
      const entry = guarded.get(BigInt(key));
      if (entry === undefined) return;
      entry.watched = mask;
      entry.driver.watch.call(entry.instance, mask);
    }),
  ],
  [
    Field.BLOCK_MODE,
    new SharedCallback(BLOCK_MODE, (key, nonBlocking) => {
      const entry = guarded.get(BigInt(key));
      // A server never blocks: Tcl may have queued an event for a connection that we have taken since.
      if (entry === undefined || entry.accept) return 0;
      entry.blocking = nonBlocking === 0;
      return entry.driver.blockMode!.call(entry.instance, nonBlocking);
    }),
  ],
] as const;

/** The channel of a name in an interpreter. Throws if there is none. */
export function channelOf(interp: RawInterp, name: string): Address {
  return interp.use(() => {
    const channel = address(c.Tcl_GetChannel(native(interp.address), native(pushChars(name)), null));
    if (channel === 0) interp.check(Status.ERROR);
    return channel;
  });
}

/** The names of an interpreter's channels. */
export function channelNames(interp: RawInterp): string[] {
  return interp.use(() => {
    c.Tcl_GetChannelNames(native(interp.address));
    return interp.read(interp.result(), { list: "string" }) as string[];
  });
}

/** The open channels of one sandbox. */
export class Channels {
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  #own(): Guarded[] {
    return [...guarded.values()].filter(({ budget }) => budget === this.#budget);
  }

  /** Takes charge of a channel that has just been opened. */
  guard(channel: Address, traits: Traits = {}): void {
    const type = address(tcl.Tcl_GetChannelType(native(channel)));
    if (readLong(channel + TYPE_OFFSET) !== type) throw unknownLayout();
    const driver = drivers.get(type) ?? readDriver(type);
    drivers.set(type, driver);
    // Each time, as the callbacks are made anew after the thread's last interpreter has closed.
    for (const [field, hook] of HOOKS) {
      if (readLong(type + field) > 1) writeLong(driver.copy + field, hook.address);
    }
    const instance = tcl.Tcl_GetChannelInstanceData(native(channel));
    if (traits.accept) driver.blockMode!.call(instance, 1);
    guarded.set(instance, { ...traits, channel, instance, driver, budget: this.#budget, blocking: true, watched: 0 });
    writeLong(channel + TYPE_OFFSET, driver.copy);
  }

  /** Whether any of them can have an event. */
  get watching(): boolean {
    return this.#own().some(({ accept, watched }) => accept !== undefined || watched !== 0);
  }

  /** The processes behind a channel. */
  pidsOf(channel: Address): readonly number[] {
    return guarded.get(tcl.Tcl_GetChannelInstanceData(native(channel)))?.pids ?? [];
  }

  /** Waits up to `ms` for an event on these channels alone, and runs the handlers of those that have one. */
  serve(ms: number): void {
    const interests = this.#own().flatMap((entry) =>
      [READABLE, WRITABLE].filter((direction) => entry.accept ? direction === READABLE : entry.watched & direction)
        .map((direction) => ({ entry, channel: entry.channel, direction }))
    );
    for (const ready of waitForAny(interests, ms)) {
      const { entry } = ready;
      // An earlier handler may have closed it, or taken what was waiting.
      if (guarded.get(entry.instance) !== entry || waitForAny([ready], 0).length === 0) continue;
      this.#budget.check();
      if (entry.accept) entry.accept(ready);
      else this.#notify(entry, ready.direction);
    }
  }

  #notify({ channel, instance, driver, watched }: Guarded, direction: number): void {
    // This makes Tcl's notifier forget the same event, if it has queued it.
    driver.watch.call(instance, 0);
    driver.watch.call(instance, watched);
    tcl.Tcl_NotifyChannel(native(channel), direction);
  }

  /** Hands back to Tcl the channels that outlive the sandbox, to finish a write in the background. */
  release(): void {
    for (const { channel, instance, driver } of this.#own()) {
      writeLong(channel + TYPE_OFFSET, driver.type);
      guarded.delete(instance);
    }
  }
}
