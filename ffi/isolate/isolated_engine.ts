/** A sandbox in a child process, behind the same methods as one in this process. */

import { type AnyFunction, isAsync } from "../async/js_commands.ts";
import { checkFunction } from "../base/checks.ts";
import { ClosedError, type TclError } from "../base/errors.ts";
import { checkElements } from "../base/limits.ts";
import { type TclType, Vals } from "../base/values.ts";
import type { Engine } from "../engine/engine.ts";
import { onEnding } from "../interp/flush_at_exit.ts";
import type { Reading } from "../interp/raw_interp.ts";
import { readScript, scriptPath } from "../interp/script_file.ts";
import type { ArrayIndex, TraceHandler } from "../interp/variables.ts";
import { hold } from "../loop/event_loop.ts";
import type { Settings } from "../sandbox/options.ts";
import { type ChildProcess, Conversation } from "./conversation.ts";
import { expect, HostFunctions } from "./host_functions.ts";
import { launchChild, setupFor, withScratchInterp } from "./launch.ts";
import { conforms, packReading } from "./protocol.ts";

type Outcome = { readonly value: unknown } | { readonly error: unknown };

interface Task {
  readonly as: Reading;
  readonly signal: AbortSignal | undefined;
  readonly settle: (outcome: Outcome) => void;
}

/** How often a child gets a turn where the host cannot be woken by it. */
const POLLING_MS = 16;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function withWords(message: unknown[], words: readonly unknown[]): unknown[] {
  checkElements(message.length - 8 + words.length);
  for (const word of words) {
    if (word instanceof Vals) withWords(message, word.values);
    else message.push(word);
  }
  return message;
}

/**
 * The child runs its timers, channel handlers and suspended scripts in turns, which the host gives it from the event
 * loop: after each call, at the time that the last turn named, and when the child says that a channel is ready.
 */
export class IsolatedEngine implements Engine {
  readonly #child: ChildProcess;
  readonly #conversation: Conversation;
  readonly #functions: HostFunctions;
  readonly #time: number;
  readonly #tasks = new Map<unknown, Task>();
  readonly #stopFlushing: () => void;
  #lastTask = 0;
  #closedBecause: string | undefined;
  /** Why the child was lost between calls, until the next call has thrown it. */
  #untold: TclError | undefined;
  /** Whether there has been a call since the last promise jobs. */
  #called = false;
  #immediate: ReturnType<typeof setImmediate> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Whether the child can wake the host. It is found out at the first turn. */
  #canBeWoken: boolean | undefined;

