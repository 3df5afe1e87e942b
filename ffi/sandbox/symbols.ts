/** The C functions that only a sandbox needs. They are loaded with the first one. */

import { loadInto } from "../sys/dlopen.ts";
import { loadTcl } from "../sys/load.ts";
import { type Bound, type Definition, plain, reentrant, seldom } from "../sys/symbols.ts";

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
  Tcl_LimitAddHandler: seldom(VOID, INTERP, INT, HANDLE, HANDLE, HANDLE),
  Tcl_LimitTypeSet: plain(VOID, INTERP, INT),
  Tcl_LimitTypeReset: plain(VOID, INTERP, INT),
  Tcl_LimitSetCommands: plain(VOID, INTERP, SIZE),
  Tcl_LimitSetTime: plain(VOID, INTERP, BUFFER),
  Tcl_LimitSetGranularity: plain(VOID, INTERP, INT, INT),
  Tcl_LimitCheck: reentrant(INT, INTERP),
  Tcl_InterpActive: seldom(INT, INTERP),
  Tcl_InterpDeleted: seldom(INT, INTERP),
  Tcl_IsSafe: seldom(INT, INTERP),
  Tcl_Canceled: reentrant(INT, INTERP, INT),
  Tcl_CallWhenDeleted: seldom(VOID, INTERP, HANDLE, HANDLE),
  Tcl_GetAssocData: seldom(HANDLE, INTERP, HANDLE, HANDLE),
  Tcl_Sleep: seldom(VOID, INT),
  Tcl_Free: plain(VOID, HANDLE),
  Tcl_Alloc: plain(HANDLE, "usize"),

  Tcl_FindCommand: seldom(HANDLE, INTERP, HANDLE, HANDLE, INT),
  Tcl_GetCommandInfoFromToken: seldom(INT, HANDLE, BUFFER),
  Tcl_SetCommandInfoFromToken: seldom(INT, HANDLE, BUFFER),
  Tcl_HideCommand: seldom(INT, INTERP, HANDLE, HANDLE),
  Tcl_ExposeCommand: seldom(INT, INTERP, HANDLE, HANDLE),
  Tcl_NRCallObjProc: reentrant(INT, INTERP, HANDLE, HANDLE, SIZE, HANDLE),
  Tcl_NRCmdSwap: seldom(INT, INTERP, HANDLE, SIZE, HANDLE, INT),
  Tcl_NRAddCallback: seldom(VOID, INTERP, HANDLE, HANDLE, HANDLE, HANDLE, HANDLE),
  Tcl_BackgroundException: reentrant(VOID, INTERP, INT),
  Tcl_AllowExceptions: seldom(VOID, INTERP),
  Tcl_DoWhenIdle: seldom(VOID, HANDLE, HANDLE),
  Tcl_CancelIdleCall: seldom(VOID, HANDLE, HANDLE),
  Tcl_FSLink: reentrant(HANDLE, HANDLE, HANDLE, INT),

  Tcl_CreateChannel: seldom(CHANNEL, HANDLE, HANDLE, HANDLE, INT),
  Tcl_RegisterChannel: seldom(VOID, INTERP, CHANNEL),
  Tcl_UnregisterChannel: reentrant(INT, INTERP, CHANNEL),
  Tcl_GetStdChannel: seldom(CHANNEL, INT),
  Tcl_GetChannelName: seldom(HANDLE, CHANNEL),
  Tcl_GetChannelType: seldom(HANDLE, CHANNEL),
  Tcl_GetChannelMode: seldom(INT, CHANNEL),
  Tcl_GetChannelInstanceData: seldom(HANDLE, CHANNEL),
  Tcl_GetChannelHandle: reentrant(INT, CHANNEL, INT, BUFFER),
  Tcl_GetTopChannel: seldom(CHANNEL, CHANNEL),
  Tcl_GetStackedChannel: seldom(CHANNEL, CHANNEL),
  Tcl_CreateChannelHandler: reentrant(VOID, CHANNEL, INT, HANDLE, HANDLE),
  Tcl_DeleteChannelHandler: reentrant(VOID, CHANNEL, HANDLE, HANDLE),
  Tcl_NotifyChannel: reentrant(VOID, CHANNEL, INT),
  Tcl_WriteRaw: reentrant(INT, CHANNEL, HANDLE, SIZE),
  Tcl_OpenCommandChannel: reentrant(CHANNEL, INTERP, SIZE, BUFFER, INT),
  Tcl_MakeTcpClientChannel: seldom(CHANNEL, HANDLE),
} satisfies Record<string, Definition>;

/** Whether this is a system with descriptors and `fork`, and not Windows. */
export const POSIX: boolean = Deno.build.os !== "windows";

/** More functions of libtcl. */
export const tcl = {} as Bound<typeof TCL_SYMBOLS>;

/** Loads the functions, unless they are loaded. */
export function loadSymbols(): void {
  if ("Tcl_Sleep" in tcl) return;
  loadInto(tcl, loadTcl().path, TCL_SYMBOLS);
}
