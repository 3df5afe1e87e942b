/** The host's end of the exchange with one child. It ends the child as soon as that is late, dead or talks nonsense. */

import { ClosedError, messageOf, TclError } from "../base/errors.ts";
import { MAX_CALL_DEPTH } from "../base/limits.ts";
import type { Settings } from "../sandbox/options.ts";
import { type ByteStream, checkStackRoom, MessageStream } from "./protocol.ts";
import { encodeMessage, MAX_MESSAGE, type MessageTaker } from "./wire.ts";

/** A child process, as the host sees it. */
export interface ChildProcess {
  /** Each waits up to `ms`, and returns how many bytes it moved: 0 if the time ran out, -1 if the child has gone. */
  write(bytes: Uint8Array<ArrayBuffer>, length: number, ms: number): number;
  read(buffer: Uint8Array<ArrayBuffer>, length: number, ms: number): number;
  /** The milliseconds of processor time that it has used. */
  cpuTime(): number;
  /** Lets it add this many bytes to the memory that it has now. Absent where the child does that to itself. */
  limitMemory?(bytes: number): void;
  /** Calls `onReadable` from the event loop whenever it has sent something or has gone. False if that cannot be done. */
  watch(onReadable: () => void): boolean;
  /** Kills it, waits until it has gone, and frees all. Returns what it said on standard error, and how it ended. */
  end(): string;
}

/**
 * Past its deadline, a child gets a while to stop by itself. That is measured in processor time, so that a busy machine
 * costs no sandbox its life, and by the clock, for a child that is stuck in a system call.
 */
const Grace = { CPU_MS: 200, WAIT_MS: 1500, MESSAGES: 100, BYTES_PER_MS: 10_000 } as const;
const SLICE_MS = 10;
const ALLOCATION_FAILURE = /out of memory|(unable to|could not|failed to) (re)?alloc|allocation.* failed|max size for/i;

class Late extends Error {}
class Gone extends Error {}

interface Overtime {
  readonly since: number;
  readonly cpuTime: number;
  /** How long the host has waited. The time that its own functions take is not the child's fault. */
  waited: number;
  messages: number;
}

/** The child's stream, which throws once the child has gone or is too late. */
class TimedStream implements ByteStream {
  readonly #child: ChildProcess;
  #deadline = Infinity;
  #overtime: Overtime | undefined;
  /** Large values take time to convert, which is no more the script's doing. */
  #moved = 0;

  constructor(child: ChildProcess) {
    this.#child = child;
  }

  /** Starts afresh, with a deadline by `performance.now`. */
  restart(deadline: number): void {
    this.#deadline = deadline;
    this.#overtime = undefined;
    this.#moved = 0;
  }

  /** Changes the deadline. What the child has used of its grace still counts, unless it is in time again. */
  move(deadline: number): void {
    this.#deadline = deadline;
    if (deadline > performance.now()) this.#overtime = undefined;
  }

  countMessage(): void {
    if (this.#overtime) this.#overtime.messages++;
  }

  write(bytes: Uint8Array<ArrayBuffer>, length: number): number {
    return this.#transfer("write", bytes, length);
  }

  read(buffer: Uint8Array<ArrayBuffer>, length: number): number {
    return this.#transfer("read", buffer, length);
  }

  #transfer(method: "read" | "write", bytes: Uint8Array<ArrayBuffer>, length: number): number {
    for (;;) {
      const left = this.#deadline === Infinity ? Infinity : this.#deadline - performance.now();
      const count = left > 0 ? this.#child[method](bytes, length, left) : this.#transferLate(method, bytes, length);
      if (count < 0) throw new Gone();
      this.#moved += count;
      if (count > 0) return count;
    }
  }

