/** One native interpreter: its life, and evaluation in it. The public class `Tcl` is a checked face of this. */

import { enter, leave, nameCall, whenOutside } from "../loop/call_depth.ts";
import { closeCallbacks } from "../sys/c_callbacks.ts";
import { cancelWaits, destroyWindows, detachPrograms, noteForRestart } from "./teardown.ts";
import { ClosedError, TclError } from "../base/errors.ts";
import { Evaluator } from "./evaluator.ts";
import { Exceptions, Status } from "./error_bridge.ts";
import { BottomFrame, markAsFile } from "./frames.ts";
import { fromTcl, readSimple } from "../obj/from_tcl.ts";
import { c, size } from "../sys/load.ts";
import { startLoop } from "../loop/event_loop.ts";
import { type Address, address, joined, native } from "../sys/memory.ts";
import { byteLengthOf, charsOf, newString, type Obj } from "../obj/tcl_obj.ts";
import { flushAtExit, flushChannels } from "./flush_at_exit.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { ScriptCache } from "./script_cache.ts";
import { installHint } from "../sys/library_paths.ts";
import { watchedRun } from "../sys/watched_run.ts";
import { height, push, pushChars, unwind } from "../obj/ref_stack.ts";
import { startTcl } from "./startup.ts";
import { useThread } from "../loop/thread_exit.ts";
import { countElements, isSmallInteger, nextToTcl, startSending } from "../obj/to_tcl.ts";
import { type TclType, Vals } from "../base/values.ts";
import { MAX_WORD_LENGTH, WordCache } from "../obj/word_cache.ts";

/** How to read a result: as a named type, as whatever it is (`"value"`), or not at all (`"none"`). */
export type Reading = TclType | "value" | "none";

/** Told of each call into an interpreter, nested ones too. `leave` follows every `enter` that did not throw. */
export interface CallObserver {
  enter(): void;
  leave(): void;
  /** Told of a script that may be suspended, and so runs as several calls. `abort` ends its wait with an error. */
  watchTask?(abort: (error: unknown) => void): TaskObserver;
}

/** Follows one script that may be suspended. */
export interface TaskObserver {
  /** Runs the script up to its next wait, by calling `run`. */
  step<T>(run: () => T): T;
  /** The script has ended. */
  end(): void;
}

const resultCell = new BigUint64Array(new ArrayBuffer(8));
const resultHalves = new Int32Array(resultCell.buffer);

/** The interpreters of this thread that C has not freed yet. */
const living = new Set<RawInterp>();
let stopServing = (): void => {};

/** Starts what a thread needs while it has interpreters. Returns a function that ends it all. */
function serveThread(): () => void {
  const leaveThread = useThread(() => living.forEach((interp) => interp.close()));
  const stopLoop = startLoop();
  const stopFlushing = flushAtExit(living);
  return () => {
    stopLoop();
    stopFlushing();
    closeCallbacks();
    leaveThread();
  };
}

/** A native interpreter. Every method that reaches it can re-enter JavaScript, and throws once it is closed. */
export class RawInterp {
  /** The `Tcl_Interp *`. It holds between `enter` and `leave`, even if the interpreter is closed meanwhile. */
  readonly address: Address;
  /** The same address as the only element, which V8 passes on without making a bigint. */
  readonly handle: BigUint64Array;
  /** The errors that cross into and out of it. */
  readonly exceptions: Exceptions;
  /** Watches the calls into it. */
  observer: CallObserver | undefined = undefined;
  /** Why it cannot be used once it is closed, if there is more to say than that. */
  closedBecause: string | undefined = undefined;
  readonly #evaluator: Evaluator;
  readonly #bottomFrame: BottomFrame | undefined;
  readonly #words = new WordCache();
  readonly #scripts: ScriptCache;
  readonly #closeHooks = new Set<() => void>();
  #closed = false;

  private constructor(at: Address) {
    this.address = at;
    this.handle = BigUint64Array.of(native(at));
    this.#evaluator = new Evaluator(at);
    this.#bottomFrame = BottomFrame.lay(at);
    this.exceptions = new Exceptions(at);
    this.#scripts = new ScriptCache(at);
    if (living.add(this).size === 1) stopServing = serveThread();
  }

