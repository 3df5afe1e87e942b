// What the tests of isolated sandboxes share.

import { assertEquals, assertThrows } from "@std/assert";
import { existsSync } from "node:fs";
import { Tcl, TclError } from "../../../mod.ts";
import { WINDOWS } from "../../support/platform.ts";

export const MIB = 2 ** 20;

/** A script that stays inside one C command for minutes. */
export const BACKTRACKING = String.raw`regexp {^(.*)(.*)(.*)(.*)\1\2\3\4$} [string repeat ab 300]c`;

/** A sandbox in a child process, with no permissions unless `options` has some. */
export function isolated(options = {}) {
  return new Tcl({ permissions: "none", isolate: true, ...options });
}

/** Fails unless `script` throws a `TclError` with this code, and leaves the sandbox closed or not. */
export function assertEnds(tcl, script, code, closed) {
  const error = assertThrows(() => tcl.eval(script), TclError, "", script);
  assertEquals([error.errorCode.join(" "), tcl.closed], [code, closed], `${script}: ${error.message}`);
}

/** The number of a sandbox's process. */
export function pidOf(tcl) {
  return tcl.evalAs("number", "pid");
}

/** Whether a process has gone. A zombie has not, unless it is an orphan, which only the system can reap. */
export function isGone(pid, { orphan = false } = {}) {
  try {
    if (WINDOWS) return !process.kill(pid, 0);
    return !existsSync(`/proc/${pid}`) || orphan && /\) Z /.test(Deno.readTextFileSync(`/proc/${pid}/stat`));
  } catch {
    return true;
  }
}
