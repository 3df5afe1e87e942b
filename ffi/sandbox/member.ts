/** What a sandbox's commands work with. */

import type { RawInterp } from "../interp/raw_interp.ts";
import type { Budget } from "./budget.ts";
import type { Channels } from "./channels.ts";
import type { Environment } from "./environment.ts";
import type { EventQueue } from "./event_queue.ts";
import type { Grants } from "./grants.ts";
import type { HostProcess } from "./host_process.ts";
import type { Keeper } from "./keeper.ts";
import type { Timers } from "./timers.ts";

/** What the interpreters of one sandbox share. */
export interface Shared {
  readonly keeper: Keeper;
  readonly host: HostProcess;
  /** What the host granted. A `-safe` child has none of it. */
  readonly fullGrants: Grants;
  readonly budget: Budget;
  readonly channels: Channels;
  readonly timers: Timers;
  readonly events: EventQueue;
  /** Its open interpreters. */
  readonly members: Set<Member>;
  /** Makes one more of them out of a new safe interpreter, the child `name` of `parent`. */
  readonly adopt: (parent: Member, name: string, asSafe: boolean) => Member;
}

/** One interpreter of a sandbox: the one that the host talks to, or one that a script made. */
export interface Member extends Shared {
  readonly interp: RawInterp;
  readonly grants: Grants;
  readonly environment: Environment;
  /** The paths that `source` was given, by the real ones that Tcl was given in their place. */
  readonly sourcedAs: Map<string, string>;
}
