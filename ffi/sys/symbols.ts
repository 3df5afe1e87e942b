/**
 * The C functions that we call, by library. Each alias below stands for one C type.
 *
 * A function that can run a script, trace or event can call back into JavaScript, and must be declared with
 * `reentrant`. V8 aborts the process when such a callback deoptimises a caller that is waiting for the result of a
 * fast call, so `binding.ts` hides those functions from the optimiser.
 */

const VOID = "void";
const INT = "i32";
const UINT = "u32";
const WIDE = "i64";
const DOUBLE = "f64";
/** `unsigned long`. Windows, where it has 32 bits, passes it in the same register. */
const ULONG = "usize";
/** `Tcl_Interp *` */
const INTERP = "usize";
/** `Tcl_Obj *` */
const OBJ = "usize";
/** `Tcl_Obj **` */
const OBJV = "usize";
/** `char *` in native memory */
const CHARS = "usize";
/** Any other pointer or opaque handle, `void *` client data included */
const HANDLE = "usize";
/** A function pointer */
const PROC = "usize";
/** A pointer into a typed array, for the length of the call */
const BUFFER = "buffer";
/** A pointer object, which a call off the fast path unwraps sooner than a bigint */
const POINTER = "pointer";

/** One C function. */
export interface Definition extends Deno.ForeignFunction {
  /** Whether it can call back into JavaScript. */
  readonly reenters?: true;
  /** Whether it is called too seldom to be worth compiling. */
  readonly seldom?: true;
}

/** A C function, with its types kept exact. */
export interface Declared<P, R> {
  parameters: P;
  result: R;
}

/** Declares a function that never calls back into JavaScript. */
export function plain<const P extends Deno.NativeType[], const R extends Deno.NativeResultType>(
  result: R,
  ...parameters: P
): Declared<P, R> {
  return { parameters, result };
}

/** Declares a function that never calls back into JavaScript, and is on no path where nanoseconds count. */
export function seldom<const P extends Deno.NativeType[], const R extends Deno.NativeResultType>(
  result: R,
  ...parameters: P
): Declared<P, R> & { seldom: true } {
  return { parameters, result, seldom: true };
}

/** Declares a function that can call back into JavaScript. */
export function reentrant<const P extends Deno.NativeType[], const R extends Deno.NativeResultType>(
  result: R,
  ...parameters: P
): Declared<P, R> & { reenters: true } {
  return { parameters, result, reenters: true };
}

/** What can be asked of any libtcl, before its version is known. */
export const VERSION_SYMBOLS = { Tcl_GetVersion: seldom(VOID, BUFFER, BUFFER, BUFFER, BUFFER) };

