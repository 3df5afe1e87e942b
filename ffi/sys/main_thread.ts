/** Tells the process's first thread from those of Workers and of `deno test`. */

import { bindFunctions } from "./binding.ts";
import { libc } from "./libc.ts";
import { type Bound, seldom } from "./symbols.ts";
import { systemLibrary, wideTextAt } from "./win32.ts";

const kernel32 = systemLibrary("kernel32.dll", {
  GetThreadDescription: seldom("i32", "isize", "buffer"),
  LocalFree: seldom("usize", "usize"),
});
const DARWIN_SYMBOLS = { pthread_main_np: seldom("i32") };
const THIS_THREAD = -2n;

/** Windows has no main thread of its own, but Rust gives that name to the one that starts Deno. */
function isNamedMain(): boolean {
  const name = new BigUint64Array(1);
  if (kernel32.GetThreadDescription(THIS_THREAD, name) < 0) return true;
  const text = wideTextAt(name[0]);
  kernel32.LocalFree(name[0]);
  return text === "main";
}

/** Whether this is the main thread. Where that cannot be told, it is taken to be. */
export function isMainThread(): boolean {
  if (Deno.build.os === "windows") return isNamedMain();
  if (Deno.build.os !== "darwin") return !libc.gettid || libc.gettid() === Deno.pid;
  const system = {} as Bound<typeof DARWIN_SYMBOLS>;
  bindFunctions(system, "/usr/lib/libSystem.B.dylib", DARWIN_SYMBOLS);
  return system.pthread_main_np() !== 0;
}