  #transferLate(method: "read" | "write", bytes: Uint8Array<ArrayBuffer>, length: number): number {
    const [now, cpuTime] = [performance.now(), this.#child.cpuTime()];
    const overtime = this.#overtime ??= { since: now, cpuTime, waited: 0, messages: 0 };
    const extra = Math.min(this.#moved, MAX_MESSAGE / 16) / Grace.BYTES_PER_MS;
    const keepsTalking = overtime.messages > Grace.MESSAGES && now - overtime.since > Grace.WAIT_MS;
    if (cpuTime - overtime.cpuTime > Grace.CPU_MS + extra || overtime.waited > Grace.WAIT_MS + extra || keepsTalking) {
      throw new Late();
    }
    const count = this.#child[method](bytes, length, SLICE_MS);
    overtime.waited += performance.now() - now;
    return count;
  }
}

/** What a conversation needs from its owner. */
export interface Listener {
  /** Takes a question or notice. Returns the answer to a question. Throws only if the message is malformed. */
  hear(message: unknown[]): readonly unknown[] | undefined;
  /** The answer to give instead of one that could not be encoded. */
  failed(error: unknown): readonly unknown[];
  /** The child had to be ended. */
  lost(error: TclError): void;
}

/** A line of what a child said as it died, fit to be shown. */
function summaryOf(lastWords: string): string {
  const lines = lastWords.replace(/[^\n -~]/g, "").split("\n").filter((line) => /[a-z]/i.test(line));
  return [...new Set([lines[0], lines.at(-1)])].join("; ").replace(/^#\s*/, "").slice(0, 400);
}

/** Requests to one child. */
export class Conversation {
  readonly #child: ChildProcess;
  readonly #limits: Settings["limits"];
  readonly #listener: Listener;
  readonly #timed: TimedStream;
  readonly #messages: MessageStream;
  /** How many requests are waiting for their answers. */
  #depth = 0;
  /** No allowance that the child announces lasts beyond this. */
  #latestDeadline = 0;
  #ended = false;
  #failure: TclError | undefined;

  constructor(child: ChildProcess, limits: Settings["limits"], listener: Listener) {
    this.#child = child;
    this.#limits = limits;
    this.#listener = listener;
    this.#timed = new TimedStream(child);
    // A child cannot have built a message that is much larger than its memory.
    this.#messages = new MessageStream(this.#timed, Math.min(MAX_MESSAGE, limits.memory + 2 ** 27));
  }

  /** Whether a request is under way. */
  get busy(): boolean {
    return this.#depth > 0;
  }

  /**
   * Sends a request, answers the child's questions, and returns what `accept` makes of the answer. That must throw only
   * if the answer is malformed. The outermost request has `ms` for all of it, and `atMost` if the child asks for more.
   */
  request<T>(message: readonly unknown[], accept: (answer: unknown[]) => T, ms = this.#limits.time, atMost = ms): T {
    const outer = this.#depth;
    if (outer > 0) checkStackRoom();
    try {
      encodeMessage(message, (bytes, length) => {
        // A getter may have used the sandbox meanwhile.
        if (this.#ended) throw new Gone();
        if (this.#depth++ === 0) this.#startClock(ms, atMost);
        this.#messages.sendEncoded(bytes, length);
      });
    } catch (error) {
      throw this.#depth === outer && !this.#ended ? error : this.#fail(error);
    }
    try {
      const result = accept(this.#awaitAnswer(outer + 1));
      this.#depth = outer;
      return result;
    } catch (error) {
      throw this.#fail(error);
    }
  }

  #startClock(ms: number, atMost: number): void {
    const now = ms === Infinity ? 0 : performance.now();
    this.#timed.restart(now + ms);
    this.#latestDeadline = now + atMost;
  }

  #awaitAnswer(depth: number): unknown[] {
    if (depth > 2 * MAX_CALL_DEPTH) throw new RangeError("its calls are nested deeper than Tcl allows");
    for (;;) {
      const message = this.#messages.receive();
      const kind = message[0];
      this.#timed.countMessage();
      if (kind === "value" || kind === "error") return message;
      if (kind === "allowance") this.#allow(message[1]);
      else if (kind !== "wake") this.#answer(this.#listener.hear(message), depth);
    }
  }

  #allow(ms: unknown): void {
    if (typeof ms !== "number" || !Number.isFinite(ms)) throw new TypeError("an allowance is not a number");
    this.#timed.move(Math.min(performance.now() + ms, this.#latestDeadline));
  }

  #answer(answer: readonly unknown[] | undefined, depth: number): void {
    if (answer === undefined) return;
    let encoded = false;
    const send: MessageTaker = (bytes, length) => {
      encoded = true;
      if (this.#ended) throw new Gone();
      // A nested request that found the stack full has left the two sides out of step.
      if (this.#depth !== depth) throw new RangeError("the host's stack was full in the middle of a call");
      this.#messages.sendEncoded(bytes, length);
    };
    try {
      encodeMessage(answer, send);
    } catch (error) {
      if (encoded) throw error;
      encodeMessage(this.#listener.failed(error), send);
    }
  }

  #fail(cause: unknown): Error {
    if (this.#ended) return this.#failure ?? new ClosedError("Cannot use the interpreter: it is closed");
    this.#failure = this.#explain(cause, this.#child.end());
    this.#ended = true;
    this.#listener.lost(this.#failure);
    return this.#failure;
  }

  #explain(cause: unknown, lastWords: string): TclError {
    if (cause instanceof Late) return new TclError("time limit exceeded", { errorCode: ["TCL", "LIMIT", "TIME"] });
    const died = cause instanceof Gone;
    if (died && this.#limits.memory !== Infinity && ALLOCATION_FAILURE.test(lastWords)) {
      return new TclError("memory limit exceeded", { errorCode: ["TCL", "LIMIT", "MEMORY"] });
    }
    const reason = died ? `crashed (${summaryOf(lastWords)})` : `was ended over a bad message (${messageOf(cause)})`;
    return new TclError(`the sandbox's process ${reason}`, { errorCode: ["DENO", "CRASHED"] });
  }

  /** Ends the child, unless it has been ended. */
  end(): void {
    if (!this.#ended) this.#child.end();
    this.#ended = true;
  }
}
