/** Variables and their traces. `index` is an array element's name, or `null` for the variable itself. */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { Status } from "./error_bridge.ts";
import { Flags, onlyFlags } from "../base/flags.ts";
import type { RawInterp, Reading } from "./raw_interp.ts";
import { c } from "../sys/load.ts";
import { type Address, address, native, pageOf, wordAt } from "../sys/memory.ts";
import { charsOf, newString, type Obj, retain } from "../obj/tcl_obj.ts";
import { push } from "../obj/ref_stack.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { toTcl } from "../obj/to_tcl.ts";
import { checkFunction, checkString, describe } from "../base/checks.ts";

/** Names an array element. */
export type ArrayIndex = string | number | bigint | null | undefined;

/** Called on an access to a traced variable. To make a read or write fail, return the message or throw. */
export type TraceHandler = (name: string, index: string | null, flags: number) => unknown;

const TRACE_DESTROYED = 0x80;
const LEAVE_ERR_MSG = 0x200;
const TRACE_RESULT_OBJECT = 0x10000;
const SCOPE = Flags.GLOBAL_ONLY | Flags.NAMESPACE_ONLY;
const WRITING = SCOPE | Flags.APPEND_VALUE | Flags.LIST_ELEMENT;
const ACCESS = Flags.TRACE_READS | Flags.TRACE_WRITES | Flags.TRACE_UNSETS | Flags.TRACE_ARRAY;

/** Tcl's manual says that NAMESPACE_ONLY wins over GLOBAL_ONLY, but its code has it the other way. */
function checked(flags: number, allowed: number, action: string): number {
  return onlyFlags(flags, allowed, action) & Flags.NAMESPACE_ONLY ? flags & ~Flags.GLOBAL_ONLY : flags;
}

function pushName(name: string, action: string): Obj {
  checkString(name, action, "its name");
  return push(newString(name));
}

/** The index as an object, or 0. */
function pushIndex(index: ArrayIndex, action: string): Obj {
  if (index === null || index === undefined) return 0;
  if (typeof index === "string" || typeof index === "number" || typeof index === "bigint") {
    return push(toTcl(index === 0 ? 0 : index));
  }
  throw new TypeError(`Cannot ${action}: the index must be a string or a number, not ${describe(index)}`);
}

function charsOrNull(obj: Obj): Address {
  return obj && charsOf(obj);
}

/** Reads a variable. Throws if it is not set. */
export function getVariable(interp: RawInterp, name: string, index: ArrayIndex, flags: number, as: Reading): unknown {
  const action = "read the variable";
  const base = interp.enter();
  try {
    const mode = checked(flags, WRITING, action) & SCOPE | LEAVE_ERR_MSG;
    const [part1, part2] = [pushName(name, action), pushIndex(index, action)];
    const value = address(c.Tcl_ObjGetVar2(native(interp.address), native(part1), native(part2), mode));
    if (value === 0) interp.check(Status.ERROR);
    return interp.read(value, as);
  } finally {
    interp.leave(base);
  }
}

/** Writes a variable, and reads what it holds afterwards. */
export function setVariable(
  interp: RawInterp,
  name: string,
  index: ArrayIndex,
  value: unknown,
  flags: number,
  as: Reading,
): unknown {
  const action = "set the variable";
  const base = interp.enter();
  try {
    let mode = checked(flags, WRITING, action) | LEAVE_ERR_MSG;
    // Given LIST_ELEMENT without APPEND_VALUE, Tcl loses track of the old value. A list of one is what it means.
    const wrap = (mode & (Flags.APPEND_VALUE | Flags.LIST_ELEMENT)) === Flags.LIST_ELEMENT;
    if (wrap) mode &= ~Flags.LIST_ELEMENT;
    const [part1, part2] = [pushName(name, action), pushIndex(index, action)];
    const obj = push(toTcl(wrap ? [value] : value));
    interp.checkOpen();
    const stored = address(c.Tcl_ObjSetVar2(native(interp.address), native(part1), native(part2), native(obj), mode));
    if (stored === 0) interp.check(Status.ERROR);
    return interp.read(stored, as);
  } finally {
    interp.leave(base);
  }
}

