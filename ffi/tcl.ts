import { commandKind, defineCommand, deleteCommand } from "./interp/commands.ts";
import { decodeBytes, encodeText, encodingNames } from "./interp/encodings.ts";
import { TclError } from "./base/errors.ts";
import { Flags, onlyFlags } from "./base/flags.ts";
import { type AnyFunction, functionHandler } from "./async/js_commands.ts";
import { defineHostCommands } from "./async/host_commands.ts";
import { RawInterp, type Reading } from "./interp/raw_interp.ts";
import { loadTcl } from "./sys/load.ts";
import { checkType } from "./obj/from_tcl_typed.ts";
import { checkSettings, type TclOptions } from "./sandbox/options.ts";
import { createSandbox, type Sandbox } from "./sandbox/sandbox.ts";
import { evaluateFile } from "./interp/script_file.ts";
import { startTask } from "./async/scheduler.ts";
import { checkFunction, checkOptions, checkString, describe, isPlainObject } from "./base/checks.ts";
import { makeArgList, type TclArgument, type TclType, type TclValue, type ValueOf } from "./base/values.ts";
import {
  type ArrayIndex,
  getVariable,
  setVariable,
  type TraceHandler,
  traceVariable,
  unsetVariable,
} from "./interp/variables.ts";
import { REVISION, VERSION } from "./base/version.ts";

/** Options of {@linkcode Tcl.evalAsync} and {@linkcode Tcl.callAsync}. */
export interface AsyncOptions {
  /** The type of the result. */
  as?: TclType;
  /** Aborting rejects with the signal's reason. The script sees its wait fail, so its `finally` clauses run. */
  signal?: AbortSignal;
}

/** The last argument of {@linkcode Tcl.callt}: more words, or options that become `-name value`. */
export type Params = readonly TclArgument[] | Readonly<Record<string, TclArgument>>;

let interpOfTcl: (tcl: Tcl) => RawInterp;

/** The native interpreter behind a `Tcl`, for the layers of this package. */
export function interpOf(tcl: Tcl): RawInterp {
  return interpOfTcl(tcl);
}

/**
 * A Tcl interpreter. Each is independent of the others, and belongs to the thread that made it.
 *
 * ```ts
 * import { Tcl } from "@denotk/tcltk";
 *
 * using tcl = new Tcl();
 * tcl.eval("expr {6 * 7}"); // 42
 * tcl.call("string", "toupper", "any [text] at $all");
 * ```
 */
export class Tcl implements Disposable {
  readonly #interp: RawInterp;
  readonly #sandbox: Sandbox | undefined;

  /** The version of Tcl, such as `"8.6.13"`. */
  readonly version: string;
  /** The version of this package's API. */
  readonly VERSION: number = VERSION;
  /** The revision of this package. */
  readonly REVISION: number = REVISION;

  static {
    interpOfTcl = (tcl) => tcl.#interp;
  }

  /**
   * Makes an interpreter, and loads the Tcl library if this is the first. It needs neither Tk nor a display.
   *
   * Without `permissions` it is full Tcl: native code, which Deno's permissions do not restrain.
   */
  constructor(options: TclOptions = {}) {
    const settings = checkSettings(options);
    this.#sandbox = settings && createSandbox(settings);
    this.#interp = this.#sandbox?.interp ?? RawInterp.create();
    if (settings === undefined) defineHostCommands(this.#interp);
    this.version = loadTcl().version;
  }

  /** Runs a script and returns its result. Pass users' text through {@linkcode Tcl.call} instead. */
  eval(script: string): TclValue;
  /** Runs a script with `Flags.EVAL_GLOBAL`, or 0. */
  eval(flags: number, script: string): TclValue;
  eval(first: number | string, script?: string): unknown {
    return this.#eval("value", first, script);
  }

  /** Runs a script, and reads its result as `type`. */
  evalAs<const T extends TclType>(type: T, script: string): ValueOf<T>;
  /** Runs a script with `Flags.EVAL_GLOBAL`, or 0, and reads its result as `type`. */
  evalAs<const T extends TclType>(type: T, flags: number, script: string): ValueOf<T>;
  evalAs(type: TclType, first: number | string, script?: string): unknown {
    return this.#eval(checkType(type), first, script);
  }

  #eval(as: Reading, first: unknown, second: unknown): unknown {
    const hasFlags = typeof first === "number" && second !== undefined;
    const script = hasFlags ? second : first;
    checkString(script, "evaluate", "the script");
    if (!hasFlags && second !== undefined) {
      throw new TypeError("Cannot evaluate: the flags come before the script, and nothing after it");
    }
    return this.#interp.evaluate(script, as, hasFlags ? onlyFlags(first, Flags.EVAL_GLOBAL, "evaluate") : 0);
  }

