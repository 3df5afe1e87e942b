/**
 * `Tcl_Obj`, whose layout is public: reference count at 0, text at 8, its length at 16, type at 24, value at 32.
 * Nothing here can re-enter JavaScript. A new object has no references: retain it, or hand it to something that does.
 */

import { c, size, tcl9 } from "../sys/load.ts";
import { checkBytes, checkElements } from "../base/limits.ts";
import {
  type Address,
  address,
  bytesAt,
  joined,
  native,
  OutParameter,
  pageOf,
  readInt,
  readLong,
} from "../sys/memory.ts";
import { cStringAt, encodeInto, textAt } from "./tcl_utf8.ts";

/** The address of a `Tcl_Obj`. */
export type Obj = Address;

/** Where an object's integer or double is. */
export const VALUE_OFFSET = 32;

/** Where the text's address is, in 32-bit words. */
export const BYTES = 2;
/** Where the text's length is, in 32-bit words. */
export const LENGTH = 4;
/** Where the type's address is, in 32-bit words. */
export const TYPE = 6;
/** Where the value is, in 32-bit words. */
export const VALUE = 8;

/** The halves of the address of the usual 64-bit integer type, once one has been seen. */
export const integerType: Int32Array = new Int32Array(new ArrayBuffer(8)).fill(-1);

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

/** The types that we convert. Any other is `Text`. */
export const ObjKind = { Text: 0, Long: 1, Int: 2, Big: 3, Double: 4, Bytes: 5, List: 6, Dict: 7 } as const;

const KINDS: Record<string, number> = {
  int: ObjKind.Long,
  wideInt: ObjKind.Long,
  bignum: ObjKind.Big,
  double: ObjKind.Double,
  bytearray: ObjKind.Bytes,
  list: ObjKind.List,
  arithseries: ObjKind.List,
  dict: ObjKind.Dict,
};

const types = new Map<Address, { readonly name: string; readonly kind: number }>([[0, {
  name: "",
  kind: ObjKind.Text,
}]]);
const lastType = new Float64Array(1);
let lastKind = 0;

/** Types are known by name, as Tcl 9 does not register them all. */
function typeAt(type: Address): { readonly name: string; readonly kind: number } {
  let known = types.get(type);
  if (known === undefined) {
    const name = cStringAt(readLong(type));
    // Tcl 8.6 keeps an "int" in a C long.
    const kind = name === "int" && !tcl9 && Deno.build.os === "windows" ? ObjKind.Int : KINDS[name] ?? ObjKind.Text;
    if (name === "int" && kind === ObjKind.Long) integerType.set([type, type / 2 ** 32]);
    types.set(type, known = { name, kind });
  }
  return known;
}

function learnKind(type: Address): number {
  lastType[0] = type;
  return lastKind = typeAt(type).kind;
}

/** The name of the type that Tcl currently holds an object as, or "" for plain text. */
export function typeNameOf(obj: Obj): string {
  return typeAt(readLong(obj + 24)).name;
}

/** What Tcl currently holds an object as. */
export function kindOf(obj: Obj): number {
  const type = readLong(obj + 24);
  return type === 0 ? ObjKind.Text : type === lastType[0] ? lastKind : learnKind(type);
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

/** The longest text that `storeShortString` takes. */
export const SHORT_STRING = 256;

const scratch = new Uint8Array(new ArrayBuffer(SHORT_STRING * 3));
const scratchAddress = new BigUint64Array(new ArrayBuffer(8));
let located = false;
const made = new BigUint64Array(new ArrayBuffer(8));
const madeHalves = new Int32Array(made.buffer);
const wide = new BigInt64Array(made.buffer);
const encoder = new TextEncoder();

/** Asking for an address needs permission, so it cannot be done at import. */
function locateScratch(): void {
  scratchAddress[0] = Deno.UnsafePointer.value(Deno.UnsafePointer.of(scratch));
  located = true;
}

/** Makes a new string of at most `SHORT_STRING` units, and writes its address into `cells`. */
export function storeShortString(cells: BigUint64Array, index: number, text: string): void {
  if (!located) locateScratch();
  // Most text is ASCII, so it is copied without a branch. A unit that is NUL or not ASCII leaves a high bit in `seen`.
  const bytes = scratch;
  let length = text.length;
  let seen = 0;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    bytes[i] = unit;
    seen |= unit | unit - 1;
  }
  if ((seen & ~0x7f) !== 0) length = encodeInto(text, bytes, tcl9);
  cells[index] = c.Tcl_NewStringObj(scratchAddress[0], size(length));
}

/** Makes a new integer of 32 bits, and writes its address into `cells`. */
export function storeInteger(cells: BigUint64Array, index: number, value: number): void {
  if (!tcl9) {
    cells[index] = c.Tcl_NewIntObj!(value);
    return;
  }
  madeHalves[0] = value;
  madeHalves[1] = value >> 31;
  cells[index] = c.Tcl_NewWideIntObj(wide[0]);
}

/** A new string of so many bytes, which are to be filled in. */
function newBlank(length: number): Obj {
  checkBytes(length);
  const obj = newString("");
  // Setting the length gives the object a type, for which Tcl 9 counts all the characters at the first comparison.
  if (!tcl9 || c.Tcl_InitStringRep!(native(obj), 0n, BigInt(length)) === 0n) {
    c.Tcl_SetObjLength(native(obj), size(length));
  }
  return obj;
}

function encodeLong(text: string): Uint8Array {
  if (!/[\0\ud800-\udfff]/.test(text)) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  return bytes.subarray(0, encodeInto(text, bytes, tcl9));
}

/** Long text is checked and copied in pieces of this many units, each of which stays in the processor's cache. */
const PIECE = 2 ** 17;

/** Copies text that is ASCII and has no NUL into as many bytes. Returns false as soon as it turns out not to be. */
function copyAscii(text: string, target: Uint8Array): boolean {
  for (let start = 0; start < text.length; start += PIECE) {
    const piece = text.slice(start, start + PIECE);
    if (piece.includes("\0")) return false;
    if (encoder.encodeInto(piece, target.subarray(start, start + piece.length)).read !== piece.length) return false;
  }
  return true;
}

function newLongString(text: string): Obj {
  // Most long text can be written straight into the object.
  const ascii = newBlank(text.length);
  if (copyAscii(text, bytesAt(charsOf(ascii), text.length))) return ascii;
  release(ascii);
  const bytes = encodeLong(text);
  const obj = newBlank(bytes.length);
  bytesAt(charsOf(obj), bytes.length).set(bytes);
  return obj;
}

/** A new string. */
export function newString(text: string): Obj {
  if (text.length > SHORT_STRING) return newLongString(text);
  storeShortString(made, 0, text);
  return joined(madeHalves[0], madeHalves[1]);
}

/** A new integer, from a safe one. */
export function newInteger(value: number): Obj {
  if ((value | 0) !== value) return address(c.Tcl_NewWideIntObj(BigInt(value)));
  storeInteger(made, 0, value);
  return joined(madeHalves[0], madeHalves[1]);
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
  return new Uint8Array(bytesAt(address(start), count.value));
}
