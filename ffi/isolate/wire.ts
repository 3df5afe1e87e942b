/**
 * Messages as bytes. A message is a row of values, and a value is a tag followed by its content.
 *
 * Whatever can be sent to Tcl can be encoded, and keeps all that decides which Tcl object it becomes. Decoding trusts
 * nothing: any bytes give either values within the limits of a call, or an error.
 */

import { describe, isPlainObject } from "../base/checks.ts";
import { checkBytes, checkElements, checkNesting, MAX_BYTES, MAX_ELEMENTS } from "../base/limits.ts";
import { Double, Vals } from "../base/values.ts";

const Tag = {
  UNDEFINED: 0,
  NULL: 1,
  FALSE: 2,
  TRUE: 3,
  INT32: 4,
  NUMBER: 5,
  /** A number that `double` has wrapped. */
  DOUBLE: 6,
  BIGINT: 7,
  UTF8: 8,
  /** Text with a lone surrogate, which UTF-8 cannot hold. */
  UTF16: 9,
  BYTES: 10,
  ARRAY: 11,
  MAP: 12,
} as const;

/** Each message starts with the number of bytes that follow, in this many. */
export const HEADER = 4;

/** No message is longer: a character takes at most three bytes, and a value nine beside its characters. */
export const MAX_MESSAGE: number = 3 * MAX_BYTES + 9 * MAX_ELEMENTS + 2 ** 16;

/** Room for the words of a message that are ours, beside the user's values. */
const ENVELOPE = 64;
/** Up to this length a loop is faster than the built-in converters, and V8 joins characters into a flat string. */
const SHORT_TEXT = 12;
const BUFFER_SIZE = 2 ** 14;

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

function unconvertible(value: unknown): TypeError {
  const problem = value instanceof Vals
    ? "vals(...) to one Tcl value: it can only stand among the arguments of a call"
    : `${
      describe(value)
    } to a Tcl value: use a string, number, bigint, boolean, Uint8Array, array, Map or plain object`;
  return new TypeError(`Cannot convert ${problem}`);
}

/** Builds one message. Getters may run any code meanwhile, so each message that is being built has its own. */
class Writer {
  bytes: Uint8Array<ArrayBuffer> = new Uint8Array(BUFFER_SIZE);
  length = 0;
  #view = new DataView(this.bytes.buffer);
  #size = 0;
  #elements = 0;
  /** The containers that the next value is in. */
  #path: object[] = [];

  message(values: readonly unknown[]): void {
    this.length = HEADER;
    this.#size = -ENVELOPE;
    checkElements(this.#elements = values.length - ENVELOPE);
    for (const value of values) this.#value(value);
    this.#view.setUint32(0, this.length - HEADER, true);
  }

  #reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const size = Math.max(this.length + count + BUFFER_SIZE, Math.ceil(this.bytes.length * 1.5));
    this.bytes = new Uint8Array(this.bytes.buffer.transfer(size));
    this.#view = new DataView(this.bytes.buffer);
  }

