/** Finding Tcl's channels, and `Tcl_ChannelType`, the table of functions behind each. */

import { Status } from "../interp/error_bridge.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { c } from "../sys/load.ts";
import { type Address, address, bytesAt, native, pageOf, readLong } from "../sys/memory.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { tcl } from "./symbols.ts";

/** The directions of a channel. */
export const READABLE = 2;
/** See `READABLE`. */
export const WRITABLE = 4;

/** The offsets of the fields that we use. */
export const ChannelField = {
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
  const page = pageOf(at);
  const index = (at - page.start) >> 2;
  page.ints[index] = value % 2 ** 32;
  page.ints[index + 1] = value / 2 ** 32;
}

/** The name that a channel is registered under. */
export function channelNameOf(channel: Address): string {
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

/** The channel of a name in an interpreter, or 0. */
export function findChannel(interp: RawInterp, name: string): Address {
  return interp.use(() => address(c.Tcl_GetChannel(native(interp.address), native(pushChars(name)), null)));
}

/** The channel of a name in an interpreter. Throws if there is none. */
export function channelOf(interp: RawInterp, name: string): Address {
  const channel = findChannel(interp, name);
  if (channel === 0) interp.use(() => interp.check(Status.ERROR));
  return channel;
}

/** The names of an interpreter's channels. */
export function channelNames(interp: RawInterp): string[] {
  return interp.use(() => {
    c.Tcl_GetChannelNames(native(interp.address));
    return interp.read(interp.result(), { list: "string" }) as string[];
  });
}

/** Tcl's and the driver's record of each of an interpreter's channels and transforms, but for those that `skip` names. */
export function* channelRecords(interp: RawInterp, skip: (layer: Address) => boolean): Generator<Address> {
  for (const name of channelNames(interp)) {
    const channel = findChannel(interp, name);
    let layer = channel && address(tcl.Tcl_GetTopChannel(native(channel)));
    for (; layer !== 0 && !skip(layer); layer = address(tcl.Tcl_GetStackedChannel(native(layer)))) {
      yield layer;
      yield address(tcl.Tcl_GetChannelInstanceData(native(layer)));
    }
  }
}

/** Takes a channel from an interpreter, which closes it unless another has it too. */
export function dropChannel(interp: RawInterp, name: string): void {
  const channel = interp.closed ? 0 : findChannel(interp, name);
  if (channel !== 0) interp.use(() => tcl.Tcl_UnregisterChannel(interp.handle[0], native(channel)));
}
