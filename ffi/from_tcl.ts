/**
 * Tcl objects to JavaScript values, where no type is named. Nothing here changes an object's type or runs a script.
 *
 * An object's type is only Tcl's cache of how it was last used. So one that has text becomes a number, list or dict
 * only if that text is exactly what Tcl would print for it.
 */

import { c, size } from "./library.ts";
import { checkBytes, checkElements, checkNesting } from "./limits.ts";
import { address, native, readDouble, readInt, readLong } from "./memory.ts";
import {
  byteLengthOf,
  bytesOf,
  elementsOf,
  entriesOf,
  hasText,
  Kind,
  kindOf,
  type Obj,
  release,
  textOf,
  VALUE_OFFSET,
} from "./objects.ts";
import { arrayAt, height, push, unwind } from "./stack.ts";
import { negativeZero } from "./to_tcl.ts";
import type { TclValue } from "./values.ts";

// Lists share their elements, so a small object can stand for a huge value.
let bytesRead = 0;
let elementsRead = 0;

/** Starts counting a value against the limits. */
export function startReading(): void {
  bytesRead = elementsRead = 0;
}

/** Counts the elements of a container at some depth against the limits. */
export function countContainer(length: number, depth: number): void {
  checkNesting(depth);
  checkElements(elementsRead += length);
}

/** Counts bytes against the limit. */
export function countBytes(length: number): void {
  checkBytes(bytesRead += length);
}

/** Makes sure that Tcl can print an object: it does so recursively, and aborts if the text is too long. */
export function checkPrintable(obj: Obj, depth: number): void {
  if (hasText(obj)) return countBytes(byteLengthOf(obj));
  const kind = kindOf(obj);
  if (kind === Kind.List) {
    const { length, start } = elementsOf(0, obj)!;
    countContainer(length, depth + 1);
    for (let i = 0; i < length; i++) checkPrintable(readLong(start + i * 8), depth + 1);
  } else if (kind === Kind.Dict) {
    const entries = entriesOf(0, obj)!;
    countContainer(entries.length, depth + 1);
    for (const entry of entries) checkPrintable(entry, depth + 1);
  }
}

/** Any object's text. */
export function readString(obj: Obj, depth: number): string {
  checkPrintable(obj, depth);
  return textOf(obj);
}

/** The text of an object that nothing holds, which is then freed. */
function consumeText(obj: Obj): string {
  try {
    return textOf(obj);
  } finally {
    release(obj);
  }
}

/** The value of an object whose kind is `Long`, `Int` or `Big`. */
export function readInteger(obj: Obj, kind: number): number | bigint {
  if (kind === Kind.Int) return readInt(obj + VALUE_OFFSET);
  if (kind === Kind.Long) {
    const value = readLong(obj + VALUE_OFFSET);
    if (Number.isSafeInteger(value)) return value;
    return BigInt(readInt(obj + VALUE_OFFSET + 4)) << 32n | BigInt(readInt(obj + VALUE_OFFSET) >>> 0);
  }
  const copy = address(c.Tcl_DuplicateObj(native(obj)));
  c.Tcl_InvalidateStringRep(native(copy));
  return BigInt(consumeText(copy));
}

function printList(length: number, start: number): string {
  return consumeText(address(c.Tcl_NewListObj(size(length), native(start))));
}

function readList(list: Obj, depth: number): TclValue {
  const { length, start } = elementsOf(0, list)!;
  if (length === 0) return textOf(list);
  countContainer(length, depth);
  const values = new Array<TclValue>(length);
  for (let i = 0; i < length; i++) values[i] = read(readLong(start + i * 8), depth);
  if (!hasText(list)) return values;
  const text = textOf(list);
  return text === printList(length, start) ? values : text;
}

function readDict(dict: Obj, depth: number): TclValue {
  const entries = entriesOf(0, dict)!;
  countContainer(entries.length, depth);
  const map = new Map<string, TclValue>();
  for (let i = 0; i < entries.length; i += 2) map.set(readString(entries[i], depth), read(entries[i + 1], depth));
  if (!hasText(dict)) return map;
  const base = height();
  try {
    for (const entry of entries) push(entry);
    const text = textOf(dict);
    return text === printList(entries.length, arrayAt(base)) ? map : text;
  } finally {
    unwind(base);
  }
}

/** Whether text has a character that no byte stands for. */
export function exceedsBytes(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

function readOther(obj: Obj, kind: number, depth: number): TclValue {
  if (kind === Kind.List) return readList(obj, depth + 1);
  if (kind === Kind.Dict) return readDict(obj, depth + 1);
  const text = hasText(obj) ? readString(obj, depth) : undefined;
  if (kind === Kind.Bytes) {
    // Tcl 8.6 makes a byte array of any text, by dropping the high bits.
    if (text !== undefined && exceedsBytes(text)) return text;
    const bytes = bytesOf(obj);
    if (text === undefined) countBytes(bytes.length);
    return bytes;
  }
  if (kind === Kind.Double) {
    const value = readDouble(obj + VALUE_OFFSET);
    return text === undefined || text === consumeText(address(c.Tcl_NewDoubleObj(value))) ? value : text;
  }
  const value = readInteger(obj, kind);
  return text === undefined || text === String(value) ? value : obj === negativeZero ? -0 : text;
}

function read(obj: Obj, depth: number): TclValue {
  const kind = kindOf(obj);
  if (kind === Kind.Long && !hasText(obj)) return readInteger(obj, kind);
  if (kind !== Kind.Text) return readOther(obj, kind, depth);
  if (obj === negativeZero) return -0;
  const text = textOf(obj);
  countBytes(text.length);
  return text;
}

/** A value as whatever Tcl holds it as, provided that its text is kept. */
export function fromTcl(obj: Obj): TclValue {
  startReading();
  return read(obj, 0);
}
