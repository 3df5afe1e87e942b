/**
 * Scripts that wait without stopping JavaScript. Each runs as a Tcl coroutine.
 *
 * To wait, a script tells us what for (`request`), yields, and once resumed asks how it went (`reply`). `after`,
 * `vwait` and `tkwait` are wrapped to do so from the first such script on. Anywhere else, and where Tcl cannot yield,
 * the wrappers hand over to the real commands. They are neither aliases nor procedures, which a script would see listed.
 */

import {
  commandKind,
  Continuation,
  defineCommand,
  Delegation,
  deleteCommand,
  whileClosing,
  type Words,
} from "../interp/commands.ts";
import { ClosedError, TclError } from "../base/errors.ts";
import { Flags } from "../base/flags.ts";
import { Vals } from "../base/values.ts";
import type { RawInterp, Reading, TaskObserver } from "../interp/raw_interp.ts";
import { hold, interruptDrain } from "../loop/event_loop.ts";
import { push } from "../obj/ref_stack.ts";
import { forPromise, type Outcome, type Wait, waitOf } from "./waits.ts";

const SETUP = `
namespace eval ::denotk::blocking {}
proc ::denotk::suspend {args} {
    set task [info coroutine]
    if {$task eq "" || ![::denotk::request $task {*}$args]} {return 0}
    if {![catch yield]} {return 1}
    ::denotk::request $task
    return 0
}
proc ::denotk::illegalYield {args} {
    return -code error -errorcode {TCL COROUTINE ILLEGAL_YIELD} "yield can only be called in a coroutine"
}
proc ::denotk::blocking::wait {command args} {
    if {[::denotk::suspend $command {*}$args]} {tailcall ::denotk::reply}
    tailcall $command {*}$args
}`;

const AWAIT = new Continuation("if {[::denotk::suspend call]} ::denotk::reply else ::denotk::refuse");
const INJECTING_COMMANDS = ["::coroinject", "::tcl::unsupported::inject"];
const WAITING_COMMANDS = ["after", "vwait", "tkwait"];

interface Task {
  /** The coroutine's command. */
  readonly name: string;
  readonly as: Reading;
  readonly settle: (outcome: Outcome) => void;
  readonly observer: TaskObserver | undefined;
  /** What it asked for before it last yielded. */
  request?: Wait;
  /** Ends the wait under way. */
  wake?: (outcome: Outcome) => void;
  stopWaiting?: () => void;
  reply?: Outcome;
  /** Why it must end, once it has been aborted. */
  abort?: { readonly error: unknown };
  /** Whether the script has been given the abort as an error. */
  unwinding?: boolean;
}

function cannotSuspend(name: string): TclError {
  return new TclError(
    `Cannot call the async function "${name}" here: Tcl can suspend only a script that evalAsync or callAsync ` +
      "started, and not inside a plain eval, a trace, an event handler, another coroutine, lsort -command, time or " +
      "an alias from another interpreter",
    { errorCode: ["DENO", "ASYNC", "CANNOT_SUSPEND"] },
  );
}

/** Whether the arguments of `after`, which start at `first`, are only a time to wait for. */
function isDelay(words: Words, first: number): boolean {
  return words.length === first + 1 && /^\s*[-+]?\d/.test(words.at(first, "string"));
}

function spread(words: readonly unknown[]): unknown[] {
  return Array.from(words).flatMap((word) => word instanceof Vals ? spread(word.values) : [word]);
}

const schedulers = new WeakMap<RawInterp, Scheduler>();

/** The tasks of one interpreter. */
class Scheduler {
  readonly #interp: RawInterp;
  readonly #tasks = new Map<string, Task>();
  readonly #wrapped = new Set<string>();
  #lastId = 0;
  /** The task whose script is running. */
  #current: Task | undefined;
  /** The async function that a script is about to wait for. */
  #call: { name: string; start: () => unknown } | undefined;