  constructor(settings: Settings, child: ChildProcess = launchChild(settings)) {
    this.#child = child;
    this.#time = settings.limits.time;
    this.#functions = new HostFunctions(settings.granted, (id, answer) => this.#settlePromise(id, answer));
    this.#conversation = new Conversation(child, settings.limits, {
      hear: (message) => this.#hear(message),
      failed: (error) => this.#functions.failure(error),
      lost: (error) => this.#shut(`its process has ended: ${error.message}`, error),
    });
    this.#stopFlushing = onEnding(() => this.#inBackground(() => this.#exchange(["flush"], "none")));
    try {
      const headroom = this.#exchange(["setUp", JSON.stringify(setupFor(settings))], "number", Infinity) as number;
      if (headroom !== Infinity) child.limitMemory?.(headroom);
    } catch (cause) {
      this.#shut("it could not be started");
      this.#conversation.end();
      throw new Error(`Cannot start an isolated sandbox: ${(cause as Error).message}`, { cause });
    }
  }

  get closed(): boolean {
    return this.#closedBecause !== undefined;
  }

  #outcomeOf([kind, content]: unknown[], as: Reading): Outcome {
    if (kind === "error") return { error: this.#functions.errorFrom(content) };
    expect(kind === "value" && conforms(content, as), "a result");
    return { value: content };
  }

  #exchange(message: readonly unknown[], as: Reading, ms?: number, atMost?: number): unknown {
    const outcome = this.#conversation.request(message, (answer) => this.#outcomeOf(answer, as), ms, atMost);
    if (this.closed && !this.#conversation.busy) this.#conversation.end();
    if ("error" in outcome) throw outcome.error;
    return outcome.value;
  }

  #checkOpen(): void {
    if (this.#closedBecause === undefined) return;
    const untold = this.#untold;
    this.#untold = undefined;
    throw untold ?? new ClosedError(`Cannot use the interpreter: ${this.#closedBecause}`);
  }

  /** Makes a call for the user. Any call may leave the child something to do. */
  #call(message: readonly unknown[], as: Reading): unknown {
    this.#checkOpen();
    // As a job, since under `deno test` the first use of a timer runs the jobs that are pending, here in mid-call.
    if (!this.#called) queueMicrotask(this.#afterCalls);
    this.#called = true;
    return this.#exchange(message, as);
  }

  readonly #afterCalls = (): void => {
    this.#called = false;
    if (!this.closed) this.#immediate ??= setImmediate(this.#giveTurn);
  };

  /** Makes a call that nobody waits for. If it costs the sandbox its life, somebody must still hear of that. */
  #inBackground(call: () => void): void {
    if (this.closed) return;
    const hadTasks = this.#tasks.size > 0;
    try {
      call();
    } catch (error) {
      if (hadTasks || !this.closed || error instanceof ClosedError) return;
      this.#untold = error as TclError;
      console.error(`An isolated Tcl sandbox was closed: ${this.#untold.message}`);
    }
  }

  readonly #giveTurn = (): void => {
    this.#cancelTurn();
    this.#inBackground(() => {
      // A handler and the `bgerror` that reports it each have the whole allowance.
      const delay = this.#exchange(["turn"], "number", this.#time, 2 * this.#time + POLLING_MS) as number;
      if (this.closed) return;
      this.#canBeWoken ??= this.#child.watch(this.#giveTurn);
      // An immediate keeps the process alive, which a script that never stops scheduling work must not do.
      if (delay === 0 && this.#tasks.size > 0) this.#immediate ??= setImmediate(this.#giveTurn);
      else if (delay !== Infinity || !this.#canBeWoken) {
        const longest = this.#canBeWoken ? LONGEST_TIMER_MS : POLLING_MS;
        this.#timer = setTimeout(this.#giveTurn, Math.min(Math.ceil(delay > 0 ? delay : 0), longest));
        // In an older Deno, a timer is a number.
        if (typeof this.#timer === "number") Deno.unrefTimer(this.#timer);
        else this.#timer.unref();
      }
    });
  };

  #cancelTurn(): void {
    if (this.#immediate !== undefined) clearImmediate(this.#immediate);
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#immediate = this.#timer = undefined;
  }

  #hear(message: unknown[]): readonly unknown[] | undefined {
    const [kind, id] = message;
    if (kind === "freed") this.#functions.remove(id);
    else if (kind === "settled") this.#finishTask(id, message.slice(2));
    else return this.#functions.answer(message);
  }

  #finishTask(id: unknown, answer: unknown[]): void {
    const task = this.#tasks.get(id);
    if (task === undefined) return;
    if (answer[0] !== "aborted") return task.settle(this.#outcomeOf(answer, task.as));
    expect(task.signal?.aborted === true, "the end of a script");
    task.settle({ error: task.signal.reason });
  }

  #settlePromise(id: number, answer: readonly unknown[]): void {
    this.#inBackground(() => {
      try {
        this.#call(["settle", id, ...answer], "none");
      } catch (error) {
        if (this.closed) throw error;
        // The value is none that Tcl can take.
        this.#call(["settle", id, ...this.#functions.failure(error)], "none");
      }
    });
  }

  evaluate(script: string, as: Reading, flags: number): unknown {
    return this.#call(["evaluate", script, packReading(as), flags], as);
  }

  invoke(command: string, words: readonly unknown[], as: Reading, flags: number): unknown {
    return this.#call(withWords(["invoke", command, packReading(as), flags], words), as);
  }

  startTask(words: readonly unknown[], as: Reading, signal: AbortSignal | undefined): Promise<unknown> {
    this.#checkOpen();
    signal?.throwIfAborted();
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    const id = ++this.#lastTask;
    const letGo = hold();
    const abort = () =>
      this.#inBackground(() => this.#call(["abort", id, ...this.#functions.failure(signal!.reason)], "none"));
    const settle = (outcome: Outcome) => {
      this.#tasks.delete(id);
      letGo();
      signal?.removeEventListener("abort", abort);
      if ("value" in outcome) return resolve(outcome.value);
      // The end of the sandbox must not end the host as well, as an unhandled rejection.
      if (this.closed) promise.catch(() => {});
      reject(outcome.error);
    };
    this.#tasks.set(id, { as, signal, settle });
    signal?.addEventListener("abort", abort, { once: true });
    try {
      this.#call(withWords(["start", id, packReading(as)], words), "none");
    } catch (error) {
      settle({ error });
    }
    return promise;
  }

  /** The host may run any file, so it is the host that reads it. */
  evaluateFile(file: string | URL, encoding: string | undefined): unknown {
    const path = scriptPath(file);
    this.#checkOpen();
    return this.#call(["source", path, withScratchInterp((interp) => readScript(interp, path, encoding))], "value");
  }

  getVariable(name: string, index: ArrayIndex, flags: number, as: Reading): unknown {
    return this.#call(["get", name, index, flags, packReading(as)], as);
  }

  setVariable(name: string, index: ArrayIndex, value: unknown, flags: number): unknown {
    return this.#call(["set", name, index, value, flags], "value");
  }

  unsetVariable(name: string, index: ArrayIndex, flags: number): void {
    this.#call(["unset", name, index, flags], "none");
  }

  /** Has the child take a function, which is forgotten again if that fails. */
  #handOver(id: number, message: readonly unknown[]): void {
    try {
      this.#call(message, "none");
    } catch (error) {
      this.#functions.remove(id);
      throw error;
    }
  }

  traceVariable(name: string, index: ArrayIndex, flags: number, handler: TraceHandler): Disposable {
    checkFunction(handler, "trace the variable");
    const id = this.#functions.add({ kind: "trace", handler });
    this.#handOver(id, ["trace", id, name, index, flags]);
    return { [Symbol.dispose]: () => void (this.#functions.remove(id) && this.#call(["untrace", id], "none")) };
  }

  register(name: string, fn: AnyFunction, types: readonly TclType[] | undefined): void {
    const id = this.#functions.add({ kind: "call", fn, types });
    this.#handOver(id, ["register", id, name, types?.map(packReading), isAsync(fn)]);
  }

  unregister(name: string): void {
    this.#call(["unregister", name], "none");
  }

  decodeBytes(bytes: Uint8Array, encoding: string | undefined): string {
    return this.#call(["decode", bytes, encoding], "string") as string;
  }

  encodeText(text: string, encoding: string | undefined): Uint8Array<ArrayBuffer> {
    return this.#call(["encode", text, encoding], "bytes") as Uint8Array<ArrayBuffer>;
  }

  encodingNames(): string[] {
    return this.#call(["encodings"], { list: "string" }) as string[];
  }

  /** Lets the child flush its channels and report the scripts that had finished. It is ended once it has unwound. */
  close(): void {
    this.#untold = undefined;
    if (this.closed) return;
    this.#closedBecause = "it is closed";
    this.#functions.clear();
    try {
      this.#exchange(["close"], "none");
    } catch { /* The child has gone, which is what was wanted. */ }
    this.#shut("it is closed");
  }

  #shut(because: string, error: Error = new ClosedError("Cannot finish the script: the interpreter was closed")): void {
    this.#closedBecause ??= because;
    this.#cancelTurn();
    this.#stopFlushing();
    this.#functions.clear();
    for (const task of this.#tasks.values()) task.settle({ error: task.signal?.aborted ? task.signal.reason : error });
  }
}
