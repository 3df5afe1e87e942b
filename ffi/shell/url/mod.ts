/** Hands a URL to the user's program for it. The URL is one argument, and no shell reads it. */

import { RawInterp } from "../../interp/raw_interp.ts";
import { libc } from "../../sys/libc.ts";
import { seldom } from "../../sys/symbols.ts";
import { systemLibrary, wide } from "../../sys/win32.ts";

const shell32 = systemLibrary("shell32.dll", {
  ShellExecuteW: { ...seldom("isize", "usize", "buffer", "buffer", "usize", "usize", "i32"), reenters: true as const },
});
const SHOW_NORMALLY = 1, LAST_ERROR_CODE = 32n;

/** Starts the first opener that is installed, and gives its name and process id. */
const START = `{url} {
  foreach opener [expr {$::tcl_platform(os) eq "Darwin" ? "open" : "xdg-open {gio open}"}] {
    if {[auto_execok [lindex $opener 0]] eq ""} continue
    return [list $opener [exec {*}$opener $url </dev/null >/dev/null 2>/dev/null &]]
  }
}`;
const BY_PID = 1, ENDED_NO_WAIT = 5;
/** Where `siginfo_t` has the exit status, in 32-bit words. */
const STATUS = Deno.build.os === "darwin" ? 5 : 6;
/** An opener may last as long as the browser that it started. One that fails does so sooner than this. */
const PATIENCE_MS = 3000, STEP_MS = 20;

async function exitStatus(pid: number): Promise<number | undefined> {
  for (let waited = 0; waited < PATIENCE_MS; waited += STEP_MS) {
    await new Promise((resolve) => setTimeout(resolve, STEP_MS));
    const info = new Int32Array(32);
    if (libc.waitid(BY_PID, pid, info, ENDED_NO_WAIT) !== 0) return undefined;
    if (info[0] !== 0) return info[STATUS];
  }
}

/** Opens a URL, which must start with its scheme. Resolves to the reason if that fails. */
export async function launchUrl(url: string): Promise<string | undefined> {
  if (Deno.build.os === "windows") {
    const result = shell32.ShellExecuteW(0n, wide("open"), wide(url), 0n, 0n, SHOW_NORMALLY);
    return result > LAST_ERROR_CODE
      ? undefined
      : `Windows has no program for it, or could not start that (error ${result})`;
  }
  const interp = RawInterp.create(true);
  let opener, pid;
  try {
    [opener, pid] = interp.invoke("::apply", [START, url], { list: "string" }) as string[];
  } finally {
    interp.close();
  }
  if (opener === undefined) return "neither xdg-open nor gio is installed. Install the package xdg-utils";
  const status = await exitStatus(Number(pid));
  return status ? `${opener} found no program for it, or could not start that (status ${status})` : undefined;
}
