/**
 * Tcl objects to JavaScript values of a named type, by Tcl's own parsers. Those change the type of what they parse, so
 * they get a copy: reading a value never alters how it is read next.
 */

import { TclError } from "../base/errors.ts";
import {
  checkPrintable,
  countBytes,
  countContainer,
  exceedsBytes,
  readElements,
  readInteger,
  readString,
  startReading,
} from "./from_tcl.ts";
import { c } from "../sys/load.ts";
import { MAX_NESTING } from "../base/limits.ts";
import { type Address, address, native, readDouble, readLong } from "../sys/memory.ts";
import { bytesOf, elementsOf, entriesOf, hasText, kindOf, type Obj, ObjKind, textOf, VALUE_OFFSET } from "./tcl_obj.ts";
import { height, push, unwind } from "./ref_stack.ts";
import { describe } from "../base/checks.ts";
import type { TclType } from "../base/values.ts";

const parsedDouble = new Float64Array(new ArrayBuffer(8));
const parsedBoolean = new Int32Array(new ArrayBuffer(4));

function isType(type: unknown, depth: number): boolean {
  if (typeof type === "string") {
    return type === "string" || type === "number" || type === "boolean" || type === "bigint" || type === "bytes";
  }
  if (typeof type !== "object" || type === null || depth === MAX_NESTING) return false;
  const { list, dict } = type as { list?: unknown; dict?: unknown };
  return (list === undefined) !== (dict === undefined) && isType(list ?? dict, depth + 1);
}

/** Checks a type that a user named, and returns a copy that no getter can change while a value is being read. */
export function checkType(type: TclType): TclType {
  if (!isType(type, 0)) {
    throw new TypeError(
      `Cannot read a value as ${describe(type)}: the types are "string", "number", "bigint", "boolean", "bytes", ` +
        "{ list: T } and { dict: T }",
    );
  }
  if (typeof type === "string") return type;
  const { list, dict } = type as { list?: TclType; dict?: TclType };
  return list === undefined ? { dict: checkType(dict!) } : { list: checkType(list) };
}

function mismatch(expected: string, obj: Obj): TclError {
  const text = textOf(obj);
  const shown = text.length > 50 ? `${text.slice(0, 50)}...` : text;
  return new TclError(`expected ${expected} but got "${shown}"`, { errorCode: ["TCL", "VALUE", "NUMBER"] });
}

/** A copy that the stack holds. */
function copyOf(obj: Obj, depth: number): Obj {
  checkPrintable(obj, depth);
  return push(address(c.Tcl_DuplicateObj(native(obj))));
}

function isInteger(kind: number): boolean {
  return kind === ObjKind.Long || kind === ObjKind.Int || kind === ObjKind.Big;
}

/** An integer exactly, a double as it is, or `undefined` for what is no number. */
function readNumeric(obj: Obj, depth: number): number | bigint | undefined {
  const kind = kindOf(obj);
  if (isInteger(kind)) return readInteger(obj, kind);
  if (kind === ObjKind.Double) return readDouble(obj + VALUE_OFFSET);
  const base = height();
  try {
    const copy = copyOf(obj, depth);
    // This refuses NaN, but only after it has made the copy a double.
    c.Tcl_GetDoubleFromObj(0n, native(copy), parsedDouble);
    const parsed = kindOf(copy);
    return isInteger(parsed) || parsed === ObjKind.Double ? readNumeric(copy, depth) : undefined;
  } finally {
    unwind(base);
  }
}

const PLAIN_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;

function readNumber(obj: Obj, depth: number): number {
  if (hasText(obj)) {
    const text = textOf(obj);
    if (PLAIN_INTEGER.test(text)) return Number(text);
  }
  const value = readNumeric(obj, depth);
  if (value === undefined) throw mismatch("number", obj);
  if (typeof value === "number") return value;
  const nearest = Number(value);
  if (Number.isFinite(nearest) && BigInt(nearest) === value) return nearest;
  throw new RangeError(`Cannot read ${describe(textOf(obj))} as a number: it would be rounded. Ask for "bigint".`);
}

