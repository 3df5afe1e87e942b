/** The host's answers to a child: its functions and traces, its permissions and its environment. */

import type { AnyFunction } from "../async/js_commands.ts";
import { isThenable } from "../base/checks.ts";
import { ClosedError, messageOf, TclError } from "../base/errors.ts";
import { Flags } from "../base/flags.ts";
import type { TclType } from "../base/values.ts";
import { inspectThrown } from "../interp/error_bridge.ts";
import type { TraceHandler } from "../interp/variables.ts";
import { heldByThisProcess, thisProcess } from "../sandbox/host_process.ts";
import type { Granted } from "../sandbox/options.ts";
import { withScratchInterp } from "./launch.ts";
import { conforms } from "./protocol.ts";

type Entry =
  | { readonly kind: "call"; readonly fn: AnyFunction; readonly types: readonly TclType[] | undefined }
  | { readonly kind: "trace"; readonly handler: TraceHandler };

/** How many exceptions are kept, in case one comes back as the cause of an error. */
const REMEMBERED = 64;
const MAX_TEXT = 2 ** 20;
const TRACE_FLAGS = Flags.GLOBAL_ONLY | Flags.NAMESPACE_ONLY | Flags.TRACE_READS | Flags.TRACE_WRITES |
  Flags.TRACE_UNSETS | Flags.TRACE_ARRAY;
const RESOURCE_FIELDS: Record<string, string> = {
  read: "path",
  write: "path",
  net: "host",
  run: "command",
  env: "variable",
  sys: "kind",
};

/** Throws unless a message from the child is as it must be. */
export function expect(condition: boolean, what: string): asserts condition {
  if (!condition) throw new TypeError(`${what} is malformed`);
}

/** All of the host that one child can reach. Every argument that it sends is checked before it is used. */
export class HostFunctions {
  readonly #granted: Granted;
  readonly #settle: (id: number, answer: readonly unknown[]) => void;
  readonly #entries = new Map<unknown, Entry>();
  readonly #thrown = new Map<unknown, unknown>();
  #lastId = 0;

  /** `settle` is given the answer for a promise that a function returned. */
  constructor(granted: Granted, settle: (id: number, answer: readonly unknown[]) => void) {
    this.#granted = granted;
    this.#settle = settle;
  }

  /** Keeps a function or trace, and returns the number by which the child calls it. */
  add(entry: Entry): number {
    this.#entries.set(++this.#lastId, entry);
    return this.#lastId;
  }

  /** Forgets a function or trace. Returns whether it was known. */
  remove(id: unknown): boolean {
    return this.#entries.delete(id);
  }

  /** Forgets every function and trace. */
  clear(): void {
    this.#entries.clear();
  }

  /** The answer that tells the child of an exception. */
  failure(thrown: unknown): unknown[] {
    this.#thrown.set(++this.#lastId, thrown);
    if (this.#thrown.size > REMEMBERED) this.#thrown.delete(this.#thrown.keys().next().value);
    const { errorCode, errorInfo } = inspectThrown(thrown);
    return ["error", this.#lastId, messageOf(thrown).slice(0, MAX_TEXT), errorInfo, errorCode];
  }

  /** The error that the child describes. Its cause is a remembered exception, or is described in the same way. */
  errorFrom(description: unknown, depth = 0): Error {
    expect(Array.isArray(description) && depth < 2, "an error");
    const [name, message, errorInfo, errorCode, cause] = description;
    expect(typeof message === "string", "an error's message");
    if (name === "TypeError") return new TypeError(message);
    if (name === "RangeError") return new RangeError(message);
    if (name === "ClosedError") return new ClosedError(message);
    if (name !== "TclError") return new Error(message);
    expect(typeof errorInfo === "string" && conforms(errorCode, { list: "string" }), "an error's code");
    const options = Array.isArray(cause)
      ? { cause: this.errorFrom(cause, depth + 1) }
      : this.#thrown.has(cause) && { cause: this.#thrown.get(cause) };
    this.#thrown.delete(cause);
    return new TclError(message, { errorInfo, errorCode, ...options });
  }

  /** Answers a question. Throws only if it is malformed. */
  answer(question: unknown[]): readonly unknown[] {
    const [kind, subject] = question;
    if (kind === "held") return ["value", this.#held(subject, question[2])];
    if (kind === "env") return ["value", this.#shows(subject) ? Deno.env.get(subject) : undefined];
    if (kind === "envNames") {
      const names = withScratchInterp((interp) => thisProcess(interp).variableNames());
      return ["value", names.filter((name) => this.#shows(name))];
    }
    expect(kind === "call" || kind === "trace", "a message's kind");
    const entry = this.#entries.get(subject);
    // The sandbox may have been closed by a function that is still running.
    if (entry === undefined) return this.failure(new ClosedError("Cannot use the interpreter: it is closed"));
    expect(entry.kind === kind, "a call");
    const args = question.slice(2);
    return entry.kind === "call" ? this.#call(entry.fn, entry.types, args) : this.#trace(entry.handler, args);
  }

  #call(fn: AnyFunction, types: readonly TclType[] | undefined, args: unknown[]): readonly unknown[] {
    const fits = args.length === (types ?? args).length && args.every((arg, i) => conforms(arg, types?.[i] ?? "value"));
    expect(fits, "a function's argument");
    try {
      const result = fn(...args);
      if (!isThenable(result)) return ["value", result];
      const id = ++this.#lastId;
      Promise.resolve(result).then(
        (value) => this.#settle(id, ["value", value]),
        (thrown) => this.#settle(id, this.failure(thrown)),
      );
      return ["pending", id];
    } catch (thrown) {
      return this.failure(thrown);
    }
  }

  #trace(handler: TraceHandler, [name, index, flags]: unknown[]): readonly unknown[] {
    expect(typeof name === "string" && (index === null || typeof index === "string"), "a trace's variable");
    expect(typeof flags === "number" && (flags & TRACE_FLAGS) === flags, "a trace's flags");
    try {
      const result = handler(name, index, flags);
      if (!(result instanceof Promise)) return ["value", typeof result === "string" ? result : undefined];
      result.catch(() => {});
      // The child refuses it, in the words that any interpreter would.
      return ["pending", 0];
    } catch (thrown) {
      return this.failure(thrown);
    }
  }

  #held(name: unknown, resource: unknown): string {
    expect(typeof name === "string" && Object.hasOwn(RESOURCE_FIELDS, name), "a permission's name");
    expect(resource === undefined || typeof resource === "string", "a permission's resource");
    return heldByThisProcess({ name, [RESOURCE_FIELDS[name]]: resource } as Deno.PermissionDescriptor);
  }

  /** The child checks the same, but a child that has been taken over must learn no more. */
  #shows(name: unknown): name is string {
    expect(typeof name === "string", "a variable's name");
    const { env } = this.#granted;
    const listed = env === true ||
      env.some((entry) => entry === name || entry.at(-1) === "*" && name.startsWith(entry.slice(0, -1)));
    return listed && /^[^=\0]+$/.test(name) && heldByThisProcess({ name: "env", variable: name }) === "granted";
  }
}