  constructor(interp: RawInterp) {
    this.#interp = interp;
    interp.evaluate(SETUP, "none", Flags.EVAL_GLOBAL);
    defineCommand(interp, "::denotk::request", (words) => this.#request(words));
    defineCommand(interp, "::denotk::reply", () => this.#reply());
    defineCommand(interp, "::denotk::wake", (words) => this.#tasks.get(words.at(0, "string"))?.wake?.({ value: "" }));
    defineCommand(interp, "::denotk::refuse", () => {
      const name = this.#call?.name ?? "";
      this.#call = undefined;
      throw cannotSuspend(name);
    });
    interp.onClose(() => {
      const error = new ClosedError(
        `Cannot finish the script: ${interp.closedBecause ?? "the interpreter was closed"}`,
      );
      for (const task of this.#tasks.values()) this.#finish(task, { error });
    });
  }

  /** Tk may have been loaded since the last task. */
  #wrapWaitingCommands(): void {
    for (const name of WAITING_COMMANDS) {
      if (this.#wrapped.has(name) || commandKind(this.#interp, name) === undefined) continue;
      this.#wrapped.add(name);
      const real = new Delegation(`::denotk::blocking::${name}`);
      this.#interp.invoke("::rename", [`::${name}`, real.name], "none");
      const wrapper = (words: Words) =>
        this.#current !== undefined && words.canContinue && (name !== "after" || isDelay(words, 0))
          ? new Continuation(["::denotk::blocking::wait", name, ...words.from(0, "string")])
          : real;
      defineCommand(this.#interp, name, whileClosing(wrapper));
    }
  }

  #request(words: Words): boolean {
    const task = this.#current;
    if (task === undefined || task.name !== words.at(0, "string")) return false;
    task.request = words.length === 1 ? undefined : this.#waitFor(task, words);
    return task.request !== undefined;
  }

  #waitFor(task: Task, words: Words): Wait | undefined {
    const command = words.at(1, "string");
    if (command === "call") return this.#call && forPromise(this.#call.start);
    if (command !== "after") return waitOf(this.#interp, command, words.from(2, "string"));
    if (!isDelay(words, 2)) return undefined;
    const delay = words.at(2, "string");
    // Tcl's own timer, so that it keeps its place among the script's other timers.
    const after = (...words: unknown[]) => this.#interp.invoke("::denotk::blocking::after", words, "string");
    return () => {
      const timer = after(delay, ["::denotk::wake", task.name]);
      return () => void (this.#interp.closed || after("cancel", timer));
    };
  }

  #reply(): unknown {
    const reply = this.#current?.reply;
    if (reply === undefined) throw new TclError("the script was resumed by something other than what it waited for");
    this.#current!.reply = undefined;
    if ("error" in reply) throw reply.error;
    return reply.value;
  }

  #stopWaiting(task: Task): void {
    const { stopWaiting } = task;
    task.wake = task.stopWaiting = undefined;
    try {
      stopWaiting?.();
    } catch { /* A script broke the command that cancels the wait. Its late wake-up finds nothing to wake. */ }
  }

  #finish(task: Task, outcome: Outcome): void {
    if (!this.#tasks.delete(task.name)) return;
    this.#stopWaiting(task);
    task.settle(task.abort ?? outcome);
  }

  /** Makes a `yield` of the script's own fail when it is resumed, as it would outside a coroutine. Returns whether it can. */
  #failYield(task: Task): boolean {
    const inject = INJECTING_COMMANDS.find((name) => commandKind(this.#interp, name) === "other");
    if (inject !== undefined) this.#interp.invoke(inject, [task.name, "::denotk::illegalYield"], "none");
    return inject !== undefined;
  }

  /** Runs a task until it ends or yields. Returns how it ended, if it did. */
  #run(task: Task, command: string, words: readonly unknown[]): Outcome | undefined {
    const interp = this.#interp;
    const outer = this.#current;
    this.#current = task;
    task.request = undefined;
    try {
      return interp.use(() => {
        interp.execute(command, words, Flags.EVAL_GLOBAL);
        while (task.request === undefined && commandKind(interp, task.name) !== undefined && this.#failYield(task)) {
          interp.execute(task.name, [], Flags.EVAL_GLOBAL);
        }
        const result = push(interp.result());
        if (commandKind(interp, task.name) === undefined) return { value: interp.read(result, task.as) };
        if (task.request !== undefined && !task.unwinding) return undefined;
        // It yielded by itself, or caught its abort and waits again.
        deleteCommand(interp, task.name);
        return { error: new TclError("yield can only be called in a coroutine") };
      });
    } catch (error) {
      return { error };
    } finally {
      this.#current = outer;
      this.#call = undefined;
    }
  }

  #step(task: Task, command: string, words: readonly unknown[]): void {
    const run = () => this.#run(task, command, words);
    const outcome = task.observer ? task.observer.step(run) : run();
    if (outcome !== undefined) return this.#finish(task, outcome);
    const wake = task.wake = (outcome: Outcome) => {
      if (task.wake !== wake) return;
      task.wake = undefined;
      // Not from inside the trace or event that ended the wait, but before any other event.
      interruptDrain();
      queueMicrotask(() => this.#resume(task, outcome));
    };
    try {
      if (task.abort) wake(task.abort);
      else task.stopWaiting = task.request!(wake);
    } catch (error) {
      wake({ error });
    }
  }

  #resume(task: Task, outcome: Outcome): void {
    this.#stopWaiting(task);
    if (!this.#tasks.has(task.name)) return;
    task.unwinding = task.abort !== undefined;
    task.reply = task.abort ?? outcome;
    this.#step(task, task.name, []);
  }

  start(words: readonly unknown[], as: Reading, signal: AbortSignal | undefined): Promise<unknown> {
    this.#wrapWaitingCommands();
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    const letGo = hold();
    const abortWith = (error: unknown) => {
      task.abort ??= { error };
      task.wake?.(task.abort);
    };
    const abort = () => abortWith(signal!.reason);
    const task: Task = {
      name: `::denotk::task${++this.#lastId}`,
      as,
      observer: this.#interp.observer?.watchTask?.(abortWith),
      settle: (outcome) => {
        letGo();
        task.observer?.end();
        signal?.removeEventListener("abort", abort);
        if ("value" in outcome) return resolve(outcome.value);
        // Closing is no fault of a script that nobody awaits, and must not end the process as an unhandled rejection.
        if (this.#interp.closed) promise.catch(() => {});
        reject(outcome.error);
      },
    };
    signal?.addEventListener("abort", abort, { once: true });
    this.#tasks.set(task.name, task);
    // A coroutine starts with no command frame, and `eval` gives it one. It runs a list as the words of one command.
    const body = words[0] === "::eval" ? words : ["::eval", spread(words)];
    this.#step(task, "::coroutine", [task.name, ...body]);
    return promise;
  }

  suspendFor(name: string, start: () => unknown): Continuation {
    if (this.#current === undefined) throw cannotSuspend(name);
    this.#call = { name, start };
    return AWAIT;
  }
}

/** Starts a command as a task, at global level, and runs it until it first waits. */
export function startTask(
  interp: RawInterp,
  words: readonly unknown[],
  as: Reading,
  signal?: AbortSignal,
): Promise<unknown> {
  interp.checkOpen();
  signal?.throwIfAborted();
  let scheduler = schedulers.get(interp);
  if (scheduler === undefined) schedulers.set(interp, scheduler = new Scheduler(interp));
  return scheduler.start(words, as, signal);
}

/**
 * What a command's handler returns to suspend the calling script until the result of `start` settles. `start` is
 * called only once the script is suspended. Where it cannot be, the command fails and says why.
 */
export function suspendFor(interp: RawInterp, words: Words, name: string, start: () => unknown): Continuation {
  const scheduler = schedulers.get(interp);
  if (scheduler === undefined || !words.canContinue) throw cannotSuspend(name);
  return scheduler.suspendFor(name, start);
}
