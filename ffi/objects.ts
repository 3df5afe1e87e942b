/**
 * `Tcl_Obj`, whose layout is public: reference count at 0, text at 8, its length at 16, type at 24, value at 32.
 * Nothing here can re-enter JavaScript. A new object has no references: retain it, or hand it to something that does.
 */

import { c, size, tcl9 } from "./library.ts";
import { checkBytes, checkElements } from "./limits.ts";
import { type Address, address, bytesAt, native, OutParameter, pageOf, readInt, readLong } from "./memory.ts";
import { cStringAt, encodeInto, textAt } from "./strings.ts";

/** The address of a `Tcl_Obj`. */
export type Obj = Address;

/** Where an object's integer or double is. */
export const VALUE_OFFSET = 32;

/** Takes a reference. */
export function retain(obj: Obj): Obj {
  const page = pageOf(obj);
  page.ints[(obj - page.start) >> 2]++;
  return obj;
}

/** Gives a reference back, and frees the object with the last. */
export function release(obj: Obj): void {
  const { ints, start } = pageOf(obj);
  const index = (obj - start) >> 2;
  if (ints[index] > 1) ints[index]--;
  else c.Tcl_DbDecrRefCount(native(obj), 0n, 0);
}

/** How many references an object has. */
export function referenceCount(obj: Obj): number {
  return readInt(obj);
}

/** The types that we convert. Any other is `Text`. */
export const Kind = { Text: 0, Long: 1, Int: 2, Big: 3, Double: 4, Bytes: 5, List: 6, Dict: 7 } as const;

const KINDS: Record<string, number> = {
  int: Kind.Long,
  wideInt: Kind.Long,
  bignum: Kind.Big,
  double: Kind.Double,
  bytearray: Kind.Bytes,
  list: Kind.List,
  arithseries: Kind.List,
  dict: Kind.Dict,
};

const kindsByType = new Map<Address, number>();
const lastType = new Float64Array(1);
let lastKind = 0;

/** Types are known by name, as Tcl 9 does not register them all. */
function learnKind(type: Address): number {
  let kind = kindsByType.get(type);
  if (kind === undefined) {
    const name = cStringAt(readLong(type));
    // Tcl 8.6 keeps an "int" in a C long.
    kind = name === "int" && !tcl9 && Deno.build.os === "windows" ? Kind.Int : KINDS[name] ?? Kind.Text;
    kindsByType.set(type, kind);
  }
  lastType[0] = type;
  return lastKind = kind;
}

/** What Tcl currently holds an object as. */
export function kindOf(obj: Obj): number {
  const type = readLong(obj + 24);
  return type === 0 ? Kind.Text : type === lastType[0] ? lastKind : learnKind(type);
}

/** Whether an object has text yet. A computed number or list has none until something asks. */
export function hasText(obj: Obj): boolean {
  return readLong(obj + 8) !== 0;
}

/** An object's text, made if need be. It holds until the object is changed or freed. */
export function charsOf(obj: Obj): Address {
  return readLong(obj + 8) || address(c.Tcl_GetString(native(obj)));
}

/** The number of bytes in the text of an object that has some. */
export function byteLengthOf(obj: Obj): number {
  return tcl9 ? readLong(obj + 16) : readInt(obj + 16);
}

/** An object's text. For a list or dict from a script, use `readString`, which checks its nesting first. */
export function textOf(obj: Obj): string {
  const chars = charsOf(obj);
  const length = byteLengthOf(obj);
  checkBytes(length);
  return textAt(chars, length);
}

const SCRATCH_UNITS = 256;
const scratch = new Uint8Array(new ArrayBuffer(SCRATCH_UNITS * 3));
const encoder = new TextEncoder();

function newLongString(text: string): Obj {
  checkBytes(text.length);
  if (!text.includes("\0")) {
    // Most long text is ASCII, and can be written straight into the object.
    const obj = address(c.Tcl_NewStringObj(scratch, size(0)));
    c.Tcl_SetObjLength(native(obj), size(text.length));
    if (encoder.encodeInto(text, bytesAt(charsOf(obj), text.length)).read === text.length) return obj;
    release(obj);
  }
  let bytes: Uint8Array<ArrayBuffer>;
  if (/[\0\ud800-\udfff]/.test(text)) {
    bytes = new Uint8Array(text.length * 3);
    bytes = bytes.subarray(0, encodeInto(text, bytes, tcl9));
  } else {
    bytes = encoder.encode(text);
  }
  checkBytes(bytes.length);
  return address(c.Tcl_NewStringObj(bytes, size(bytes.length)));
}

/** A new string. */
export function newString(text: string): Obj {
  if (text.length > SCRATCH_UNITS) return newLongString(text);
  return address(c.Tcl_NewStringObj(scratch, size(encodeInto(text, scratch, tcl9))));
}

const wide = new BigInt64Array(1);
const wideHalves = new Int32Array(wide.buffer);

/** A new integer, from a safe one. */
export function newInteger(value: number): Obj {
  wideHalves[0] = value;
  wideHalves[1] = Math.floor(value / 2 ** 32);
  return address(c.Tcl_NewWideIntObj(wide[0]));
}

const count = new OutParameter();
const first = new OutParameter();

/** The elements of a list, where Tcl keeps them. They hold until the list is changed, freed or used as another type. */
export interface Elements {
  readonly length: number;
  /** The address of the first `Tcl_Obj *`. */
  readonly start: Address;
}

/** Reads an object as a list. If it is not one, returns `undefined` and leaves the reason in `interp`, unless 0. */
export function elementsOf(interp: Address, list: Obj): Elements | undefined {
  // An arithmetic series is short until its elements are asked for.
  if (c.Tcl_ListObjLength(native(interp), native(list), count.buffer) !== 0) return undefined;
  checkElements(count.value);
  if (c.Tcl_ListObjGetElements(native(interp), native(list), count.buffer, first.buffer) !== 0) return undefined;
  return { length: count.value, start: first.value };
}

const search = new Uint8Array(new ArrayBuffer(32));
const [key, value, done] = [0, 0, 0].map(() => new OutParameter());

/** Reads an object as a dict, and returns its keys and values in turn. Fails and holds like `elementsOf`. */
export function entriesOf(interp: Address, dict: Obj): Obj[] | undefined {
  if (c.Tcl_DictObjFirst(native(interp), native(dict), search, key.buffer, value.buffer, done.buffer) !== 0) return;
  const entries: Obj[] = [];
  while (done.value === 0) {
    entries.push(key.value, value.value);
    c.Tcl_DictObjNext(search, key.buffer, value.buffer, done.buffer);
  }
  return entries;
}

/** A copy of the bytes of an object that is a byte array. */
export function bytesOf(obj: Obj): Uint8Array<ArrayBuffer> {
  const start = tcl9
    ? c.Tcl_GetBytesFromObj!(0n, native(obj), count.buffer)
    : c.Tcl_GetByteArrayFromObj!(native(obj), count.buffer);
  checkBytes(count.value);
  return bytesAt(address(start), count.value).slice();
}
