/** What a sandbox asks of the process that made it. A sandbox in a child process is given its host's answers. */

import type { RawInterp } from "../interp/raw_interp.ts";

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

/** This process. Deno lists variables only for one that may read them all, so a full interpreter does that. */
export function thisProcess(full: RawInterp): HostProcess {
  return {
    held: heldByThisProcess,
    variable: (name) => Deno.env.get(name),
    variableNames: () => full.invoke("::array", ["names", "::env"], { list: "string" }) as string[],
  };
}