  /** Runs one command. Each argument is exactly one word, whatever it holds; only `vals` gives several. */
  call(command: string, ...args: TclArgument[]): TclValue;
  /** Runs one command with `Flags.EVAL_GLOBAL`, or 0. */
  call(flags: number, command: string, ...args: TclArgument[]): TclValue;
  call(first: number | string, ...args: unknown[]): unknown {
    return this.#call("value", first, args);
  }

  /** Runs one command, and reads its result as `type`. */
  callAs<const T extends TclType>(type: T, command: string, ...args: TclArgument[]): ValueOf<T>;
  /** Runs one command with `Flags.EVAL_GLOBAL`, or 0, and reads its result as `type`. */
  callAs<const T extends TclType>(type: T, flags: number, command: string, ...args: TclArgument[]): ValueOf<T>;
  callAs(type: TclType, first: number | string, ...args: unknown[]): unknown {
    return this.#call(checkType(type), first, args);
  }

  /** Like {@linkcode Tcl.call}, but the elements of the last argument are words too. */
  callt(command: string, ...args: [...TclArgument[], Params]): TclValue;
  /** Like {@linkcode Tcl.call} with flags, but the elements of the last argument are words too. */
  callt(flags: number, command: string, ...args: [...TclArgument[], Params]): TclValue;
  callt(first: number | string, ...args: unknown[]): unknown {
    const last = args.pop();
    const params = isPlainObject(last) ? makeArgList([last]) : last;
    if (!Array.isArray(params)) {
      throw new TypeError(`Cannot call: the last argument of callt must be an array, not ${describe(last)}`);
    }
    return this.#call("value", first, args.concat(params));
  }

