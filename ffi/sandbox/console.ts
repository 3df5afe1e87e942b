/**
 * A sandbox's `stdout` and `stderr`. They are channels of its own that pass bytes on to the real ones, so that a script
 * cannot close, reconfigure, truncate or listen in on the host's.
 */

import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { c, tcl9 } from "../sys/load.ts";
import { type Address, address, native } from "../sys/memory.ts";
import { charsOf, newString, retain } from "../obj/tcl_obj.ts";
import { ChannelField, channelNameOf, channelNames, failWith, newChannelType, WRITABLE, writeLong } from "./driver.ts";
import type { GateCall } from "./gate.ts";
import type { Member } from "./member.ts";
import { tcl } from "./symbols.ts";
import type { Timers } from "./timers.ts";

const STREAMS = [{ name: "stdout", id: 4, buffering: "line" }, { name: "stderr", id: 8, buffering: "none" }];
const CHANNEL_VERSION = 5;
/** Tells Tcl 8.6 to use `close2Proc`. */
const NO_CLOSE = 1;
const EBADF = 9;

interface Outlet {
  /** Which of the real ones it leads to. */
  readonly stream: number;
  readonly timers: Timers;
  channel: bigint;
  wantsEvent: boolean;
}

/** Each channel's instance data is its id here. */
const outlets = new CallbackTable<Outlet>("consoles");

function realChannel(id: number): bigint {
  const outlet = outlets.get(id);
  return outlet === undefined ? 0n : tcl.Tcl_GetStdChannel(outlet.stream);
}

const output = new SharedCallback(
  { parameters: ["i32", "usize", "i32", "usize"], result: "i32" },
  (id, buffer, count, errorAt) => {
    const real = realChannel(id);
    if (real === 0n) return failWith(errorAt, EBADF);
    c.Tcl_Flush(real);
    const written = tcl.Tcl_WriteRaw(real, buffer, BigInt(count));
    return written < 0 ? failWith(errorAt, c.Tcl_GetErrno()) : written;
  },
);

const getHandle = new SharedCallback({ parameters: ["i32", "i32", "usize"], result: "i32" }, (id, direction, at) => {
  const real = realChannel(id);
  const handle = new BigUint64Array(1);
  if (real === 0n || tcl.Tcl_GetChannelHandle(real, direction, handle) !== 0) return 1;
  writeLong(Number(at), Number(handle[0]));
  return 0;
});

// It is always writable. After each event, Tcl says again whether it wants one.
const watch = new SharedCallback({ parameters: ["i32", "i32"], result: "void" }, (id, mask) => {
  const outlet = outlets.get(id);
  if (outlet === undefined || outlet.wantsEvent === ((mask & WRITABLE) !== 0)) return;
  outlet.wantsEvent = !outlet.wantsEvent;
  if (!outlet.wantsEvent) return outlet.timers.cancel(({ owner }) => owner === outlet);
  const run = () => {
    outlet.wantsEvent = false;
    tcl.Tcl_NotifyChannel(outlet.channel, WRITABLE);
  };
  outlet.timers.add({ owner: outlet, script: "", due: performance.now(), run });
});

const close = new SharedCallback({ parameters: ["i32", "usize", "i32"], result: "i32" }, (id, _, half) => {
  const outlet = outlets.get(id);
  if (half !== 0 || outlet === undefined) return 0;
  outlet.timers.cancel(({ owner }) => owner === outlet);
  outlets.delete(id);
  return 0;
});

let type: Address | undefined;

function channelType(): Address {
  if (type === undefined) {
    type = newChannelType();
    writeLong(type + ChannelField.NAME, charsOf(retain(newString("console"))));
    writeLong(type + ChannelField.VERSION, CHANNEL_VERSION);
  }
  writeLong(type + ChannelField.CLOSE, tcl9 ? 0 : NO_CLOSE);
  writeLong(type + ChannelField.CLOSE_2, close.address);
  writeLong(type + ChannelField.WATCH, watch.address);
  writeLong(type + ChannelField.OUTPUT, output.address);
  writeLong(type + ChannelField.GET_HANDLE, getHandle.address);
  return type;
}

/** Whether a channel is one of these. */
export function isConsole(channel: Address): boolean {
  return address(tcl.Tcl_GetChannelType(native(channel))) === type;
}

function scriptName(channel: string): string {
  const isNamed = (real: bigint) => real !== 0n && channelNameOf(address(real)) === channel;
  return STREAMS.find(({ id }) => isNamed(tcl.Tcl_GetStdChannel(id)))?.name ?? channel;
}

/** `chan names`, with these two under the names that scripts know. */
export function listChannels(call: GateCall, { interp, keeper }: Member): unknown {
  if (call.length > 1) return call.pass();
  const [pattern = "*"] = call.words();
  return keeper.ask({ list: "string" }, "lsearch", "-all", "-inline", channelNames(interp).map(scriptName), pattern);
}

/** Gives a new safe interpreter its two channels. */
export function addConsole(interp: RawInterp, timers: Timers): void {
  for (const { name, id, buffering } of STREAMS) {
    const real = tcl.Tcl_GetStdChannel(id);
    if (real === 0n) continue;
    // Tcl looks `stdout` up under the name of the real one.
    const realName = tcl.Tcl_GetChannelName(real);
    const outlet: Outlet = { stream: id, timers, channel: 0n, wantsEvent: false };
    outlet.channel = tcl.Tcl_CreateChannel(native(channelType()), realName, native(outlets.add(outlet)), WRITABLE);
    tcl.Tcl_RegisterChannel(native(interp.address), outlet.channel);
    interp.invoke("::fconfigure", [name, "-buffering", buffering], "none");
  }
}
