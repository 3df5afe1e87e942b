/**
 * Reads Tcl's private lists of timers and idle calls, which the whole thread shares, so that a sandbox's `vwait` can run
 * the entries that are its own. Tcl makes those for input that is already buffered, and for background errors.
 *
 * No function gives either list. So we add an entry of our own, and follow it. Its address is that of the block which
 * this thread freed last, and that is checked each time against the values that we put in it.
 */

import { Status } from "../interp/error_bridge.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { c, functionAddress, tcl9 } from "../sys/load.ts";
import { type Address, address, native, pointer, readLong } from "../sys/memory.ts";
import type { Keeper } from "./keeper.ts";
import { POSIX, tcl } from "./symbols.ts";

/** The fields of an `IdleHandler`, and of a `TimerHandler` after its time. Only a timer has a token. */
const Entry = { PROCEDURE: 0, DATA: 8, TOKEN: 16, NEXT: 24, SIZE: 32 } as const;
/** Where an interpreter's `ErrAssocData` has its first pending error. */
const FIRST_ERROR = 16;
/** A delay that puts a timer before all others. */
const LONG_AGO_MS = -2e9;
const TAKES_DATA = { parameters: ["usize"], result: "void" } as const;

let markerProc: Address | undefined;
let reportErrors: Address | undefined;
const procedures = new Map<Address, Deno.UnsafeFnPointer<typeof TAKES_DATA>>();

function callProcedure(at: Address, data: Address): void {
  if (!procedures.has(at)) {
    procedures.set(at, new Deno.UnsafeFnPointer(pointer(at) as Deno.PointerObject<typeof TAKES_DATA>, TAKES_DATA));
  }
  procedures.get(at)!.call(native(data));
}

/**
 * Has `add` make an entry, whose fields start at `offset`, and gives their address to `read`. `add` returns a function
 * that removes the entry again, so its procedure is never called.
 */
function withMarker<T>(offset: number, add: (proc: bigint, data: bigint) => () => void, read: (at: Address) => T): T {
  markerProc ??= functionAddress("Tcl_GetErrno");
  for (let attempt = 0; attempt < 16; attempt++) {
    const block = address(tcl.Tcl_Alloc(native(offset + Entry.SIZE)));
    tcl.Tcl_Free(native(block));
    const remove = add(native(markerProc), native(block));
    try {
      const at = block + offset;
      if (readLong(at + Entry.PROCEDURE) === markerProc && readLong(at + Entry.DATA) === block) return read(at);
    } finally {
      remove();
    }
  }
  throw new Error("Cannot serve a sandbox's events: this build of Tcl keeps its timers in an unknown way");
}

/** One of Tcl's own timers. */
export interface ThreadTimer {
  /** Later timers have higher tokens. */
  readonly token: number;
  readonly procedure: Address;
  readonly data: Address;
}

/** The pending timers of this thread, soonest first. */
export function threadTimers(): ThreadTimer[] {
  // A timer starts with its time: two `long`s, which on Windows have 32 bits in Tcl 8.6.
  const offset = POSIX || tcl9 ? 16 : 8;
  const add = (proc: bigint, data: bigint) => {
    const token = c.Tcl_CreateTimerHandler(LONG_AGO_MS, proc, data);
    return () => c.Tcl_DeleteTimerHandler(token);
  };
  return withMarker(offset, add, (marker) => {
    const timers: ThreadTimer[] = [];
    for (let at = readLong(marker + Entry.NEXT); at !== 0; at = readLong(at + offset + Entry.NEXT)) {
      const field = (which: number) => readLong(at + offset + which);
      timers.push({ token: field(Entry.TOKEN), procedure: field(Entry.PROCEDURE), data: field(Entry.DATA) });
    }
    return timers;
  });
}

/** Runs a timer now, unless it has run or been cancelled since it was listed. */
export function runThreadTimer({ token, procedure, data }: ThreadTimer): void {
  if (!threadTimers().some((timer) => timer.token === token)) return;
  c.Tcl_DeleteTimerHandler(native(token));
  callProcedure(procedure, data);
}

/** Tcl's record of an interpreter's background errors, or 0 if it has never had one. */
function errorRecordOf(interp: RawInterp): Address {
  return interp.use(() => address(tcl.Tcl_GetAssocData(interp.handle[0], native(pushChars("tclBgError")), 0n)));
}

/** Whether an interpreter has errors that its `bgerror` has not been given yet. */
export function hasBackgroundErrors(interp: RawInterp): boolean {
  const record = errorRecordOf(interp);
  return record !== 0 && readLong(record + FIRST_ERROR) !== 0;
}

/** Finds the function that Tcl calls when it is idle after a background error, by giving the keeper one. */
function findReporter(keeper: Keeper): Address {
  keeper.run("interp", "bgerror", "", "list");
  const add = (proc: bigint, data: bigint) => {
    tcl.Tcl_DoWhenIdle(proc, data);
    return () => tcl.Tcl_CancelIdleCall(proc, data);
  };
  return withMarker(0, add, (marker) => {
    tcl.Tcl_BackgroundException(keeper.interp.handle[0], Status.ERROR);
    return readLong(readLong(marker + Entry.NEXT) + Entry.PROCEDURE);
  });
}

/** Has Tcl give an interpreter's pending errors to its `bgerror` now. */
export function reportBackgroundErrors(keeper: Keeper, interp: RawInterp): void {
  if (interp.closed || !hasBackgroundErrors(interp)) return;
  const [procedure, record] = [reportErrors ??= findReporter(keeper), errorRecordOf(interp)];
  tcl.Tcl_CancelIdleCall(native(procedure), native(record));
  interp.use(() => callProcedure(procedure, record));
}
