/**
 * Native addresses as plain numbers, and the memory behind them.
 *
 * V8 passes a `usize` on its fast path only as a bigint, and skips allocating that bigint only when it comes straight
 * from, or goes straight to, a `BigUint64Array`. So `native` and `address` belong directly around a call.
 *
 * Arithmetic on a double costs several times that on an integer, so the paths that run for each word or element take
 * an address as its two signed 32-bit halves, `low` and `high`.
 */

/** A native address. User-space addresses have at most 52 bits, so a double holds them exactly. */
export type Address = number;

const HIGH = 2 ** 32;
const whole = new BigUint64Array(1);
const halves = new Uint32Array(whole.buffer);

/** An address as a `usize` argument. */
export function native(at: Address): bigint {
  halves[0] = at;
  halves[1] = at / HIGH;
  return whole[0];
}

/** A `usize` result as an address. */
export function address(result: bigint): Address {
  whole[0] = result;
  return halves[0] + halves[1] * HIGH;
}

/** An address as a `pointer` argument. */
export function pointer(at: Address): Deno.PointerValue {
  return Deno.UnsafePointer.create(native(at));
}

/** The address that a pointer object holds. */
export function addressOf(value: Deno.PointerValue): Address {
  return Number(Deno.UnsafePointer.value(value));
}

// An UnsafePointerView checks permission on every read. A typed array over the page that holds the address does not.
// A page may cover unmapped memory, which is harmless until it is read.
const PAGE = 2 ** 22;
const PER_PAGE = 1 / PAGE;
const MAX_PAGES = 1024;

/** How many bytes past any address its page is sure to cover. */
export const OVERLAP = 4096;

/** A view of part of the address space. */
export class Page {
  /** The address of the first byte. */
  readonly start: Address;
  /** The page as bytes. */
  readonly bytes: Uint8Array;
  /** The page as aligned 32-bit words. */
  readonly ints: Int32Array;
  /** The page as aligned doubles. */
  readonly doubles: Float64Array;

  constructor(readonly index: number, buffer: ArrayBuffer) {
    this.start = index * PAGE;
    this.bytes = new Uint8Array(buffer);
    this.ints = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

const pages = new Map<number, Page>();
const recent: Page[] = new Array(64).fill(new Page(-1, new ArrayBuffer(0)));

function mapPage(index: number): Page {
  let page = pages.get(index);
  if (page === undefined) {
    if (pages.size === MAX_PAGES) pages.clear();
    page = new Page(index | 0, Deno.UnsafePointerView.getArrayBuffer(pointer(index * PAGE)!, PAGE + OVERLAP));
    pages.set(index, page);
  }
  return recent[index & 63] = page;
}

/** The page that holds an address. */
export function pageOf(at: Address): Page {
  const index = (at * PER_PAGE) | 0;
  const page = recent[index & 63];
  return page.index === index ? page : mapPage(index);
}

/** The page that holds an address, given as its halves. */
export function pageAt(low: number, high: number): Page {
  const index = high << 10 | low >>> 22;
  const page = recent[index & 63];
  return page.index === index ? page : mapPage(index);
}

/** Where an address with this low half is in its page's `bytes`. */
export function byteAt(low: number): number {
  return low & 0x3fffff;
}

/** Where an aligned address with this low half is in its page's `ints`. */
export function wordAt(low: number): number {
  return (low & 0x3fffff) >> 2;
}

/** An address from its halves. */
export function joined(low: number, high: number): Address {
  return (low >>> 0) + high * HIGH;
}

/** Reads an aligned `int`. */
export function readInt(at: Address): number {
  const page = pageOf(at);
  return page.ints[(at - page.start) >> 2];
}

/** Reads an aligned pointer, or a signed 64-bit integer, which is exact up to 2^53. */
export function readLong(at: Address): number {
  const page = pageOf(at);
  const index = (at - page.start) >> 2;
  return (page.ints[index] >>> 0) + page.ints[index + 1] * HIGH;
}

/** Reads an aligned `double`. */
export function readDouble(at: Address): number {
  const page = pageOf(at);
  return page.doubles[(at - page.start) >> 3];
}

/** A view, not a copy, of native bytes. It holds only as long as their owner keeps them. */
export function bytesAt(at: Address, length: number): Uint8Array {
  if (length === 0) return new Uint8Array(0);
  if (length > OVERLAP) return new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(pointer(at)!, length));
  const page = pageOf(at);
  return page.bytes.subarray(at - page.start, at - page.start + length);
}

/** Room for what a function writes through a pointer: an `int`, a 64-bit size or an address. */
export class OutParameter {
  /** The argument to pass. It starts as zero, and a given instance must always receive the same C type. */
  readonly buffer: Uint32Array<ArrayBuffer> = new Uint32Array(new ArrayBuffer(8));

  /** What was written, read as unsigned. */
  get value(): number {
    return this.buffer[0] + this.buffer[1] * HIGH;
  }
}
