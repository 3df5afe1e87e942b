/**
 * The files, pipes and sockets of a sandbox.
 *
 * Tcl's limits do not reach into a system call, and its event loop serves the whole thread. So each channel gets a copy
 * of its driver's table in which our functions come first. They end a blocking read, write or close at the deadline,
 * and note which events are wanted, so that the sandbox's own `vwait` can wait for just those.
 */

import { libc } from "../sys/libc.ts";
import { SharedCallback } from "../sys/c_callbacks.ts";
import { tcl9 } from "../sys/load.ts";
import { FD_SETSIZE } from "../sys/low_descriptors.ts";
import { type Address, address, native, readLong } from "../sys/memory.ts";
import { Alarm } from "./alarm.ts";
import type { Budget } from "./budget.ts";
import {
  ChannelField,
  failWith,
  functionAt,
  newChannelType,
  READABLE,
  unknownLayout,
  WRITABLE,
  writeLong,
} from "./driver.ts";
import { posixError } from "./errors.ts";
import { killProgram, processHasEnded } from "./processes.ts";
import { descriptorOf, type Interest, pause, waitForAny } from "./readiness.ts";
import { POSIX, tcl } from "./symbols.ts";
import { driverName, writeToPipe } from "./windows_channels.ts";

/** Where a `Tcl_Channel` points to its table. It is checked on each channel. */
const TYPE_OFFSET = 16;
/** A pipe that is ready takes this much without blocking. */
const PIPE_BUF = Deno.build.os === "linux" || !POSIX ? 4096 : 512;
const Errno = { IO: 5, AGAIN: 11, PIPE: 32 } as const;
/** How many files, pipes and sockets one sandbox may have open. */
const MOST_CHANNELS = 256;
/** How often a channel is looked at that Tcl's event loop cannot watch. */
const POLL_MS = 4;

const TRANSFER = { parameters: ["usize", "usize", "i32", "usize"], result: "i32" } as const;
const WATCH = { parameters: ["usize", "i32"], result: "void" } as const;
const BLOCK_MODE = { parameters: ["usize", "i32"], result: "i32" } as const;
/** `close2Proc`, and `closeProc`, which ignores the last argument. */
const CLOSE = { parameters: ["usize", "usize", "i32"], result: "i32" } as const;

function readDriver(type: Address) {
  return {
    type,
    copy: newChannelType(type),
    input: functionAt(type, ChannelField.INPUT, TRANSFER)!,
    output: functionAt(type, ChannelField.OUTPUT, TRANSFER)!,
    watch: functionAt(type, ChannelField.WATCH, WATCH)!,
    blockMode: functionAt(type, ChannelField.BLOCK_MODE, BLOCK_MODE),
    close: functionAt(type, ChannelField.CLOSE, CLOSE),
    close2: functionAt(type, ChannelField.CLOSE_2, CLOSE),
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
  /** Whether it is a pipe on Windows. */
  readonly isWindowsPipe: boolean;
  /** Has it looked at from time to time, if Tcl's event loop must not watch it. */
  readonly poll: (() => void) | undefined;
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

/** Reads or writes once, as a driver does. */
function transfer(entry: Guarded, direction: number, buffer: bigint, count: number, errorAt: bigint): number {
  const { channel, instance, driver, budget, blocking, isWindowsPipe } = entry;
  const interest = { channel, direction };
  const waits = blocking && (budget.timed || !POSIX);
  // One `read` of a device, or of a fast peer, would go on for ever without waiting once.
  const isReady = (ms: number) => !waits || waitForAny([interest], ms).length > 0;
  for (;;) {
    if ((waits || direction === READABLE) && !beforeDeadline(budget, isReady)) return failWith(errorAt, Errno.IO);
    if (direction === READABLE) {
      if (isWindowsPipe && !blocking && waitForAny([interest], 0).length === 0) return failWith(errorAt, Errno.AGAIN);
      return driver.input.call(instance, buffer, count, errorAt);
    }
    const most = waits ? Math.min(count, PIPE_BUF) : count;
    if (!isWindowsPipe) return driver.output.call(instance, buffer, most, errorAt);
    const written = writeToPipe(descriptorOf(interest), buffer, most);
    if (written < 0) return failWith(errorAt, Errno.PIPE);
    if (written > 0 || count === 0) return written;
    if (!blocking) return failWith(errorAt, Errno.AGAIN);
  }
}

function transferProc(direction: number) {
  return new SharedCallback(TRANSFER, (key, buffer, count, errorAt) => {
    try {
      return transfer(guarded.get(BigInt(key))!, direction, buffer, count, errorAt);
    } catch {
      return failWith(errorAt, Errno.IO);
    }
  });
}

/** Closing a pipeline waits for its programs. Those that outlast the deadline are killed. */
function endPipeline({ instance, driver, budget, pids = [] }: Guarded): void {
  driver.close2!.call(instance, 0n, READABLE | WRITABLE);
  const allEnded = () => {
    if (pids.every(processHasEnded)) return true;
    pause(1);
    return false;
  };
  if (!beforeDeadline(budget, allEnded)) pids.forEach(killProgram);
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
      return Errno.IO;
    }
  });
}

