/** The C functions that only a sandbox needs. They are loaded with the first one. */

import { loadInto } from "../sys/dlopen.ts";
import { loadTcl } from "../sys/load.ts";
import { type Bound, type Definition, plain, reentrant } from "../sys/symbols.ts";

const VOID = "void";
const INT = "i32";
/** `Tcl_Size` as an argument. Tcl 8.6 reads the low half of the register. */
const SIZE = "isize";
/** `Tcl_Interp *` */
const INTERP = "usize";
/** `Tcl_Channel` */
const CHANNEL = "usize";
/** Any other pointer into native memory, function pointers included */
const HANDLE = "usize";
/** A pointer into a typed array, for the length of the call */
const BUFFER = "buffer";

/** The functions of libtcl. */
export const TCL_SYMBOLS = {
  Tcl_LimitAddHandler: plain(VOID, INTERP, INT, HANDLE, HANDLE, HANDLE),
  Tcl_LimitTypeSet: plain(VOID, INTERP, INT),
  Tcl_LimitTypeReset: plain(VOID, INTERP, INT),
  Tcl_LimitSetCommands: plain(VOID, INTERP, SIZE),
  Tcl_LimitSetTime: plain(VOID, INTERP, BUFFER),
  Tcl_LimitSetGranularity: plain(VOID, INTERP, INT, INT),
  Tcl_LimitCheck: reentrant(INT, INTERP),
  Tcl_InterpActive: plain(INT, INTERP),
  Tcl_Sleep: plain(VOID, INT),
  Tcl_Free: plain(VOID, HANDLE),
  Tcl_Alloc: plain(HANDLE, "usize"),

  Tcl_CreateChannel: plain(CHANNEL, HANDLE, HANDLE, HANDLE, INT),
  Tcl_RegisterChannel: plain(VOID, INTERP, CHANNEL),
  Tcl_UnregisterChannel: reentrant(INT, INTERP, CHANNEL),
  Tcl_GetStdChannel: plain(CHANNEL, INT),
  Tcl_GetChannelName: plain(HANDLE, CHANNEL),
  Tcl_GetChannelType: plain(HANDLE, CHANNEL),
  Tcl_GetChannelInstanceData: plain(HANDLE, CHANNEL),
  Tcl_GetChannelHandle: reentrant(INT, CHANNEL, INT, BUFFER),
  Tcl_InputBuffered: plain(INT, CHANNEL),
  Tcl_InputBlocked: plain(INT, CHANNEL),
  Tcl_NotifyChannel: reentrant(VOID, CHANNEL, INT),
  Tcl_WriteRaw: reentrant(INT, CHANNEL, HANDLE, SIZE),
  Tcl_OpenCommandChannel: reentrant(CHANNEL, INTERP, SIZE, BUFFER, INT),
  Tcl_MakeTcpClientChannel: plain(CHANNEL, HANDLE),
} satisfies Record<string, Definition>;

/** Whether there are descriptors to wait on. Without them a sandbox has no sockets, pipes or programs. */
export const POSIX: boolean = Deno.build.os !== "windows";

/** More functions of libtcl. */
export const tcl = {} as Bound<typeof TCL_SYMBOLS>;

/** Loads the functions, unless they are loaded. */
export function loadSymbols(): void {
  if ("Tcl_Sleep" in tcl) return;
  loadInto(tcl, loadTcl().path, TCL_SYMBOLS);
}
