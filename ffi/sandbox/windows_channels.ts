/**
 * Pipes and sockets on Windows. Tcl gives each pipe threads that wait in `ReadFile` and `WriteFile`, which no time limit
 * can stop. A sandbox never wakes those threads: it asks the pipe itself, and writes to it without waiting.
 */

import { cStringAt } from "../obj/tcl_utf8.ts";
import { type Address, address, native, readLong } from "../sys/memory.ts";
import { ChannelField, READABLE } from "./driver.ts";
import { tcl } from "./symbols.ts";
import { kernelCalls, winsock } from "./windows_symbols.ts";

const PIPE_WAIT = Uint32Array.of(0);
const PIPE_NOWAIT = Uint32Array.of(1);
/** How long a pipe that was full counts as such. Nothing tells when it has room again. */
const FULL_MS = 1;

/** The pipes that were found full, and when. */
const fullSince = new Map<number, number>();
const count = new Uint32Array(1);

/** The name of a channel's driver: `file`, `pipe` or `tcp`. */
export function driverName(channel: Address): string {
  return cStringAt(readLong(address(tcl.Tcl_GetChannelType(native(channel))) + ChannelField.NAME));
}

function socketIsReady(socket: number, direction: number): boolean {
  // Each is an `fd_set` with one socket. A connection that failed is an exception, and counts as ready.
  const [wanted, failed] = [0, 0].map(() => BigUint64Array.of(1n, BigInt(socket)));
  const [read, write] = direction === READABLE ? [wanted, null] : [null, wanted];
  return winsock.select(0, read, write, failed, new Int32Array(2)) !== 0;
}

/** Whether reading or writing a channel, whose handle for that is given, would not wait. */
export function isReadyOnWindows(channel: Address, direction: number, handle: number): boolean {
  if (handle < 0) return false;
  const driver = driverName(channel);
  if (driver === "tcp") return socketIsReady(handle, direction);
  if (driver !== "pipe") return true;
  if (direction === READABLE) return !kernelCalls.PeekNamedPipe(native(handle), 0n, 0, 0n, count, 0n) || count[0] > 0;
  return performance.now() - (fullSince.get(handle) ?? -Infinity) >= FULL_MS;
}

/** Writes what fits into a pipe now. Returns how many bytes that was, or -1 if nothing reads the pipe any more. */
export function writeToPipe(handle: number, buffer: bigint, length: number): number {
  // Only for this write, as a program may be given the same handle.
  kernelCalls.SetNamedPipeHandleState(native(handle), PIPE_NOWAIT, 0n, 0n);
  let written = 0;
  // Windows writes all or nothing.
  for (let size = length; size > 0 && written === 0; size >>= 1) {
    written = kernelCalls.WriteFile(native(handle), buffer, size, count, 0n) ? count[0] : -1;
  }
  kernelCalls.SetNamedPipeHandleState(native(handle), PIPE_WAIT, 0n, 0n);
  if (written === 0) fullSince.set(handle, performance.now());
  else fullSince.delete(handle);
  return written;
}
