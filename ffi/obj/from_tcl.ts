/**
 * Tcl objects to JavaScript values, where no type is named. Nothing here changes an object's type or runs a script.
 *
 * An object's type is only Tcl's cache of how it was last used. So one that has text becomes a number, list or dict
 * only if that text is exactly what Tcl would print for it.
 */

import { c, size, tcl9 } from "../sys/load.ts";
import { checkBytes, checkElements, checkNesting } from "../base/limits.ts";
import {
  address,
  byteAt,
  joined,
  native,
  OVERLAP,
  pageAt,
  pageOf,
  readDouble,
  readInt,
  readLong,
  wordAt,
} from "../sys/memory.ts";
import {
  byteLengthOf,
  BYTES,
  bytesOf,
  type Elements,
  elementsOf,
  entriesOf,
  hasText,
  integerType,
  kindOf,
  LENGTH,
  type Obj,
  ObjKind,
  release,
  textOf,
  TYPE,
  VALUE,
  VALUE_OFFSET,
} from "./tcl_obj.ts";
import { arrayAt, height, push, unwind } from "./ref_stack.ts";
import { textIn } from "./tcl_utf8.ts";
import { negativeZero } from "./to_tcl.ts";
import type { TclValue } from "../base/values.ts";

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
  if (kind === ObjKind.List) {
    const { length, start } = elementsOf(0, obj)!;
    countContainer(length, depth + 1);
    for (let i = 0; i < length; i++) checkPrintable(readLong(start + i * 8), depth + 1);
  } else if (kind === ObjKind.Dict) {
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
  if (kind === ObjKind.Int) return readInt(obj + VALUE_OFFSET);
  if (kind === ObjKind.Long) {
    const value = readLong(obj + VALUE_OFFSET);
    if (Number.isSafeInteger(value)) return value;
    return BigInt(readInt(obj + VALUE_OFFSET + 4)) << 32n | BigInt(readInt(obj + VALUE_OFFSET) >>> 0);
  }
  const copy = address(c.Tcl_DuplicateObj(native(obj)));
  c.Tcl_InvalidateStringRep(native(copy));
  return BigInt(consumeText(copy));
}

/**
 * The commonest values at little cost: a small integer without text, and short text without a type, if `as` is what
 * it is. `cells[index]` is the low half of the object's address. Returns `undefined` for any other.
 */
export function readSimple(cells: Int32Array, index: number, as: unknown): string | number | undefined {
  const low = cells[index];
  const { ints } = pageAt(low, cells[index + 1]);
  const at = wordAt(low);
  const typeLow = ints[at + TYPE];
  const typeHigh = ints[at + TYPE + 1];
  if (typeLow === integerType[0] && typeHigh === integerType[1]) {
    const value = ints[at + VALUE];
    if ((ints[at + BYTES] | ints[at + BYTES + 1]) !== 0 || ints[at + VALUE + 1] !== value >> 31) return undefined;
    return as === "value" || as === "number" ? value : as === "string" ? `${value}` : undefined;
  }
  return (typeLow | typeHigh) === 0 && (as === "value" || as === "string") ? readShortText(ints, at) : undefined;
}

function readShortText(ints: Int32Array, at: number): string | undefined {
  const length = ints[at + LENGTH];
  if (length >>> 0 > OVERLAP || tcl9 && ints[at + LENGTH + 1] !== 0) return undefined;
  const low = ints[at + BYTES];
  const text = textIn(pageAt(low, ints[at + BYTES + 1]).bytes, byteAt(low), length);
  // It may be the object that stands for -0.
  return length === 2 && text === "-0" ? undefined : text;
}

/** Reads the elements of a list at some depth: the simple ones here, and the others with `readOne`. */
export function readElements<T>(elements: Elements, as: unknown, depth: number, readOne: (obj: Obj) => T): T[] {
  const { length, start } = elements;
  countContainer(length, depth);
  const values = new Array(length);
  for (let first = 0; first < length; first += OVERLAP / 8) {
    const at = start + first * 8;
    readRun(pageOf(at).ints, wordAt(at | 0), values, first, as, readOne);
  }
  return values;
}

/** Reads as many elements as one page is sure to cover. */
function readRun(
  cells: Int32Array,
  index: number,
  values: unknown[],
  first: number,
  as: unknown,
  readOne: (obj: Obj) => unknown,
): void {
  const end = Math.min(values.length, first + OVERLAP / 8);
  let bytes = 0;
  for (let i = first; i < end; i++, index += 2) {
    const value = readSimple(cells, index, as);
    if (typeof value === "string") bytes += value.length;
    values[i] = value ?? readOne(joined(cells[index], cells[index + 1]));
  }
  countBytes(bytes);
}

function printList(length: number, start: number): string {
  return consumeText(address(c.Tcl_NewListObj(size(length), native(start))));
}

/** Deeper lists are read with half as many calls for each level, or the deepest would not fit the stack on ARM64. */
const SHALLOW = 32;

function readList(list: Obj, depth: number): TclValue {
  const elements = elementsOf(0, list)!;
  if (elements.length === 0) return textOf(list);
  let values: TclValue[] = [];
  if (depth < SHALLOW) values = readElements(elements, "value", depth, (obj) => read(obj, depth));
  else {
    countContainer(elements.length, depth);
    for (let i = 0; i < elements.length; i++) values.push(read(readLong(elements.start + i * 8), depth));
  }
  if (!hasText(list)) return values;
  const text = textOf(list);
  return text === printList(elements.length, elements.start) ? values : text;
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
  if (kind === ObjKind.List) return readList(obj, depth + 1);
  if (kind === ObjKind.Dict) return readDict(obj, depth + 1);
  const text = hasText(obj) ? readString(obj, depth) : undefined;
  if (kind === ObjKind.Bytes) {
    // Tcl 8.6 makes a byte array of any text, by dropping the high bits.
    if (text !== undefined && exceedsBytes(text)) return text;
    const bytes = bytesOf(obj);
    if (text === undefined) countBytes(bytes.length);
    return bytes;
  }
  if (kind === ObjKind.Double) {
    const value = readDouble(obj + VALUE_OFFSET);
    return text === undefined || text === consumeText(address(c.Tcl_NewDoubleObj(value))) ? value : text;
  }
  const value = readInteger(obj, kind);
  return text === undefined || text === String(value) ? value : obj === negativeZero ? -0 : text;
}

function read(obj: Obj, depth: number): TclValue {
  const kind = kindOf(obj);
  if (kind === ObjKind.Long && !hasText(obj)) return readInteger(obj, kind);
  if (kind !== ObjKind.Text) return readOther(obj, kind, depth);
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