  /** A new interpreter with Tcl's own commands. With `init`, it also gets Tcl's script library. */
  static create(init = true): RawInterp {
    const { path } = startTcl();
    const interp = new RawInterp(address(c.Tcl_CreateInterp()));
    noteForRestart(interp.address, "open");
    try {
      if (init) interp.use(() => interp.check(c.Tcl_Init(native(interp.address))));
    } catch (cause) {
      interp.close();
      if (!(cause instanceof TclError)) throw cause;
      throw new Error(
        `Cannot start Tcl: ${path} was loaded, but its init.tcl was not. ${installHint(Deno.build.os)}, or set ` +
          `TCL_LIBRARY to the folder that holds init.tcl. Tcl says: ${cause.message.trim()}`,
        { cause },
      );
    }
    return interp;
  }

  /** Takes charge of a child that `interp create` made. It is closed with this one at the latest. */
  adoptChild(name: string): RawInterp {
    const at = this.use(() => address(c.Tcl_GetChild(native(this.address), native(pushChars(name)))));
    if (at === 0) throw new TclError(`could not find interpreter "${name}"`);
    const child = new RawInterp(at);
    child.onClose(this.onClose(() => child.close()));
    return child;
  }

  /** Ends a child that Tcl is freeing by itself, at a script's word. Only for a `Tcl_CallWhenDeleted` callback. */
  abandon(): void {
    if (this.#closed) return;
    this.#closed = true;
    for (const hook of this.#closeHooks) hook();
    this.#words.clear();
    this.#scripts.clear();
    living.delete(this);
  }

  /** Whether it is closed. */
  get closed(): boolean {
    return this.#closed;
  }

  /** Runs `hook`, which must not throw, just after the interpreter closes. Returns a function that cancels it. */
  onClose(hook: () => void): () => void {
    this.#closeHooks.add(hook);
    return () => void this.#closeHooks.delete(hook);
  }

  /** Closes it, also from inside its own callback: scripts stop at once, and the memory goes when they have unwound. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    c.Tcl_Preserve(native(this.address));
    c.Tcl_DeleteInterp(native(this.address));
    this.#end(false);
  }

  /**
   * Closes it to JavaScript, but lets the scripts under way run to their end or their next wait, as they do in `wish`
   * after `destroy .`. Their background errors are dropped, where a deleted interpreter would print them.
   */
  closeGently(): void {
    if (this.#closed) return;
    try {
      this.invoke("::interp", ["bgerror", "", "::list"], "none");
    } catch {
      return this.close();
    }
    this.#closed = true;
    c.Tcl_Preserve(native(this.address));
    this.#end(true);
  }

  #end(deleteLater: boolean): void {
    noteForRestart(this.address, "preserved");
    for (const hook of this.#closeHooks) hook();
    this.#closeHooks.clear();
    const stopCancelling = cancelWaits(this.address);
    whenOutside(() => {
      stopCancelling();
      if (deleteLater) c.Tcl_DeleteInterp(native(this.address));
      this.#free();
    });
  }

  #free(): void {
    enter();
    flushChannels(this.address);
    if (watchedRun) detachPrograms(this.address);
    destroyWindows(this.address);
    this.#words.clear();
    this.#scripts.clear();
    this.exceptions.clear();
    noteForRestart(this.address);
    c.Tcl_Release(native(this.address));
    living.delete(this);
    leave();
    if (living.size === 0) stopServing();
  }

  /** Starts a call. Returns what to give to `leave`, in a `finally`. */
  enter(): number {
    this.checkOpen();
    enter();
    if (this.observer !== undefined) {
      try {
        this.observer.enter();
      } catch (error) {
        leave();
        throw error;
      }
    }
    return height();
  }

  /** Ends a call, and releases what it pushed. */
  leave(base: number): void {
    try {
      unwind(base);
      this.observer?.leave();
    } finally {
      leave();
    }
  }

  /** Runs `work` as one call. */
  use<T>(work: () => T): T {
    const base = this.enter();
    try {
      return work();
    } finally {
      this.leave(base);
    }
  }

  /** Throws if it is closed. A getter can close it in the middle of a conversion. */
  checkOpen(): void {
    if (this.#closed) throw new ClosedError(`Cannot use the interpreter: ${this.closedBecause ?? "it is closed"}`);
  }

  /** Throws the interpreter's error unless `status` means success. */
  check(status: number, file?: string): void {
    if (status === Status.OK) return;
    const error = this.exceptions.take(status, file);
    if (error?.errorCode[1] === "CANCEL") this.checkOpen();
    if (error !== undefined) throw error;
  }

  /** Reads an object that something holds. */
  read(obj: Obj, as: Reading): unknown {
    return as === "value" ? fromTcl(obj) : as === "none" ? undefined : readAs(this.address, obj, as);
  }

  /** The result of the last command. It holds until the next. */
  result(): Obj {
    return address(c.Tcl_GetObjResult(native(this.address)));
  }

  /** Reads the object whose address has its low half at `cells[index]`. Something must hold it. */
  readCell(cells: Int32Array, index: number, as: Reading): unknown {
    return readSimple(cells, index, as) ?? this.read(joined(cells[index], cells[index + 1]), as);
  }

  #readResult(as: Reading): unknown {
    if (as === "none") return undefined;
    resultCell[0] = c.Tcl_GetObjResult(this.handle[0]);
    return this.readCell(resultHalves, 0, as);
  }

  #pushText(text: string): void {
    if (text.length <= MAX_WORD_LENGTH) this.#words.pushText(text);
    else push(nextToTcl(text));
  }

  #pushWords(words: readonly unknown[]): void {
    const count = words.length;
    countElements(count);
    for (let i = 0; i < count; i++) {
      const word = words[i];
      if (typeof word === "string") this.#pushText(word);
      else if (typeof word === "number" && isSmallInteger(word)) this.#words.pushInteger(word);
      else this.#pushOther(word);
    }
  }

