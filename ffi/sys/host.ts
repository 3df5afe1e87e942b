/** What kind of Deno this isolate runs in. Deno tells none of it outright. */

import { libc } from "./libc.ts";
import { isMainThread } from "./main_thread.ts";
import { systemLibrary } from "./win32.ts";

const OLDEST_DENO = [2, 5];
const O_CLOEXEC = 0o2000000;
/** The options and the subcommand with which Deno starts a program again when a file changes. */
const WATCH = /^(watch$|--(watch|watch-hmr|unstable-hmr|hmr)(=|$))/;

const kernel = systemLibrary("kernel32.dll", { GetCommandLineA: { parameters: [], result: "pointer", seldom: true } });

/** Throws unless this Deno has the timers and callbacks that the event loop is built on. */
export function checkDeno(): void {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  if ((major - OLDEST_DENO[0] || minor - OLDEST_DENO[1]) >= 0) return;
  throw new Error(
    `Cannot load Tcl: this is Deno ${Deno.version.deno}, and ${OLDEST_DENO.join(".")} or later is needed. ` +
      "Run `deno upgrade`.",
  );
}

/** Whether native code may be loaded. Asking brings no prompt. */
export function hasFfi(): boolean {
  return Deno.permissions.querySync({ name: "ffi" }).state === "granted";
}

/** Whether this is a file that `deno test` runs. Elsewhere `Deno.test` is a function that takes nothing. */
export function isTestFile(): boolean {
  return Deno.test?.length > 0;
}

/** Whether this is a Worker, which may be terminated without being told. */
export function isWorker(): boolean {
  return "WorkerGlobalScope" in globalThis;
}

function commandWords(): string[] {
  if (Deno.build.os === "windows") return Deno.UnsafePointerView.getCString(kernel.GetCommandLineA()!).split(" ");
  if (Deno.build.os === "darwin") {
    const list = new Deno.UnsafePointerView(new Deno.UnsafePointerView(libc._NSGetArgv()!).getPointer()!);
    const words: string[] = [];
    for (let word; (word = list.getPointer(words.length * 8));) words.push(Deno.UnsafePointerView.getCString(word));
    return words;
  }
  const file = libc.open(new TextEncoder().encode("/proc/self/cmdline\0"), O_CLOEXEC, 0);
  if (file < 0) return [];
  const bytes = new Uint8Array(8192);
  const count = Number(libc.read(file, bytes, BigInt(bytes.length)));
  libc.close(file);
  return new TextDecoder().decode(bytes.subarray(0, Math.max(count, 0))).split("\0");
}

/** Whether Deno will run the program again on this thread when a file is saved. It needs ffi access. */
export function restartsOnSave(): boolean {
  if (isWorker() || isTestFile() || Deno.build.standalone || !isMainThread()) return false;
  // The program's own arguments come last, and may hold the same words.
  const count = (words: string[]) => words.filter((word) => WATCH.test(word)).length;
  return count(commandWords()) > count(Deno.args);
}
