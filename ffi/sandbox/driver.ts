/** `Tcl_ChannelType`, the table of functions behind a channel, and waiting on descriptors. */

import { libc } from "../sys/libc.ts";
import { type Address, address, bytesAt, native, readLong } from "../sys/memory.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { POSIX, tcl } from "./symbols.ts";

/** The directions of a channel. */
export const READABLE = 2;
/** See `READABLE`. */
export const WRITABLE = 4;

/** The offsets of the fields that we use. */
export const Field = {
  NAME: 0,
  VERSION: 8,
  CLOSE: 16,
  INPUT: 24,
  OUTPUT: 32,
  WATCH: 64,
  GET_HANDLE: 72,
  CLOSE_2: 80,
  BLOCK_MODE: 88,
} as const;

const TYPE_SIZE = 136;

/** A table that is never freed: a copy of `original`, or an empty one. */
export function newChannelType(original?: Address): Address {
  const type = address(tcl.Tcl_Alloc(native(TYPE_SIZE)));
  bytesAt(type, TYPE_SIZE).set(original === undefined ? new Uint8Array(TYPE_SIZE) : bytesAt(original, TYPE_SIZE));
  return type;
}

/** Stores a pointer. */
export function writeLong(at: Address, value: Address): void {
  bytesAt(at, 8).set(new Uint8Array(BigUint64Array.of(native(value)).buffer));
}

/** The name that a channel is registered under. */
export function nameOf(channel: Address): string {
  return cStringAt(address(tcl.Tcl_GetChannelName(native(channel))));
}

/** Gives a channel that is not registered yet a name in ASCII. The name is the first field of its first field. */
export function renameChannel(channel: Address, name: string): void {
  const field = readLong(channel);
  const old = tcl.Tcl_GetChannelName(native(channel));
  if (readLong(field) !== address(old)) throw unknownLayout();
  const chars = address(tcl.Tcl_Alloc(native(name.length + 1)));
  new TextEncoder().encodeInto(`${name}\0`, bytesAt(chars, name.length + 1));
  writeLong(field, chars);
  tcl.Tcl_Free(old);
}

/** The error for when a field of a channel is not where it is in Tcl 8.6 and 9.0. */
export function unknownLayout(): Error {
  return new Error("Cannot open a channel in a sandbox: this build of Tcl lays its channels out in an unknown way");
}

/** Stores an error number where a driver function is asked to, and returns what that function must return. */
export function failWith(errorAt: bigint, errno: number): number {
  bytesAt(address(errorAt), 4).set(new Uint8Array(Int32Array.of(errno).buffer));
  return -1;
}

/** The function in a field of a table, if it has one. Tcl 8.6 marks an unused `closeProc` with 1. */
export function functionAt<const D extends Deno.ForeignFunction>(
  type: Address,
  field: number,
  definition: D,
): Deno.UnsafeFnPointer<D> | undefined {
  const at = readLong(type + field);
  if (at <= 1) return undefined;
  return new Deno.UnsafeFnPointer(Deno.UnsafePointer.create(native(at)) as Deno.PointerObject<D>, definition);
}

/** One direction of a channel. */
export interface Interest {
  readonly channel: Address;
  readonly direction: number;
}

const POLLIN = 1;
const POLLOUT = 4;
const handle = new BigUint64Array(1);

/** The descriptor behind one direction of a channel, or -1. */
export function descriptorOf({ channel, direction }: Interest): number {
  return tcl.Tcl_GetChannelHandle(native(channel), direction, handle) === 0 ? Number(handle[0]) : -1;
}

/** Waits up to `ms` for one of `interests`, and returns those that are ready. It may return early. */
export function waitForAny<T extends Interest>(interests: readonly T[], ms: number): T[] {
  const timeout = Math.ceil(Math.max(0, Math.min(ms, 2 ** 30)));
  if (interests.length === 0 && timeout > 0) tcl.Tcl_Sleep(timeout);
  // On Windows these are all files, which are always ready.
  if (interests.length === 0 || !POSIX) return [...interests];
  // Each is a `struct pollfd`: the descriptor, then `events` and `revents` in 16 bits each.
  const records = Int32Array.from(
    interests.flatMap((interest) => [descriptorOf(interest), interest.direction === READABLE ? POLLIN : POLLOUT]),
  );
  libc.poll(records, native(interests.length), timeout);
  return interests.filter((_, i) => records[i * 2 + 1] >> 16 !== 0);
}
