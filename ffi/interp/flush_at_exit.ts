/** Flushes what scripts have written. Deno ends the process without finalising Tcl, which would lose it. */

import { enter, leave } from "../loop/call_depth.ts";
import { c } from "../sys/load.ts";
import { type Address, address, native } from "../sys/memory.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { height, pushChars, unwind } from "../obj/ref_stack.ts";

const WRITABLE = 4;
/** An uncaught error ends the process without an `unload`. */
const ENDINGS = ["unload", "error", "unhandledrejection"];

/** An interpreter's channels, the standard ones included. Each is looked up only as its turn comes. */
export function* channelsOf(interp: Address): Generator<{ name: string; channel: bigint; isWritable: boolean }> {
  const mode = new Int32Array(1);
  if (c.Tcl_GetChannelNames(native(interp)) !== 0) return;
  for (const name of readAs(interp, address(c.Tcl_GetObjResult(native(interp))), { list: "string" }) as string[]) {
    const base = height();
    const channel = c.Tcl_GetChannel(native(interp), native(pushChars(name)), mode);
    unwind(base);
    if (channel !== 0n) yield { name, channel, isWritable: (mode[0] & WRITABLE) !== 0 };
  }
}

/** Flushes an interpreter's channels. A channel that fails is left as it is. */
export function flushChannels(interp: Address): void {
  for (const { channel, isWritable } of channelsOf(interp)) if (isWritable) c.Tcl_Flush(channel);
}

/**
 * Flushes the channels of `interps`, a live collection, whenever the process may be about to end. Returns a function
 * that cancels it.
 */
export function flushAtExit(interps: Iterable<{ readonly address: Address }>): () => void {
  function flushAll(): void {
    enter();
    try {
      for (const interp of interps) flushChannels(interp.address);
    } finally {
      leave();
    }
  }
  return onEnding(flushAll);
}

/** Calls `listener` whenever the process may be about to end. Returns a function that cancels it. */
export function onEnding(listener: () => void): () => void {
  for (const event of ENDINGS) addEventListener(event, listener);
  return () => ENDINGS.forEach((event) => removeEventListener(event, listener));
}