  #call(as: Reading, first: unknown, args: unknown[]): unknown {
    if (typeof first === "string") return this.#interp.invoke(first, args, as);
    const command = typeof first === "number" && args.length > 0 ? args.shift() : first;
    checkString(command, "call", "the command's name");
    return this.#interp.invoke(command, args, as, onlyFlags(first as number, Flags.EVAL_GLOBAL, "call"));
  }

  /** Runs a script, and reads its result as `options.as`. */
  evalAsync<const T extends TclType>(script: string, options: AsyncOptions & { as: T }): Promise<ValueOf<T>>;
  /**
   * Runs a script at global level, where `after ms`, `vwait`, `tkwait` and async functions suspend it instead of
   * stopping JavaScript. It runs at once, up to its first wait.
   */
  evalAsync(script: string, options?: Omit<AsyncOptions, "as">): Promise<TclValue>;
  evalAsync(script: string, options?: AsyncOptions): Promise<unknown> {
    return this.#start(options, () => {
      checkString(script, "evaluate", "the script");
      return ["::eval", script];
    });
  }

  /** Runs one command, and reads its result as `options.as`. */
  callAsync<const T extends TclType>(
    words: readonly [command: string, ...args: TclArgument[]],
    options: AsyncOptions & { as: T },
  ): Promise<ValueOf<T>>;
  /** Runs one command, given as its words, as {@linkcode Tcl.evalAsync} runs a script. */
  callAsync(words: readonly TclArgument[], options?: Omit<AsyncOptions, "as">): Promise<TclValue>;
  callAsync(words: readonly TclArgument[], options?: AsyncOptions): Promise<unknown> {
    return this.#start(options, () => {
      if (!Array.isArray(words)) throw new TypeError(`Cannot call: the words must be an array, not ${describe(words)}`);
      checkString(words[0], "call", "the command's name");
      return words;
    });
  }

  #start(options: AsyncOptions | undefined = {}, checkedWords: () => readonly unknown[]): Promise<unknown> {
    try {
      checkOptions(options, ["as", "signal"], "start the script");
      const { as, signal } = options;
      return startTask(this.#interp, checkedWords(), as === undefined ? "value" : checkType(as), signal);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Runs a script file, which Tcl reads. It is UTF-8 unless a byte-order mark or `encoding` says otherwise. */
  evalFile(path: string | URL, options: { encoding?: string } = {}): TclValue {
    checkOptions(options, ["encoding"], "read the script");
    return evaluateFile(this.#interp, path, options.encoding) as TclValue;
  }

  /** Reads a variable, or an array element such as `"a(k)"`. Throws if it is not set. */
  getVar(name: string, flags = 0): TclValue {
    return getVariable(this.#interp, name, null, flags, "value") as TclValue;
  }

  /** Reads a variable as `type`. */
  getVarAs<const T extends TclType>(type: T, name: string, flags = 0): ValueOf<T> {
    return getVariable(this.#interp, name, null, flags, checkType(type)) as ValueOf<T>;
  }

  /** Sets a variable, and returns what it holds afterwards. */
  setVar(name: string, value: TclArgument, flags = 0): TclValue {
    return setVariable(this.#interp, name, null, value, flags, "value") as TclValue;
  }

  /** Removes a variable or a whole array. Throws if it is not set. */
  unsetVar(name: string, flags = 0): void {
    unsetVariable(this.#interp, name, null, flags);
  }

  /** Reads an array element. With a `null` index it is {@linkcode Tcl.getVar}. */
  getArray(name: string, index: ArrayIndex, flags = 0): TclValue {
    return getVariable(this.#interp, name, index, flags, "value") as TclValue;
  }

  /** Reads an array element as `type`. */
  getArrayAs<const T extends TclType>(type: T, name: string, index: ArrayIndex, flags = 0): ValueOf<T> {
    return getVariable(this.#interp, name, index, flags, checkType(type)) as ValueOf<T>;
  }

  /** Sets an array element, and returns what it holds afterwards. With a `null` index it is {@linkcode Tcl.setVar}. */
  setArray(name: string, index: ArrayIndex, value: TclArgument, flags = 0): TclValue {
    return setVariable(this.#interp, name, index, value, flags, "value") as TclValue;
  }

  /** Removes an array element. Throws if it is not set. */
  unsetArray(name: string, index: ArrayIndex, flags = 0): void {
    unsetVariable(this.#interp, name, index, flags);
  }

  /**
   * Calls `handler` on the accesses that `flags` name, to a variable or, with an `index`, to one element. The newest
   * trace runs first. It ends when it is disposed of or the variable is unset.
   */
  traceVar(name: string, index: ArrayIndex, flags: number, handler: TraceHandler): Disposable {
    return traceVariable(this.#interp, name, index, flags, handler);
  }

  /** Makes a function a Tcl command that takes exactly the arguments that `options.args` names, as those types. */
  register<const A extends readonly TclType[]>(
    name: string,
    fn: (...args: { -readonly [K in keyof A]: ValueOf<A[K]> }) => unknown,
    options: { args: A },
  ): void;
  /** Makes a function a Tcl command. What it throws is a Tcl error. An async one needs {@linkcode Tcl.evalAsync}. */
  register(name: string, fn: (...args: TclValue[]) => unknown): void;
  register(name: string, fn: (...args: never) => unknown, options: { args?: readonly TclType[] } = {}): void {
    const action = "register the command";
    checkString(name, action, "its name");
    checkFunction(fn, action);
    checkOptions(options, ["args"], action);
    const { args } = options;
    if (args !== undefined && !Array.isArray(args)) {
      throw new TypeError(`Cannot ${action}: "args" must be an array of types`);
    }
    defineCommand(this.#interp, name, functionHandler(this.#interp, name, fn as AnyFunction, args?.map(checkType)));
  }

  /** Removes a command that {@linkcode Tcl.register} made. Throws if there is none of that name. */
  unregister(name: string): void {
    checkString(name, "unregister the command", "its name");
    if (commandKind(this.#interp, name) !== "javascript") {
      throw new TclError(`Cannot unregister "${name}": no function is registered under that name`, {
        errorCode: ["TCL", "LOOKUP", "COMMAND", name],
      });
    }
    deleteCommand(this.#interp, name);
  }

  /** Decodes bytes in an encoding, by default the system's. Throws if they are not valid in it. */
  toUtf8(bytes: Uint8Array, encoding?: string): string {
    return decodeBytes(this.#interp, bytes, encoding);
  }

  /** Encodes text, by default in the system's encoding. Throws on a character that the encoding lacks. */
  fromUtf8(text: string, encoding?: string): Uint8Array<ArrayBuffer> {
    return encodeText(this.#interp, text, encoding);
  }

  /** The names of the encodings. */
  getEncs(): string[] {
    return encodingNames(this.#interp);
  }

  /** Closes the interpreter and rejects what waits on it. It is safe inside a callback, and safe to repeat. */
  close(): void {
    (this.#sandbox ?? this.#interp).close();
  }

  /** Closes the interpreter. */
  [Symbol.dispose](): void {
    this.close();
  }
}
