/** Waiting until channels can be read or written, without Tcl's event loop. */

import { libc } from "../sys/libc.ts";
import { type Address, native } from "../sys/memory.ts";
import { READABLE } from "./driver.ts";
import { POSIX, tcl } from "./symbols.ts";
import { isReadyOnWindows } from "./windows_channels.ts";

/** One direction of a channel. */
export interface Interest {
  readonly channel: Address;
  readonly direction: number;
}

const POLLIN = 1;
const POLLOUT = 4;
const handle = new BigUint64Array(1);

/** The descriptor behind one direction of a channel, or on Windows its handle, or -1. */
export function descriptorOf({ channel, direction }: Interest): number {
  return tcl.Tcl_GetChannelHandle(native(channel), direction, handle) === 0 ? Number(handle[0]) : -1;
}

function wholeMs(ms: number): number {
  return Math.ceil(Math.max(0, Math.min(ms, 2 ** 30)));
}

/** Does nothing for `ms`. */
export function pause(ms: number): void {
  if (ms > 0) tcl.Tcl_Sleep(wholeMs(ms));
}

/** Waits up to `ms` for one of `interests`, and returns those that are ready. It may return early. */
export function waitForAny<T extends Interest>(interests: readonly T[], ms: number): T[] {
  if (interests.length === 0 || !POSIX) {
    // Windows cannot wait for a pipe, so there the caller asks again each millisecond.
    const ready = interests.filter((each) => isReadyOnWindows(each.channel, each.direction, descriptorOf(each)));
    if (ready.length === 0) pause(interests.length === 0 ? ms : Math.min(ms, 1));
    return ready;
  }
  // Each is a `struct pollfd`: the descriptor, then `events` and `revents` in 16 bits each.
  const records = Int32Array.from(
    interests.flatMap((interest) => [descriptorOf(interest), interest.direction === READABLE ? POLLIN : POLLOUT]),
  );
  libc.poll(records, native(interests.length), wholeMs(ms));
  return interests.filter((_, i) => records[i * 2 + 1] >> 16 !== 0);
}