function readBigInt(obj: Obj, depth: number): bigint {
  const source = isInteger(kindOf(obj)) ? obj : copyOf(obj, depth);
  if (source !== obj) c.Tcl_GetDoubleFromObj(0n, native(source), parsedDouble);
  const kind = kindOf(source);
  if (!isInteger(kind)) throw mismatch("integer", obj);
  return BigInt(readInteger(source, kind));
}

function readBoolean(obj: Obj, depth: number): boolean {
  const kind = kindOf(obj);
  if (isInteger(kind)) return readInteger(obj, kind) !== 0;
  if (c.Tcl_GetBooleanFromObj(0n, native(copyOf(obj, depth)), parsedBoolean) !== 0) {
    throw mismatch("boolean value", obj);
  }
  return parsedBoolean[0] !== 0;
}

function readBytes(obj: Obj, depth: number): Uint8Array {
  if (kindOf(obj) === ObjKind.Bytes && !hasText(obj)) {
    const bytes = bytesOf(obj);
    countBytes(bytes.length);
    return bytes;
  }
  const text = readString(obj, depth);
  if (exceedsBytes(text)) {
    throw new TclError(`expected bytes but got text with a character past U+00FF: ${describe(text)}`, {
      errorCode: ["TCL", "VALUE", "BYTES"],
    });
  }
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The reason that a parser left in the interpreter. */
function refusal(interp: Address, code: string): TclError {
  return new TclError(textOf(address(c.Tcl_GetObjResult(native(interp)))), { errorCode: ["TCL", "VALUE", code] });
}

function readList(interp: Address, obj: Obj, type: TclType, depth: number): unknown[] {
  const elements = elementsOf(interp, kindOf(obj) === ObjKind.List ? obj : copyOf(obj, depth - 1));
  if (elements === undefined) throw refusal(interp, "LIST");
  return readElements(elements, type, depth, (element) => read(interp, element, type, depth));
}

function readDict(interp: Address, obj: Obj, type: TclType, depth: number): Map<string, unknown> {
  const entries = entriesOf(interp, kindOf(obj) === ObjKind.Dict ? obj : copyOf(obj, depth - 1));
  if (entries === undefined) throw refusal(interp, "DICTIONARY");
  countContainer(entries.length, depth);
  const map = new Map<string, unknown>();
  for (let i = 0; i < entries.length; i += 2) {
    map.set(readString(entries[i], depth), read(interp, entries[i + 1], type, depth));
  }
  return map;
}

function readThroughCopy(
  interp: Address,
  obj: Obj,
  type: Exclude<TclType, "string" | "number">,
  depth: number,
): unknown {
  const base = height();
  try {
    // A parser that fails replaces the interpreter's result, which may be this object's only holder.
    push(obj);
    if (type === "boolean") return readBoolean(obj, depth);
    if (type === "bigint") return readBigInt(obj, depth);
    if (type === "bytes") return readBytes(obj, depth);
    return "list" in type ? readList(interp, obj, type.list, depth + 1) : readDict(interp, obj, type.dict, depth + 1);
  } finally {
    unwind(base);
  }
}

function read(interp: Address, obj: Obj, type: TclType, depth: number): unknown {
  if (type === "string") return readString(obj, depth);
  if (type !== "number") return readThroughCopy(interp, obj, type, depth);
  if (kindOf(obj) === ObjKind.Long && !hasText(obj)) {
    const value = readLong(obj + VALUE_OFFSET);
    if (Number.isSafeInteger(value)) return value;
  }
  return readNumber(obj, depth);
}

/** A value, which something must hold, as the given type. Throws a `TclError` if it is not one. */
export function readAs(interp: Address, obj: Obj, type: TclType): unknown {
  startReading();
  return read(interp, obj, type, 0);
}
