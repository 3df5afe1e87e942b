/** The functions that a sandbox needs on Windows. Each library is loaded when one of them is first called. */

import { loadInto } from "../sys/dlopen.ts";
import { loadTcl } from "../sys/load.ts";
import { type Bound, seldom } from "../sys/symbols.ts";
import { systemLibrary } from "../sys/win32.ts";

const VOID = "void";
const BOOL = "i32";
const INT = "i32";
const DWORD = "u32";
/** A `HANDLE`, a `SOCKET`, or a pointer into native memory */
const HANDLE = "usize";
/** A pointer into a typed array, for the length of the call */
const BUFFER = "buffer";

/** What a function returns in place of a handle or a socket when it fails. */
export const INVALID_HANDLE = 2n ** 64n - 1n;

const KERNEL_SYMBOLS = {
  CreateFileW: seldom(HANDLE, BUFFER, DWORD, DWORD, HANDLE, DWORD, DWORD, HANDLE),
  CloseHandle: seldom(BOOL, HANDLE),
  DuplicateHandle: seldom(BOOL, HANDLE, HANDLE, HANDLE, BUFFER, DWORD, BOOL, DWORD),
  SetHandleInformation: seldom(BOOL, HANDLE, DWORD, DWORD),
  GetFinalPathNameByHandleW: seldom(DWORD, HANDLE, BUFFER, DWORD, DWORD),
  FindFirstFileW: seldom(HANDLE, BUFFER, BUFFER),
  FindClose: seldom(BOOL, HANDLE),

  GetEnvironmentStringsW: seldom(HANDLE),
  FreeEnvironmentStringsW: seldom(BOOL, HANDLE),

  PeekNamedPipe: seldom(BOOL, HANDLE, HANDLE, DWORD, HANDLE, BUFFER, HANDLE),
  SetNamedPipeHandleState: seldom(BOOL, HANDLE, BUFFER, HANDLE, HANDLE),
  WriteFile: seldom(BOOL, HANDLE, HANDLE, DWORD, BUFFER, HANDLE),

  InitializeProcThreadAttributeList: seldom(BOOL, BUFFER, DWORD, DWORD, BUFFER),
  UpdateProcThreadAttribute: seldom(BOOL, BUFFER, DWORD, "usize", BUFFER, "usize", HANDLE, HANDLE),
  DeleteProcThreadAttributeList: seldom(VOID, BUFFER),
  CreateProcessW: seldom(BOOL, BUFFER, BUFFER, HANDLE, HANDLE, BOOL, DWORD, BUFFER, BUFFER, BUFFER, BUFFER),
  OpenProcess: seldom(HANDLE, DWORD, BOOL, DWORD),
  WaitForSingleObject: seldom(DWORD, HANDLE, DWORD),
  TerminateProcess: seldom(BOOL, HANDLE, DWORD),
};

/** Functions of kernel32. */
export const kernelCalls: Bound<typeof KERNEL_SYMBOLS> = systemLibrary("kernel32.dll", KERNEL_SYMBOLS);

const WINSOCK_SYMBOLS = {
  WSAStartup: seldom(INT, "u16", BUFFER),
  select: seldom(INT, INT, BUFFER, BUFFER, BUFFER, BUFFER),
  accept: seldom(HANDLE, HANDLE, HANDLE, HANDLE),
  getaddrinfo: seldom(INT, BUFFER, HANDLE, BUFFER, BUFFER),
  getnameinfo: seldom(INT, HANDLE, INT, BUFFER, INT, HANDLE, INT, INT),
  freeaddrinfo: seldom(VOID, HANDLE),
};

/** Functions of Winsock. */
export const winsock: Bound<typeof WINSOCK_SYMBOLS> = systemLibrary("ws2_32.dll", WINSOCK_SYMBOLS);

/** What Tcl builds its own pipelines from. It exports these for its extensions, but they are not public. */
const PIPELINE_SYMBOLS = {
  TclpCreatePipe: seldom(BOOL, BUFFER, BUFFER),
  TclpCreateTempFile: seldom(HANDLE, HANDLE),
  TclpCloseFile: seldom(INT, HANDLE),
  TclpCreateCommandChannel: seldom(HANDLE, HANDLE, HANDLE, HANDLE, "usize", HANDLE),
  TclWinAddProcess: seldom(VOID, HANDLE, "usize"),
  TclpGetPid: seldom(DWORD, HANDLE),
  Tcl_DetachPids: seldom(VOID, "usize", HANDLE),
};

let pipelineCalls: Bound<typeof PIPELINE_SYMBOLS> | undefined;

/** Those functions of libtcl. */
export function tclPipelines(): Bound<typeof PIPELINE_SYMBOLS> {
  if (pipelineCalls === undefined) {
    const loaded = {} as Bound<typeof PIPELINE_SYMBOLS>;
    loadInto(loaded, loadTcl().path, PIPELINE_SYMBOLS);
    pipelineCalls = loaded;
  }
  return pipelineCalls;
}
