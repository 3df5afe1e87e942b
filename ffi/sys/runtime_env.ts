// How a loaded pack is made known to the whole process. A compiled program's pack is loaded by a copy of this code
// apart from the program's own, and a Worker has yet another, so no JavaScript value would reach them all. It goes
// through the process's environment, which needs no permission.

import { setWindowsVariable, windowsVariable } from "./win32.ts";
import { libc } from "./libc.ts";
import type { Runtime } from "./library_paths.ts";

const VARIABLE = "DENOTK_RUNTIME";

const cString = (text: string) => new TextEncoder().encode(`${text}\0`);

function announcement(): string {
  if (Deno.build.os === "windows") return windowsVariable(VARIABLE);
  const pointer = Deno.build.target.endsWith("-linux-gnu") ? libc.getenv(cString(VARIABLE)) : null;
  return pointer === null ? "" : Deno.UnsafePointerView.getCString(pointer);
}

/** Makes `runtime` the one that this process loads where no library is named. */
export function announceRuntime(runtime: Runtime): void {
  const value = `${Deno.pid} ${JSON.stringify(runtime)}`;
  if (Deno.build.os === "windows") setWindowsVariable(VARIABLE, value);
  else libc.setenv(cString(VARIABLE), cString(value), 1);
}

/** The runtime that this process announced. One inherited from a parent process does not count. */
export function announcedRuntime(): Runtime | undefined {
  const value = announcement();
  const prefix = `${Deno.pid} `;
  return value.startsWith(prefix) ? JSON.parse(value.slice(prefix.length)) : undefined;
}
