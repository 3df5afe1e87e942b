import { defineHostCommands } from "./async/host_commands.ts";
import type { AnyFunction } from "./async/js_commands.ts";
import { checkFunction, checkOptions, checkString, describe, isPlainObject } from "./base/checks.ts";
import { Flags, onlyFlags } from "./base/flags.ts";
import { makeArgList, type TclArgument, type TclType, type TclValue, type ValueOf } from "./base/values.ts";
import { REVISION, VERSION } from "./base/version.ts";
import type { Engine } from "./engine/engine.ts";
import { LocalEngine } from "./engine/local_engine.ts";
import { RawInterp, type Reading } from "./interp/raw_interp.ts";
import type { ArrayIndex, TraceHandler } from "./interp/variables.ts";
import { IsolatedEngine } from "./isolate/isolated_engine.ts";
import { checkType } from "./obj/from_tcl_typed.ts";
import { checkSettings, type Settings, type TclOptions } from "./sandbox/options.ts";
import { createSandbox } from "./sandbox/sandbox.ts";
import { loadTcl } from "./sys/load.ts";

/** Options of {@linkcode Tcl.evalAsync} and {@linkcode Tcl.callAsync}. */
export interface AsyncOptions {
  /** The type of the result. */
  as?: TclType;
  /** Aborting rejects with the signal's reason. The script sees its wait fail, so its `finally` clauses run. */
  signal?: AbortSignal;
}

/** The last argument of {@linkcode Tcl.callt}: more words, or options that become `-name value`. */
export type Params = readonly TclArgument[] | Readonly<Record<string, TclArgument>>;

let engineOf: (tcl: Tcl) => Engine;

/** The native interpreter behind a `Tcl`, for the layers of this package. */
export function interpOf(tcl: Tcl): RawInterp {
  const engine = engineOf(tcl);
  if (engine instanceof LocalEngine) return engine.interp;
  throw new TypeError("Cannot reach the native interpreter: it is in another process");
}

function makeEngine(settings: Settings | undefined): Engine {
  if (settings?.isolate) return new IsolatedEngine(settings);
  if (settings !== undefined) {
    const sandbox = createSandbox(settings);
    return new LocalEngine(sandbox.interp, sandbox);
  }
  const interp = RawInterp.create();
  defineHostCommands(interp);
  return new LocalEngine(interp);
}

/**
 * A Tcl interpreter. Each is independent of the others, and belongs to the thread that made it.
 *
 * @example
 * ```ts
 * import { Tcl } from "@denotk/tcltk";
 *
 * using tcl = new Tcl();
 * tcl.eval("expr {6 * 7}"); // 42
 * tcl.call("string", "toupper", "any [text] at $all");
 * ```
 */
export class Tcl implements Disposable {
  readonly #engine: Engine;

  /** The version of Tcl, such as `"8.6.13"`. */
  readonly version: string;
  /** The version of this package's API. */
  readonly VERSION: number = VERSION;
  /** The revision of this package. */
  readonly REVISION: number = REVISION;

  static {
    engineOf = (tcl) => tcl.#engine;
  }

  /**
   * Makes an interpreter, and loads the Tcl library if this is the first. It needs neither Tk nor a display.
   *
   * Without `permissions` it is full Tcl: native code, which Deno's permissions do not restrain.
   */
  constructor(options: TclOptions = {}) {
    this.#engine = makeEngine(checkSettings(options));
    this.version = loadTcl().version;
  }