const HOOKS = [
  [ChannelField.INPUT, transferProc(READABLE)],
  [ChannelField.OUTPUT, transferProc(WRITABLE)],
  [ChannelField.CLOSE, closeProc("close")],
  [ChannelField.CLOSE_2, closeProc("close2")],
  [
    ChannelField.WATCH,
    new SharedCallback(WATCH, (key, mask) => {
      const entry = guarded.get(BigInt(key));
      if (entry === undefined) return;
      entry.watched = mask;
      if (entry.poll) entry.poll();
      else entry.driver.watch.call(entry.instance, mask);
    }),
  ],
  [
    ChannelField.BLOCK_MODE,
    new SharedCallback(BLOCK_MODE, (key, nonBlocking) => {
      const entry = guarded.get(BigInt(key));
      // A server never blocks: Tcl may have queued an event for a connection that we have taken since.
      if (entry === undefined || entry.accept) return 0;
      entry.blocking = nonBlocking === 0;
      return entry.driver.blockMode!.call(entry.instance, nonBlocking);
    }),
  ],
] as const;

/** Whether the process's next descriptor is one that Tcl 8.6 can watch. The few that are in reserve are the host's. */
function hasLowDescriptor(): boolean {
  if (!POSIX) return true;
  const descriptor = libc.open(new TextEncoder().encode("/dev/null\0"), 0, 0);
  if (descriptor >= 0) libc.close(descriptor);
  return descriptor < FD_SETSIZE;
}

/** Whether Tcl's event loop can be asked to watch a channel. */
function canBeWatched(channel: Address): boolean {
  if (!POSIX) return driverName(channel) !== "pipe";
  return tcl9 || [READABLE, WRITABLE].every((direction) => descriptorOf({ channel, direction }) < FD_SETSIZE);
}

function interestsOf(entry: Guarded): (Interest & { entry: Guarded })[] {
  return [READABLE, WRITABLE].filter((direction) => entry.accept ? direction === READABLE : entry.watched & direction)
    .map((direction) => ({ entry, channel: entry.channel, direction }));
}

/** Runs the handlers of a channel that was found ready. */
function serveChannel(entry: Guarded): void {
  const { channel, instance, driver, watched, accept, poll } = entry;
  // An earlier handler may have closed it, or taken what was waiting.
  const ready = guarded.get(instance) === entry ? waitForAny(interestsOf(entry), 0) : [];
  if (ready.length === 0) return;
  if (accept) return accept(ready[0]);
  if (poll === undefined) {
    // This makes Tcl's notifier forget the same event, if it has queued it.
    driver.watch.call(instance, 0);
    driver.watch.call(instance, watched);
  }
  tcl.Tcl_NotifyChannel(native(channel), ready.reduce((mask, { direction }) => mask | direction, 0));
}

/** The open channels of one sandbox. */
export class Channels {
  readonly #budget: Budget;
  readonly #poller = new Alarm(() => {
    const polled = this.#own().filter(({ poll, watched }) => poll && watched);
    const serve = this.#eventsOf(polled, 0, ++this.#turn).at(0);
    if (polled.length > 0) this.#poller.set(serve ? 0 : POLL_MS);
    serve?.();
  });
  #turn = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  #own(): Guarded[] {
    return [...guarded.values()].filter(({ budget }) => budget === this.#budget);
  }

  /**
   * Throws, with a message that starts with `action`, unless `count` more channels may be opened. Tcl watches a socket
   * without asking its driver, so one cannot have a descriptor that is too high for that.
   */
  checkRoom(action: string, count = 1, isSocket = false): void {
    const isFull = this.#own().length + count > MOST_CHANNELS || (isSocket && !tcl9 && !hasLowDescriptor());
    if (isFull) throw posixError(action, "EMFILE", "too many open files");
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
    const poll = canBeWatched(channel) ? undefined : () => this.#poller.set(0);
    const state = { budget: this.#budget, isWindowsPipe: !POSIX && poll !== undefined, blocking: true, watched: 0 };
    guarded.set(instance, { ...traits, ...state, channel, instance, driver, poll });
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

  /** Waits up to `ms` for events on these channels alone, if `wanted`. Returns a function to serve each. */
  waitForEvents(ms: number, wanted: boolean): (() => void)[] {
    return this.#eventsOf(wanted ? this.#own() : [], ms);
  }

  /** `turn` moves the first event to the end so many times, for a caller that serves only one. */
  #eventsOf(entries: Guarded[], ms: number, turn = 0): (() => void)[] {
    // Newest first, as Tcl has them.
    const ready = new Set(waitForAny(entries.reverse().flatMap(interestsOf), ms).map(({ entry }) => entry));
    const events = [...ready].map((entry) => () => serveChannel(entry));
    return events.concat(events.splice(0, turn % (events.length || 1)));
  }

  /** Hands back to Tcl the channels that outlive the sandbox, to finish a write in the background. */
  release(): void {
    this.#poller.clear();
    for (const { channel, instance, driver, watched, isWindowsPipe } of this.#own()) {
      writeLong(channel + TYPE_OFFSET, driver.type);
      guarded.delete(instance);
      if (isWindowsPipe) driver.watch.call(instance, watched);
    }
  }
}
