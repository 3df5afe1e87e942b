/** Asking after, and ending, the programs of a pipeline. Tcl collects their statuses. */

import { libc } from "../sys/libc.ts";
import { POSIX } from "./symbols.ts";
import { kernelCalls } from "./windows_symbols.ts";

const SIGKILL = 9;
const P_PID = 1;
/** WNOHANG, WEXITED and WNOWAIT: ask whether a child has ended, and leave it to be collected. */
const PEEK = 1 | 4 | (Deno.build.os === "linux" ? 0x1000000 : 0x20);
/** SYNCHRONIZE and PROCESS_TERMINATE */
const WAIT_AND_END = 0x100001;
const WAIT_TIMEOUT = 0x102;

/** Tcl holds a handle of each program until it has collected it, so the id cannot have come to mean another. */
function withProcess<T>(pid: number, use: (handle: bigint) => T): T {
  const handle = kernelCalls.OpenProcess(WAIT_AND_END, 0, pid);
  const result = use(handle);
  kernelCalls.CloseHandle(handle);
  return result;
}

/** Whether a program has ended. */
export function processHasEnded(pid: number): boolean {
  if (!POSIX) return withProcess(pid, (handle) => kernelCalls.WaitForSingleObject(handle, 0) !== WAIT_TIMEOUT);
  const info = new Int32Array(32);
  return libc.waitid(P_PID, pid, info, PEEK) !== 0 || info[0] !== 0;
}

/** Ends a program, unless it has ended. */
export function killProgram(pid: number): void {
  if (processHasEnded(pid)) return;
  if (POSIX) libc.kill(pid, SIGKILL);
  else withProcess(pid, (handle) => kernelCalls.TerminateProcess(handle, 1));
}
