/** Carries errors across the boundary in both directions, and remembers which exception a Tcl error began as. */

import { messageOf, TclError } from "../base/errors.ts";
import { c } from "../sys/load.ts";
import { type Address, address, native } from "../sys/memory.ts";
import { entriesOf, newString, type Obj, textOf } from "../obj/tcl_obj.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { height, push, unwind } from "../obj/ref_stack.ts";
import { toTcl } from "../obj/to_tcl.ts";

/** The codes that a Tcl command can end with. */
export const Status = { OK: 0, ERROR: 1, RETURN: 2, BREAK: 3, CONTINUE: 4 } as const;

interface Raised {
  readonly thrown: unknown;
  readonly message: string;
  /** Absent for a trace, where Tcl writes the code and the start of the message itself. */
  readonly errorCode?: readonly string[];
}

/** A `finally` clause may raise and catch other errors while one is on its way out. */
const REMEMBERED = 8;
const MAX_MESSAGE = 2 ** 20;

function matches({ message, errorCode }: Raised, seen: string, seenCode: readonly string[]): boolean {
  if (errorCode === undefined) return seenCode[0] === "TCL" && seen.endsWith(`: ${message}`);
  return seen === message && seenCode.length === errorCode.length && seenCode.every((part, i) => part === errorCode[i]);
}

/** What Tcl is told of an exception. Reading it may run any code, and fail. */
export function inspectThrown(thrown: unknown): { errorCode: string[]; errorInfo: string } {
  try {
    if (thrown instanceof TclError) {
      return { errorCode: thrown.errorCode.map(String), errorInfo: String(thrown.errorInfo).slice(0, MAX_MESSAGE) };
    }
    if (thrown instanceof Error) return { errorCode: ["DENO", "EXCEPTION", String(thrown.name)], errorInfo: "" };
  } catch { /* It is reported like any other thrown value. */ }
  return { errorCode: ["DENO", "EXCEPTION"], errorInfo: "" };
}

/** The errors of one interpreter. */
export class Exceptions {
  readonly #interp: Address;
  #raised: Raised[] = [];
  /** Set by a command that failed with no room on the stack to say why. */
  stackWasFull = false;
  /** Has the last word on each error that leaves the interpreter. */
  revise: ((error: TclError) => TclError) | undefined = undefined;

  constructor(interp: Address) {
    this.#interp = interp;
  }

  #remember(raised: Raised): void {
    if (this.#raised.push(raised) > REMEMBERED) this.#raised.shift();
  }

  /** Makes an exception the error of the running command. */
  raise(thrown: unknown): void {
    const message = messageOf(thrown).slice(0, MAX_MESSAGE);
    const { errorCode, errorInfo } = inspectThrown(thrown);
    c.Tcl_ResetResult(native(this.#interp));
    c.Tcl_SetObjResult(native(this.#interp), native(newString(message)));
    c.Tcl_SetObjErrorCode(native(this.#interp), native(toTcl(errorCode)));
    if (errorInfo.length > message.length && errorInfo.startsWith(message)) {
      c.Tcl_AppendObjToErrorInfo(native(this.#interp), native(newString(errorInfo.slice(message.length))));
    }
    this.#remember({ thrown, message, errorCode });
  }

  /** Notes an exception from a variable trace, and returns the message to give Tcl. */
  raiseInTrace(thrown: unknown): string {
    const message = messageOf(thrown).slice(0, MAX_MESSAGE);
    this.#remember({ thrown, message });
    return message;
  }

  /** An error from what Tcl reports, with the exception that it began as, if any. */
  build(message: string, errorInfo: string | undefined, errorCode: readonly string[] = ["NONE"]): TclError {
    if (this.stackWasFull) message ||= "Maximum call stack size exceeded";
    this.stackWasFull = false;
    const index = this.#raised.findLastIndex((raised) => matches(raised, message, errorCode));
    const cause = index < 0 ? {} : { cause: this.#raised.splice(index, 1)[0].thrown };
    const error = new TclError(message, { errorInfo, errorCode, ...cause });
    return this.revise?.(error) ?? error;
  }

  /** Forgets the remembered exceptions. */
  clear(): void {
    this.#raised = [];
  }

  /**
   * The error that a call ended with, or `undefined` for a plain `return`. Tcl settles `return`, `break` and
   * `continue` itself only in the outermost call. `file` names the script's source in the stack trace.
   */
  take(status: number, file?: string): TclError | undefined {
    const interp = this.#interp;
    const base = height();
    try {
      const result = push(address(c.Tcl_GetObjResult(native(interp))));
      const entries = entriesOf(0, push(address(c.Tcl_GetReturnOptions(native(interp), status))))!;
      const options = new Map<string, Obj>();
      for (let i = 0; i < entries.length; i += 2) options.set(textOf(entries[i]), entries[i + 1]);
      const text = (name: string) =>
        options.has(name) ? readAs(interp, options.get(name)!, "string") as string : undefined;

      const code = status === Status.RETURN ? Number(text("-code")) : status;
      if (code === Status.OK || code === Status.RETURN) return undefined;
      if (code !== Status.ERROR) return unexpected(code);
      const message = readAs(interp, result, "string") as string;
      const place = file === undefined ? "" : `\n    (file "${file}" line ${text("-errorline") ?? 1})`;
      return this.build(message, (text("-errorinfo") ?? message) + place, this.#codeOf(options.get("-errorcode")));
    } finally {
      unwind(base);
      // Or the next error would be added to this one's trace.
      if (status !== Status.RETURN) c.Tcl_ResetResult(native(interp));
    }
  }

  #codeOf(code: Obj | undefined): string[] | undefined {
    if (code === undefined) return undefined;
    try {
      return readAs(this.#interp, code, { list: "string" }) as string[];
    } catch {
      return [textOf(code)];
    }
  }
}

function unexpected(code: number): TclError {
  const word = code === Status.BREAK ? "break" : code === Status.CONTINUE ? "continue" : undefined;
  return new TclError(word ? `invoked "${word}" outside of a loop` : `command returned bad code: ${code}`, {
    errorCode: ["TCL", "UNEXPECTED_RESULT_CODE", String(code)],
  });
}
