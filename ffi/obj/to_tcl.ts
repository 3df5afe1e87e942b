/** JavaScript values to Tcl objects. Getters and proxies may run any code in the middle of a conversion. */

import { c, size } from "../sys/load.ts";
import { checkBytes, checkElements, checkNesting } from "../base/limits.ts";
import { address, native } from "../sys/memory.ts";
import { newInteger, newString, type Obj, retain, SHORT_STRING } from "./tcl_obj.ts";
import {
  discardLoose,
  height,
  objectAt,
  push,
  pushLoose,
  pushLooseInteger,
  pushLooseString,
  takeList,
  unwind,
} from "./ref_stack.ts";
import { describe, isPlainObject } from "../base/checks.ts";
import { Double, Vals } from "../base/values.ts";

/** A container that is being converted, and those that it is in. */
interface Level {
  readonly container: object;
  readonly outer: Level | undefined;
  readonly depth: number;
}

let bytesSent = 0;
let elementsSent = 0;
const parsed = new Float64Array(new ArrayBuffer(8));

/** The one object that stands for -0, once it is needed: an integer to Tcl, with the text "-0". */
export let negativeZero: Obj = 0;

/** Starts counting a call's arguments against the limits. */
export function startSending(): void {
  bytesSent = elementsSent = 0;
}

/** Counts words or elements against the limit of the call. */
export function countElements(count: number): void {
  checkElements(elementsSent += count);
}

/** An object with this text, which Tcl has already parsed as a number. */
function newParsed(text: string): Obj {
  const obj = newString(text);
  c.Tcl_GetDoubleFromObj(0n, native(obj), parsed);
  return obj;
}

function fromNumber(value: number): Obj {
  if (!Number.isSafeInteger(value)) return address(c.Tcl_NewDoubleObj(value));
  if (value === 0 && 1 / value < 0) return negativeZero ||= retain(newParsed("-0"));
  return newInteger(value);
}

function fromString(text: string): Obj {
  checkBytes(bytesSent += text.length);
  return newString(text);
}

function fromBytes(bytes: Uint8Array): Obj {
  // The length decides how much C reads, so it must not come from a getter that a subclass can replace.
  const length: number = Reflect.get(Uint8Array.prototype, "length", bytes);
  checkBytes(bytesSent += length);
  return address(c.Tcl_NewByteArrayObj(length === 0 ? parsed : bytes as Uint8Array<ArrayBuffer>, size(length)));
}

/** Whether a number is an integer of 32 bits, and not -0. */
export function isSmallInteger(value: number): boolean {
  return Object.is(value | 0, value);
}

function pushElements(array: readonly unknown[], level: Level): void {
  const length = array.length >>> 0;
  countElements(length);
  for (let i = 0; i < length; i++) {
    const value = array[i];
    if (typeof value === "number" && isSmallInteger(value)) {
      pushLooseInteger(value);
    } else if (typeof value === "string" && value.length <= SHORT_STRING) {
      checkBytes(bytesSent += value.length);
      pushLooseString(value);
    } else {
      pushLoose(convert(value, level));
    }
  }
}

function fromArray(array: readonly unknown[], level: Level): Obj {
  const base = height();
  try {
    pushElements(array, level);
  } catch (error) {
    discardLoose(base);
    throw error;
  }
  return takeList(base);
}

function fromEntries(entries: Iterable<[unknown, unknown]>, level: Level): Obj {
  const base = height();
  try {
    for (const [key, value] of entries) {
      countElements(2);
      push(convert(key, level));
      push(convert(value, level));
    }
    const dict = address(c.Tcl_NewDictObj());
    for (let i = base; i < height(); i += 2) {
      c.Tcl_DictObjPut(0n, native(dict), native(objectAt(i)), native(objectAt(i + 1)));
    }
    return dict;
  } finally {
    unwind(base);
  }
}

function fromContainer(container: object, outer: Level | undefined): Obj {
  for (let level = outer; level !== undefined; level = level.outer) {
    if (level.container === container) throw new TypeError("Cannot convert the value to Tcl: it contains itself");
  }
  const level = { container, outer, depth: outer === undefined ? 1 : outer.depth + 1 };
  checkNesting(level.depth);
  if (Array.isArray(container)) return fromArray(container, level);
  return fromEntries(container instanceof Map ? container : Object.entries(container), level);
}

function fromOther(value: unknown, level: Level | undefined): Obj {
  if (Array.isArray(value)) return fromContainer(value, level);
  if (value === undefined || value === null) return newString("");
  if (typeof value === "boolean") return newInteger(value ? 1 : 0);
  if (typeof value === "bigint") {
    if (BigInt.asIntN(64, value) === value) return address(c.Tcl_NewWideIntObj(value));
    return newParsed(value.toString());
  }
  if (value instanceof Uint8Array) return fromBytes(value);
  if (value instanceof Double) return address(c.Tcl_NewDoubleObj(Number(value.value)));
  if (value instanceof Map || isPlainObject(value)) return fromContainer(value, level);
  if (value instanceof Vals) {
    throw new TypeError("Cannot convert vals(...) to one Tcl value: it can only stand among the arguments of a call");
  }
  throw new TypeError(
    `Cannot convert ${describe(value)} to a Tcl value: use a string, number, bigint, boolean, Uint8Array, array, ` +
      "Map or plain object",
  );
}

function convert(value: unknown, level: Level | undefined): Obj {
  if (typeof value === "string") return fromString(value);
  return typeof value === "number" ? fromNumber(value) : fromOther(value, level);
}

/** One more value of the call that `startSending` began. The caller must retain it. */
export function nextToTcl(value: unknown): Obj {
  return convert(value, undefined);
}

/** A value on its own. The caller must retain it. */
export function toTcl(value: unknown): Obj {
  startSending();
  return convert(value, undefined);
}