  #tag(tag: number): void {
    this.#reserve(9);
    this.bytes[this.length++] = tag;
  }

  #tagged(tag: number, integer: number): void {
    this.#tag(tag);
    this.#view.setInt32(this.length, integer, true);
    this.length += 4;
  }

  #float(tag: number, value: number): void {
    this.#tag(tag);
    this.#view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  #text(tag: number, text: string): void {
    checkBytes(this.#size += text.length);
    if (!text.isWellFormed()) return this.#units(text);
    this.#tagged(tag, 0);
    const start = this.length;
    let read = 0;
    this.#reserve(text.length);
    if (text.length <= SHORT_TEXT) {
      for (let unit; (unit = text.charCodeAt(read)) < 0x80; read++) this.bytes[this.length++] = unit;
    }
    while (read < text.length) {
      this.#reserve(text.length - read + 4);
      const done = (encoder ??= new TextEncoder()).encodeInto(text.slice(read), this.bytes.subarray(this.length));
      read += done.read;
      this.length += done.written;
    }
    this.#view.setInt32(start - 4, this.length - start, true);
  }

  #units(text: string): void {
    this.#tagged(Tag.UTF16, text.length);
    this.#reserve(text.length * 2);
    for (let i = 0; i < text.length; i++, this.length += 2) this.#view.setUint16(this.length, text.charCodeAt(i), true);
  }

  #binary(bytes: Uint8Array): void {
    const length: number = Reflect.get(Uint8Array.prototype, "length", bytes);
    checkBytes(this.#size += length);
    this.#tagged(Tag.BYTES, length);
    this.#reserve(length);
    if (length > 0) this.bytes.set(bytes, this.length);
    this.length += length;
  }

  #container(container: object): void {
    if (this.#path.includes(container)) throw new TypeError("Cannot convert the value to Tcl: it contains itself");
    checkNesting(this.#path.push(container));
    if (Array.isArray(container)) {
      const length = container.length >>> 0;
      checkElements(this.#elements += length);
      this.#tagged(Tag.ARRAY, length);
      for (let i = 0; i < length; i++) this.#value(container[i]);
    } else {
      this.#tagged(Tag.MAP, 0);
      const countAt = this.length - 4;
      let count = 0;
      for (const [key, value] of container instanceof Map ? container : Object.entries(container)) {
        checkElements(this.#elements += 2);
        this.#value(key);
        this.#value(value);
        count++;
      }
      this.#view.setInt32(countAt, count, true);
    }
    this.#path.pop();
  }

  #value(value: unknown): void {
    if (typeof value === "string") this.#text(Tag.UTF8, value);
    else if (typeof value === "number") {
      if (Object.is(value | 0, value)) this.#tagged(Tag.INT32, value);
      else this.#float(Tag.NUMBER, value);
    } else if (value === undefined || value === null) this.#tag(value === null ? Tag.NULL : Tag.UNDEFINED);
    else if (typeof value === "boolean") this.#tag(value ? Tag.TRUE : Tag.FALSE);
    else if (typeof value === "bigint") this.#text(Tag.BIGINT, value.toString(16));
    else if (value instanceof Uint8Array) this.#binary(value);
    else if (value instanceof Double) this.#float(Tag.DOUBLE, Number(value.value));
    else if (Array.isArray(value) || value instanceof Map || isPlainObject(value)) this.#container(value);
    else throw unconvertible(value);
  }
}

/** The writer that the next message can use. One that failed, or has grown, is not used again. */
let spareWriter: Writer | undefined;

/** Takes a message, which is the first `length` of `bytes`. They hold only until it returns. */
export type MessageTaker = (bytes: Uint8Array<ArrayBuffer>, length: number) => void;

/** Encodes a message, with its header. */
export function encodeMessage(values: readonly unknown[], take: MessageTaker): void {
  const writer = spareWriter ?? new Writer();
  spareWriter = undefined;
  writer.message(values);
  take(writer.bytes, writer.length);
  if (writer.bytes.length === BUFFER_SIZE) spareWriter = writer;
  else writer.bytes.buffer.transfer(0);
}

/**
 * About how many bytes of V8's heap each kind of value takes beside its content. Five bytes can stand for an empty
 * `Map`, so the limit on elements alone would let one message exhaust the heap.
 */
const Cost = { ELEMENT: 8, ENTRY: 48, SCALAR: 24, ARRAY: 48, MAP: 200, BYTES: 220 } as const;
const MAX_COST = 2 ** 29;

/** Reads the messages that come to lie in one buffer. */
export class MessageReader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;
  #end = 0;
  #size = 0;
  #elements = 0;
  #cost = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The values of the message between two offsets, its header excluded. Throws if it is malformed. */
  decode(start: number, end: number): unknown[] {
    this.#at = start;
    this.#end = end;
    this.#size = this.#elements = -ENVELOPE;
    this.#cost = 0;
    const values = [];
    while (this.#at < this.#end) {
      this.#charge(1, Cost.ELEMENT);
      values.push(this.#value(0));
    }
    return values;
  }

  #charge(elements: number, cost: number): void {
    checkElements(this.#elements += elements);
    if ((this.#cost += cost) > MAX_COST) throw new RangeError("its values would take too much memory");
  }

  /** Moves past `count` bytes, and returns where they start. */
  #take(count: number): number {
    if (count > this.#end - this.#at) throw new RangeError("it ends in the middle of a value");
    return (this.#at += count) - count;
  }

  #count(): number {
    return this.#view.getUint32(this.#take(4), true);
  }

  #utf8(): string {
    const start = this.#take(this.#count());
    let text = "";
    let at = start;
    if (this.#at - start <= SHORT_TEXT) {
      for (; at < this.#at && this.#bytes[at] < 0x80; at++) text += String.fromCharCode(this.#bytes[at]);
    }
    if (at < this.#at) {
      decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
      text = decoder.decode(this.#bytes.subarray(start, this.#at));
    }
    return this.#counted(text);
  }

  #utf16(): string {
    const length = this.#count();
    const start = this.#take(length * 2);
    checkBytes(this.#size + length);
    const pieces = [];
    for (let at = start; at < this.#at; at += BUFFER_SIZE) {
      const units = new Uint16Array(this.#bytes.slice(at, Math.min(at + BUFFER_SIZE, this.#at)).buffer);
      pieces.push(Reflect.apply(String.fromCharCode, null, units));
    }
    return this.#counted(pieces.join(""));
  }

  #counted<T extends { length: number }>(content: T): T {
    checkBytes(this.#size += content.length);
    this.#charge(0, content instanceof Uint8Array ? Cost.BYTES : Cost.SCALAR);
    return content;
  }

  #bigint(): bigint {
    const digits = this.#utf8();
    return digits.startsWith("-") ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
  }

  #float(): number {
    this.#charge(0, Cost.SCALAR);
    return this.#view.getFloat64(this.#take(8), true);
  }

  #array(depth: number): unknown[] {
    const length = this.#count();
    checkNesting(depth);
    this.#charge(length, Cost.ARRAY + length * Cost.ELEMENT);
    if (length > this.#end - this.#at) throw new RangeError("it ends in the middle of a list");
    const values = new Array(length);
    for (let i = 0; i < length; i++) values[i] = this.#value(depth);
    return values;
  }

  #map(depth: number): Map<unknown, unknown> {
    const count = this.#count();
    checkNesting(depth);
    this.#charge(count * 2, Cost.MAP + count * Cost.ENTRY);
    const map = new Map();
    for (let i = 0; i < count; i++) map.set(this.#value(depth), this.#value(depth));
    return map;
  }

  #value(depth: number): unknown {
    const tag = this.#bytes[this.#take(1)];
    switch (tag) {
      case Tag.UNDEFINED:
        return undefined;
      case Tag.NULL:
        return null;
      case Tag.FALSE:
      case Tag.TRUE:
        return tag === Tag.TRUE;
      case Tag.INT32:
        return this.#view.getInt32(this.#take(4), true);
      case Tag.NUMBER:
        return this.#float();
      case Tag.DOUBLE:
        return new Double(this.#float());
      case Tag.BIGINT:
        return this.#bigint();
      case Tag.UTF8:
        return this.#utf8();
      case Tag.UTF16:
        return this.#utf16();
      case Tag.BYTES:
        return this.#counted(this.#bytes.slice(this.#take(this.#count()), this.#at));
      case Tag.ARRAY:
        return this.#array(depth + 1);
      case Tag.MAP:
        return this.#map(depth + 1);
    }
    throw new RangeError(`it holds the unknown tag ${tag}`);
  }
}