/** The functions of libtcl. Where the versions export one under different names, the key is that of Tcl 9. */
export function tclSymbols(major: number) {
  /** `Tcl_Size`. It is typed as a number for both versions: pass it through `size`. */
  const SIZE = (major === 8 ? "i32" : "isize") as "i32";
  const oldName = (name: string) => major === 8 ? { name } : {};
  return {
    Tcl_FindExecutable: seldom(VOID, BUFFER), // Tcl 9 returns its version, which we do not need.
    Tcl_GetObjType: seldom(HANDLE, BUFFER),
    Tcl_RegisterObjType: seldom(VOID, HANDLE),
    Tcl_SetPreInitScript: { ...seldom(CHARS, CHARS), ...oldName("TclSetPreInitScript") },
    Tcl_SetEncodingSearchPath: seldom(INT, OBJ),
    Tcl_SetSystemEncoding: seldom(INT, INTERP, CHARS),

    Tcl_CreateInterp: seldom(INTERP),
    Tcl_Init: reentrant(INT, INTERP),
    Tcl_StaticLibrary: { ...seldom(VOID, INTERP, CHARS, PROC, PROC), ...oldName("Tcl_StaticPackage") },
    Tcl_GetChild: { ...seldom(INTERP, INTERP, CHARS), ...oldName("Tcl_GetSlave") },
    Tcl_DeleteInterp: reentrant(VOID, INTERP),
    Tcl_CancelEval: seldom(INT, INTERP, OBJ, HANDLE, INT),
    Tcl_Preserve: seldom(VOID, HANDLE),
    Tcl_EventuallyFree: reentrant(VOID, HANDLE, PROC),
    Tcl_Release: reentrant(VOID, HANDLE),

    Tcl_EvalObjv: reentrant(INT, POINTER, SIZE, POINTER, INT),
    Tcl_EvalObjEx: reentrant(INT, POINTER, POINTER, INT),
    Tcl_EvalEx: reentrant(INT, INTERP, CHARS, SIZE, INT),
    Tcl_NREvalObj: reentrant(INT, INTERP, OBJ, INT),
    Tcl_NRCmdSwap: plain(INT, INTERP, HANDLE, SIZE, OBJV, INT), // The command runs after the caller has returned.
    Tcl_NRCallObjProc: reentrant(INT, INTERP, PROC, HANDLE, SIZE, OBJV),
    Tcl_AllowExceptions: seldom(VOID, INTERP),
    Tcl_GetObjResult: plain(OBJ, INTERP),
    Tcl_SetObjResult: plain(VOID, INTERP, OBJ),
    Tcl_ResetResult: reentrant(VOID, INTERP), // It writes ::errorInfo, which may be traced.
    Tcl_GetReturnOptions: plain(OBJ, INTERP, INT),
    Tcl_SetObjErrorCode: plain(VOID, INTERP, OBJ),
    Tcl_AppendObjToErrorInfo: plain(VOID, INTERP, OBJ),

    Tcl_NRCreateCommand: reentrant(HANDLE, INTERP, CHARS, PROC, PROC, HANDLE, PROC),
    Tcl_DeleteCommand: reentrant(INT, INTERP, CHARS),
    Tcl_FindCommand: plain(HANDLE, INTERP, CHARS, HANDLE, INT),
    Tcl_GetCommandInfo: seldom(INT, INTERP, CHARS, BUFFER),

    Tcl_ObjGetVar2: reentrant(OBJ, INTERP, OBJ, OBJ, INT),
    Tcl_ObjSetVar2: reentrant(OBJ, INTERP, OBJ, OBJ, OBJ, INT),
    Tcl_UnsetVar2: reentrant(INT, INTERP, CHARS, CHARS, INT),
    Tcl_TraceVar2: seldom(INT, INTERP, CHARS, CHARS, INT, PROC, HANDLE),
    Tcl_UntraceVar2: seldom(VOID, INTERP, CHARS, CHARS, INT, PROC, HANDLE),

    Tcl_DbDecrRefCount: plain(VOID, OBJ, CHARS, INT),
    Tcl_DuplicateObj: plain(OBJ, OBJ),
    Tcl_NewStringObj: plain(OBJ, CHARS, SIZE),
    Tcl_SetObjLength: plain(VOID, OBJ, SIZE),
    Tcl_InitStringRep: { ...plain(CHARS, OBJ, CHARS, ULONG), optional: true as const }, // Only Tcl 9 has it.
    Tcl_GetString: plain(CHARS, OBJ),
    Tcl_GetUniChar: plain(major === 8 ? "u16" : INT, OBJ, SIZE),
    Tcl_InvalidateStringRep: plain(VOID, OBJ),
    // Tcl 9 has only the second.
    Tcl_NewIntObj: { ...plain(OBJ, INT), optional: true as const },
    Tcl_NewWideIntObj: plain(OBJ, WIDE),
    Tcl_NewDoubleObj: plain(OBJ, DOUBLE),
    Tcl_GetDoubleFromObj: plain(INT, INTERP, OBJ, BUFFER),
    Tcl_GetBooleanFromObj: plain(INT, INTERP, OBJ, BUFFER),
    Tcl_NewByteArrayObj: plain(OBJ, BUFFER, SIZE),
    // Tcl 9 replaced the second by the first, which takes an interpreter too.
    Tcl_GetBytesFromObj: { ...plain(HANDLE, INTERP, OBJ, BUFFER), optional: true as const },
    Tcl_GetByteArrayFromObj: { ...plain(HANDLE, OBJ, BUFFER), optional: true as const },
    Tcl_NewListObj: plain(OBJ, SIZE, OBJV),
    Tcl_ListObjLength: plain(INT, INTERP, OBJ, BUFFER),
    Tcl_ListObjGetElements: plain(INT, INTERP, OBJ, BUFFER, BUFFER),
    Tcl_NewDictObj: plain(OBJ),
    Tcl_DictObjPut: plain(INT, INTERP, OBJ, OBJ, OBJ),
    Tcl_DictObjFirst: plain(INT, INTERP, OBJ, BUFFER, BUFFER, BUFFER, BUFFER),
    Tcl_DictObjNext: plain(VOID, BUFFER, BUFFER, BUFFER, BUFFER),

    Tcl_GetEncoding: reentrant(HANDLE, INTERP, CHARS),
    Tcl_GetEncodingName: seldom(CHARS, HANDLE),
    Tcl_GetEncodingNames: reentrant(VOID, INTERP),
    Tcl_FreeEncoding: plain(VOID, HANDLE),
    Tcl_ExternalToUtf: plain(INT, INTERP, HANDLE, BUFFER, SIZE, INT, HANDLE, BUFFER, SIZE, BUFFER, BUFFER, HANDLE),
    Tcl_UtfToExternal: plain(INT, INTERP, HANDLE, BUFFER, SIZE, INT, HANDLE, BUFFER, SIZE, BUFFER, BUFFER, HANDLE),

    // A channel or file system may be written in Tcl.
    Tcl_FSOpenFileChannel: reentrant(HANDLE, INTERP, OBJ, CHARS, INT),
    Tcl_ReadChars: reentrant(SIZE, HANDLE, OBJ, SIZE, INT),
    Tcl_CloseEx: reentrant(INT, INTERP, HANDLE, INT),
    Tcl_Flush: reentrant(INT, HANDLE),
    Tcl_GetChannel: seldom(HANDLE, INTERP, CHARS, BUFFER),
    Tcl_GetChannelHandle: reentrant(INT, HANDLE, INT, BUFFER),
    Tcl_SetChannelOption: reentrant(INT, INTERP, HANDLE, CHARS, CHARS),
    Tcl_GetChannelNames: seldom(INT, INTERP),
    Tcl_GetErrno: seldom(INT),
    Tcl_ErrnoMsg: seldom(CHARS, INT),

    Tcl_DoOneEvent: reentrant(INT, INT),
    Tcl_ServiceAll: reentrant(INT),
    Tcl_InitNotifier: seldom(HANDLE),
    Tcl_WaitForEvent: seldom(INT, BUFFER), // It only queues events.
    Tcl_SetServiceMode: seldom(INT, INT),
    Tcl_SetNotifier: seldom(VOID, BUFFER),
    Tcl_SetMaxBlockTime: seldom(VOID, HANDLE),
    Tcl_CreateEventSource: seldom(VOID, PROC, PROC, HANDLE),
    Tcl_CreateTimerHandler: seldom(HANDLE, INT, PROC, HANDLE),
    Tcl_DeleteTimerHandler: seldom(VOID, HANDLE),
    Tcl_GetCurrentThread: seldom(HANDLE),
    // Windows has neither.
    Tcl_CreateFileHandler: { ...seldom(VOID, INT, INT, PROC, HANDLE), optional: true as const },
    Tcl_DeleteFileHandler: { ...seldom(VOID, INT), optional: true as const },
  } satisfies Record<string, Definition>;
}

