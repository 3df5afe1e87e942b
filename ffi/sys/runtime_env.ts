// How a loaded pack is made known to the whole process. A compiled program's pack is loaded by a copy of this code
// apart from the program's own, and a Worker has yet another, so no JavaScript value would reach them all. It goes
// through the C library's environment, which needs no permission.

import { libc } from "./libc.ts";
import type { Runtime } from "./library_paths.ts";

const VARIABLE = new TextEncoder().encode("DENOTK_RUNTIME\0");

/** Makes `runtime` the one that this process loads where no library is named. */
export function announceRuntime(runtime: Runtime): void {
  libc.setenv(VARIABLE, new TextEncoder().encode(`${Deno.pid} ${JSON.stringify(runtime)}\0`), 1);
}

/** The runtime that this process announced. One inherited from a parent process does not count. */
export function announcedRuntime(): Runtime | undefined {
  if (!Deno.build.target.endsWith("-linux-gnu")) return;
  const pointer = libc.getenv(VARIABLE);
  const value = pointer === null ? "" : Deno.UnsafePointerView.getCString(pointer);
  const prefix = `${Deno.pid} `;
  return value.startsWith(prefix) ? JSON.parse(value.slice(prefix.length)) : undefined;
}
