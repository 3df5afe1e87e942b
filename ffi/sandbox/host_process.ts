/** What a sandbox asks of the process that made it. A sandbox in a child process is given its host's answers. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { address, bytesAt } from "../sys/memory.ts";
import { POSIX } from "./symbols.ts";
import { kernelCalls } from "./windows_symbols.ts";

/** The state of a permission. `partial` is granted, but for something inside that is denied. */
export type Held = Deno.PermissionState | "partial";

/** The process whose permissions and environment bound a sandbox's. */
export interface HostProcess {
  /** Its state for one permission. Asking never brings a prompt. */
  held(descriptor: Deno.PermissionDescriptor): Held;
  /** An environment variable. It is asked for only once `held` has said that it is granted. */
  variable(name: string): string | undefined;
  /** The names of its environment variables. Those that are not granted may be left out. */
  variableNames(): string[];
}

/** The state of one of this process's permissions. */
export function heldByThisProcess(descriptor: Deno.PermissionDescriptor): Held {
  try {
    const { state, partial } = Deno.permissions.querySync(descriptor);
    return state === "granted" && partial ? "partial" : state;
  } catch {
    return "denied"; // Deno cannot even name the resource.
  }
}

/** On Windows, Tcl has only a copy of the environment as it was at the start. */
function variableNamesOnWindows(): string[] {
  const block = kernelCalls.GetEnvironmentStringsW();
  // Each entry is `name=value` and a NUL, and an empty one ends the block.
  let text = "";
  for (let at = address(block), last = 0;; at += 2) {
    const [low, high] = bytesAt(at, 2);
    const unit = low | high << 8;
    if (unit === 0 && last === 0) break;
    text += String.fromCharCode(last = unit);
  }
  kernelCalls.FreeEnvironmentStringsW(block);
  return text.split("\0").map((entry) => entry.split("=", 1)[0]).filter(Boolean);
}

/** This process. Deno lists variables only for one that may read them all, so a full interpreter does that. */
export function thisProcess(full: RawInterp): HostProcess {
  return {
    held: heldByThisProcess,
    variable: (name) => Deno.env.get(name),
    variableNames: POSIX
      ? () => full.invoke("::array", ["names", "::env"], { list: "string" }) as string[]
      : variableNamesOnWindows,
  };
}