  #pushOther(word: unknown): void {
    if (word instanceof Vals) this.#pushWords(word.values);
    else push(nextToTcl(word));
  }

  /** Runs a command, between `enter` and `leave`, and throws if it fails. `Vals` among the words are spread. */
  execute(name: string, words: readonly unknown[], flags: number): void {
    const first = height();
    nameCall(name);
    startSending();
    this.#pushText(name);
    this.#pushWords(words);
    this.checkOpen();
    const status = this.#bottomFrame ? this.#evaluator.words(first, flags) : this.#evaluator.list(first, flags);
    // An `update` during which the interpreter closed has nothing left to do.
    if (status !== Status.OK && !(this.#closed && /^(::)?update$/.test(name))) this.check(status);
  }

  /** Runs a command with each of `words` as one word, and reads its result. */
  invoke(name: string, words: readonly unknown[], as: Reading, flags = 0): unknown {
    const base = this.enter();
    try {
      this.execute(name, words, flags);
      return this.#readResult(as);
    } finally {
      this.leave(base);
    }
  }

  #parseAndRun(script: string, flags: number, isFile: boolean): number {
    const obj = push(newString(script));
    if (isFile) markAsFile(this.address);
    return c.Tcl_EvalEx(native(this.address), native(charsOf(obj)), size(byteLengthOf(obj)), flags);
  }

  /** Runs a script and reads its result. If it was read from a `file`, `info script` must name that. */
  evaluate(script: string, as: Reading, flags = 0, file?: string): unknown {
    const base = this.enter();
    nameCall(script);
    const lifted = this.#bottomFrame?.lift();
    try {
      const compiled = file === undefined ? this.#scripts.lookUp(script) : undefined;
      const status = compiled
        ? this.#evaluator.script(compiled.script, flags)
        : this.#parseAndRun(script, flags, file !== undefined);
      compiled?.finish();
      if (status !== Status.OK) this.check(status, file);
      return this.#readResult(as);
    } finally {
      if (lifted) this.#bottomFrame!.restore();
      this.leave(base);
    }
  }
}
