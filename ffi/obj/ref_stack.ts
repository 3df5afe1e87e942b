/**
 * The references that calls under way hold, laid out as C arrays of `Tcl_Obj *`.
 *
 * A call notes `height()`, pushes what it makes, and unwinds to that height in a `finally`. So a conversion that fails
 * half-way releases everything, and a callback or getter that calls Tcl in the middle of one works above it.
 */

import { c, size } from "../sys/load.ts";
import { type Address, addressOf, joined, pageAt, pointer, wordAt } from "../sys/memory.ts";
import { charsOf, newString, type Obj, retain, storeInteger, storeShortString } from "./tcl_obj.ts";

const HIGH = 2 ** 32;
const USUAL_SLOTS = 2 ** 12;
const KEPT_SLOTS = 2 ** 18;

let slots = new Int32Array(0);
/** The same memory, one address an element. */
let cells = new BigUint64Array(0);
const startHalves = new Int32Array(new ArrayBuffer(8));
let bottom: Deno.PointerValue = null;
let top = 0;
const cell = new BigUint64Array(new ArrayBuffer(8));
const cellHalves = new Int32Array(cell.buffer);
/** Arrays that were outgrown while C may still be reading them. */
let outgrown: Int32Array[] = [];

function resize(capacity: number): void {
  const old = slots;
  slots = new Int32Array(capacity * 2);
  cells = new BigUint64Array(slots.buffer);
  slots.set(old.subarray(0, top * 2));
  bottom = Deno.UnsafePointer.of(slots);
  startHalves.set([addressOf(bottom), addressOf(bottom) / HIGH]);
  if (top > 0) outgrown.push(old);
}

function shrink(): void {
  outgrown = [];
  if (cells.length > KEPT_SLOTS) resize(USUAL_SLOTS);
}

function grow(): void {
  resize(Math.max(USUAL_SLOTS, top * 4));
}

/** How many references are held. */
export function height(): number {
  return top;
}

/** Pushes an object by the halves of its address. The caller adds the reference. */
export function pushHalves(low: number, high: number): void {
  if (top === cells.length) grow();
  slots[top * 2] = low;
  slots[top * 2 + 1] = high;
  top++;
}

/** Holds a reference to an object until the stack is unwound past it. */
export function push(obj: Obj): Obj {
  pushLoose(obj);
  return retain(obj);
}

/**
 * Pushes an object without a reference, for a list that is about to take the first. Loose objects leave the stack by
 * `takeList`, and by `discardLoose` if it is never made.
 */
export function pushLoose(obj: Obj): void {
  pushHalves(obj | 0, obj / HIGH | 0);
}

/** Pushes a new integer of 32 bits, loose. */
export function pushLooseInteger(value: number): void {
  if (top === cells.length) grow();
  storeInteger(cells, top, value);
  top++;
}

/** Pushes a new string of at most `SHORT_STRING` units, loose. */
export function pushLooseString(text: string): void {
  if (top === cells.length) grow();
  storeShortString(cells, top, text);
  top++;
}

/** Makes a new list of the loose objects from a height upwards, and takes them off the stack. */
export function takeList(from: number): Obj {
  storeArrayAt(from, cellHalves, 0);
  cell[0] = c.Tcl_NewListObj(size(top - from), cell[0]);
  top = from;
  return joined(cellHalves[0], cellHalves[1]);
}

/** Frees the loose objects from a height upwards, but for those that something else holds. */
export function discardLoose(to: number): void {
  for (let i = to; i < top; i++) retain(objectAt(i));
  unwind(to);
}

/** Text as a `const char *` that holds until the stack is unwound. */
export function pushChars(text: string): Address {
  return charsOf(push(newString(text)));
}

/** The object at a height. */
export function objectAt(index: number): Obj {
  return joined(slots[index * 2], slots[index * 2 + 1]);
}

/** The objects from a height upwards, as a `Tcl_Obj **`. Later pushes do not move them. */
export function arrayAt(index: number): Address {
  return joined(startHalves[0], startHalves[1]) + index * 8;
}

/** Writes the halves of `arrayAt(index)` into `target`, from `at`. */
export function storeArrayAt(index: number, target: Int32Array, at: number): void {
  const low = (startHalves[0] >>> 0) + index * 8;
  target[at] = low;
  target[at + 1] = low < HIGH ? startHalves[1] : startHalves[1] + 1;
}

/** `arrayAt` as a pointer object. */
export function pointerAt(index: number): Deno.PointerValue {
  return index === 0 ? bottom : pointer(arrayAt(index));
}

/** Releases everything from a height upwards. */
export function unwind(to: number): void {
  for (let i = top - 1; i >= to; i--) {
    const low = slots[i * 2];
    const { ints } = pageAt(low, slots[i * 2 + 1]);
    if (ints[wordAt(low)] > 1) ints[wordAt(low)]--;
    else c.Tcl_DbDecrRefCount(cells[i], 0n, 0);
  }
  top = to;
  if (to === 0 && outgrown.length > 0) shrink();
}