/** Removes a variable. Throws if it is not set. */
export function unsetVariable(interp: RawInterp, name: string, index: ArrayIndex, flags: number): void {
  const action = "unset the variable";
  interp.use(() => {
    const mode = checked(flags, WRITING, action) & SCOPE | LEAVE_ERR_MSG;
    const [part1, part2] = [charsOf(pushName(name, action)), charsOrNull(pushIndex(index, action))];
    interp.check(c.Tcl_UnsetVar2(native(interp.address), native(part1), native(part2), mode));
  });
}

interface Trace {
  readonly interp: RawInterp;
  readonly accesses: number;
  readonly handler: TraceHandler;
  readonly onUnset: (() => void) | undefined;
}

const traces = new CallbackTable<Trace>("traces");

/** The message to fail the access with, if any. */
function runTrace(trace: Trace, name: Address, index: Address, flags: number): string | undefined {
  try {
    const { handler } = trace;
    const result = handler(cStringAt(name), index === 0 ? null : cStringAt(index), flags & (SCOPE | ACCESS));
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new TypeError("Cannot wait for a promise in a variable trace: Tcl cannot suspend there");
    }
    return typeof result === "string" ? result : undefined;
  } catch (thrown) {
    return trace.interp.exceptions.raiseInTrace(thrown);
  }
}

/** A message that is made with the first trace and kept for good, and where its reference count is. */
let fullStack: { readonly message: bigint; readonly ints: Int32Array; readonly at: number } | undefined;

function prepareForFullStack(): void {
  const obj = retain(newString("Maximum call stack size exceeded"));
  fullStack = { message: native(obj), ints: pageOf(obj).ints, at: wordAt(obj | 0) };
}

// Tcl_VarTraceProc. The message is returned as an object with one reference, which Tcl releases.
const traceProc = new SharedCallback(
  { parameters: ["i32", "usize", "usize", "usize", "i32"], result: "u64" },
  (id, _interp, name, index, flags) => {
    try {
      const trace = traces.get(id);
      if (flags & TRACE_DESTROYED && traces.delete(id)) trace!.onUnset?.();
      if (trace === undefined || trace.interp.closed || (flags & trace.accesses) === 0) return 0n;
      const message = runTrace(trace, address(name), address(index), flags);
      return message === undefined ? 0n : native(retain(newString(message)));
    } catch {
      // The stack is full, so nothing can be called. The access must still fail.
      fullStack!.ints[fullStack!.at]++;
      return fullStack!.message;
    }
  },
);

/**
 * Calls `handler` on the accesses in `flags`, until the result is disposed of or the variable is unset. The unset calls
 * `onUnset`, which must not throw or call Tcl, before it calls the handler for the last time.
 */
export function traceVariable(
  interp: RawInterp,
  name: string,
  index: ArrayIndex,
  flags: number,
  handler: TraceHandler,
  onUnset?: () => void,
): Disposable {
  const action = "trace the variable";
  checkFunction(handler, action);
  flags = checked(flags, SCOPE | ACCESS, action);
  if ((flags & ACCESS) === 0) {
    throw new TypeError(`Cannot ${action}: the flags name no access, such as Flags.TRACE_WRITES`);
  }
  // Tcl reports the end of a trace only as an unset.
  const mode = flags | Flags.TRACE_UNSETS | TRACE_RESULT_OBJECT;
  const locate = (): [bigint, bigint, bigint] => [
    native(interp.address),
    native(charsOf(pushName(name, action))),
    native(charsOrNull(pushIndex(index, action))),
  ];
  const id = interp.use(() => {
    if (fullStack === undefined) prepareForFullStack();
    const place = locate();
    const id = traces.add({ interp, accesses: flags & ACCESS, handler, onUnset });
    const status = c.Tcl_TraceVar2(...place, mode, native(traceProc.address), native(id));
    if (status !== Status.OK) traces.delete(id);
    interp.check(status);
    return id;
  });
  return {
    [Symbol.dispose]() {
      if (!traces.delete(id) || interp.closed) return;
      // The name may mean another variable by now. A trace that is not found stays, and does nothing.
      interp.use(() => {
        for (const scope of [mode, mode & ~SCOPE | Flags.GLOBAL_ONLY]) {
          c.Tcl_UntraceVar2(...locate(), scope, native(traceProc.address), native(id));
        }
      });
    },
  };
}