  /** Whether it is closed: by {@linkcode Tcl.close} or, with `isolate`, because its process had to end. */
  get closed(): boolean {
    return this.#engine.closed;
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
    return this.#engine.evaluate(script, as, hasFlags ? onlyFlags(first, Flags.EVAL_GLOBAL, "evaluate") : 0);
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
    if (typeof first === "string") return this.#engine.invoke(first, args, as, 0);
    const command = typeof first === "number" && args.length > 0 ? args.shift() : first;
    checkString(command, "call", "the command's name");
    return this.#engine.invoke(command, args, as, onlyFlags(first as number, Flags.EVAL_GLOBAL, "call"));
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
      return this.#engine.startTask(checkedWords(), as === undefined ? "value" : checkType(as), signal);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Runs a script file, which Tcl reads. It is UTF-8 unless a byte-order mark or `encoding` says otherwise. */
  evalFile(path: string | URL, options: { encoding?: string } = {}): TclValue {
    checkOptions(options, ["encoding"], "read the script");
    return this.#engine.evaluateFile(path, options.encoding) as TclValue;
  }

  /** Reads a variable, or an array element such as `"a(k)"`. Throws if it is not set. */
  getVar(name: string, flags = 0): TclValue {
    return this.#engine.getVariable(name, null, flags, "value") as TclValue;
  }

  /** Reads a variable as `type`. */
  getVarAs<const T extends TclType>(type: T, name: string, flags = 0): ValueOf<T> {
    return this.#engine.getVariable(name, null, flags, checkType(type)) as ValueOf<T>;
  }

  /** Sets a variable, and returns what it holds afterwards. */
  setVar(name: string, value: TclArgument, flags = 0): TclValue {
    return this.#engine.setVariable(name, null, value, flags) as TclValue;
  }

  /** Removes a variable or a whole array. Throws if it is not set. */
  unsetVar(name: string, flags = 0): void {
    this.#engine.unsetVariable(name, null, flags);
  }

  /** Reads an array element. With a `null` index it is {@linkcode Tcl.getVar}. */
  getArray(name: string, index: ArrayIndex, flags = 0): TclValue {
    return this.#engine.getVariable(name, index, flags, "value") as TclValue;
  }

  /** Reads an array element as `type`. */
  getArrayAs<const T extends TclType>(type: T, name: string, index: ArrayIndex, flags = 0): ValueOf<T> {
    return this.#engine.getVariable(name, index, flags, checkType(type)) as ValueOf<T>;
  }

  /** Sets an array element, and returns what it holds afterwards. With a `null` index it is {@linkcode Tcl.setVar}. */
  setArray(name: string, index: ArrayIndex, value: TclArgument, flags = 0): TclValue {
    return this.#engine.setVariable(name, index, value, flags) as TclValue;
  }

  /** Removes an array element. Throws if it is not set. */
  unsetArray(name: string, index: ArrayIndex, flags = 0): void {
    this.#engine.unsetVariable(name, index, flags);
  }

  /**
   * Calls `handler` on the accesses that `flags` name, to a variable or, with an `index`, to one element. The newest
   * trace runs first. It ends when it is disposed of or the variable is unset.
   */
  traceVar(name: string, index: ArrayIndex, flags: number, handler: TraceHandler): Disposable {
    return this.#engine.traceVariable(name, index, flags, handler);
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
    this.#engine.register(name, fn as AnyFunction, args?.map(checkType));
  }

  /** Removes a command that {@linkcode Tcl.register} made. Throws if there is none of that name. */
  unregister(name: string): void {
    checkString(name, "unregister the command", "its name");
    this.#engine.unregister(name);
  }

  /** Decodes bytes in an encoding, by default the system's. Throws if they are not valid in it. */
  toUtf8(bytes: Uint8Array, encoding?: string): string {
    return this.#engine.decodeBytes(bytes, encoding);
  }

  /** Encodes text, by default in the system's encoding. Throws on a character that the encoding lacks. */
  fromUtf8(text: string, encoding?: string): Uint8Array<ArrayBuffer> {
    return this.#engine.encodeText(text, encoding);
  }

  /** The names of the encodings. */
  getEncs(): string[] {
    return this.#engine.encodingNames();
  }

  /** Closes the interpreter and rejects what waits on it. It is safe inside a callback, and safe to repeat. */
  close(): void {
    this.#engine.close();
  }

  /** Closes the interpreter. */
  [Symbol.dispose](): void {
    this.close();
  }
}
