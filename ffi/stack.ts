/**
 * The references that calls under way hold, laid out as C arrays of `Tcl_Obj *`.
 *
 * A call notes `height()`, pushes what it makes, and unwinds to that height in a `finally`. So a conversion that fails
 * half-way releases everything, and a callback or getter that calls Tcl in the middle of one works above it.
 */

import { type Address, addressOf, pointer } from "./memory.ts";
import { charsOf, newString, type Obj, release, retain } from "./objects.ts";

const HIGH = 2 ** 32;
const USUAL_SLOTS = 2 ** 12;
const KEPT_SLOTS = 2 ** 18;

let slots = new Uint32Array(0);
let start: Address = 0;
let bottom: Deno.PointerValue = null;
let top = 0;
/** Arrays that were outgrown while C may still be reading them. */
let outgrown: Uint32Array[] = [];

function resize(capacity: number): void {
  const old = slots;
  slots = new Uint32Array(capacity * 2);
  slots.set(old.subarray(0, top * 2));
  bottom = Deno.UnsafePointer.of(slots);
  start = addressOf(bottom);
  if (top > 0) outgrown.push(old);
}

/** How many references are held. */
export function height(): number {
  return top;
}

/** Holds a reference to an object until the stack is unwound past it. */
export function push(obj: Obj): Obj {
  if (top * 2 === slots.length) resize(Math.max(USUAL_SLOTS, top * 4));
  slots[top * 2] = obj;
  slots[top * 2 + 1] = obj / HIGH;
  top++;
  return retain(obj);
}

/** Text as a `const char *` that holds until the stack is unwound. */
export function pushChars(text: string): Address {
  return charsOf(push(newString(text)));
}

/** The object at a height. */
export function objectAt(index: number): Obj {
  return slots[index * 2] + slots[index * 2 + 1] * HIGH;
}

/** The objects from a height upwards, as a `Tcl_Obj **`. Later pushes do not move them. */
export function arrayAt(index: number): Address {
  return start + index * 8;
}

/** `arrayAt` as a pointer object. */
export function pointerAt(index: number): Deno.PointerValue {
  return index === 0 ? bottom : pointer(arrayAt(index));
}

/** Releases everything from a height upwards. */
export function unwind(to: number): void {
  while (top > to) release(objectAt(--top));
  if (outgrown.length > 0 && top === 0) {
    outgrown = [];
    if (slots.length > KEPT_SLOTS * 2) resize(USUAL_SLOTS);
  }
}