/** The functions of libtk. */
export const TK_SYMBOLS = {
  Tk_Init: reentrant(INT, INTERP),
  Tk_MainWindow: seldom(HANDLE, INTERP),
  Tk_DestroyWindow: reentrant(VOID, HANDLE),
  Tk_CreateErrorHandler: seldom(HANDLE, HANDLE, INT, INT, INT, PROC, HANDLE),
  Tk_DeleteErrorHandler: reentrant(VOID, HANDLE),
  // Found through libtk, where that links to Xlib.
  XSync: { ...reentrant(INT, HANDLE, INT), optional: true as const },
  XSetIOErrorHandler: { ...seldom(PROC, PROC), optional: true as const },
  XSetIOErrorExitHandler: { ...seldom(VOID, HANDLE, PROC, HANDLE), optional: true as const }, // From libX11 1.7 on.
  Tk_NameToWindow: seldom(HANDLE, INTERP, CHARS, HANDLE),
  Tk_CreateEventHandler: seldom(VOID, HANDLE, ULONG, PROC, HANDLE),
  Tk_DeleteEventHandler: seldom(VOID, HANDLE, ULONG, PROC, HANDLE),
  Tk_FindPhoto: seldom(HANDLE, INTERP, CHARS),
  Tk_PhotoGetImage: seldom(INT, HANDLE, BUFFER),
  Tk_PhotoPutBlock: reentrant(INT, INTERP, HANDLE, BUFFER, INT, INT, INT, INT, INT),
} satisfies Record<string, Definition>;

/** The functions of libffi. */
export const LIBFFI_SYMBOLS = {
  ffi_prep_cif: plain(INT, HANDLE, INT, UINT, HANDLE, HANDLE),
  ffi_call: reentrant(VOID, HANDLE, PROC, HANDLE, HANDLE),
} satisfies Record<string, Definition>;

/** What a table looks like once it is loaded. */
export type Bound<T extends Deno.ForeignLibraryInterface> = Deno.DynamicLibrary<T>["symbols"];
