/** What a sandbox's commands work with. */

import type { Words } from "../interp/commands.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import type { Budget } from "./budget.ts";
import type { Channels } from "./channels.ts";
import type { Environment } from "./environment.ts";
import type { Grants } from "./grants.ts";
import type { Keeper } from "./keeper.ts";
import type { Timers } from "./timers.ts";

/** What the interpreters of one sandbox share. */
export interface Shared {
  readonly keeper: Keeper;
  readonly budget: Budget;
  readonly channels: Channels;
  readonly timers: Timers;
  /** Its open interpreters. */
  readonly members: Set<Member>;
  /** Makes one more. */
  readonly addMember: (grants: Grants) => Member;
}

/** One safe interpreter of a sandbox: the one that the host talks to, or one that a script made. */
export interface Member extends Shared {
  /** Its name in the keeper, whose child it is. */
  readonly id: string;
  readonly interp: RawInterp;
  readonly grants: Grants;
  readonly environment: Environment;
  /** The interpreters that its scripts made, by name. */
  readonly children: Map<string, Member>;
}

/** Commands of a sandbox, by name. */
export type Commands = Readonly<Record<string, (member: Member, words: Words) => unknown>>;

/** Runs one of Tcl's own commands that the script cannot reach, in the script's interpreter. */
export function runHidden(member: Member, ...words: unknown[]): string {
  return member.keeper.ask("string", "interp", "invokehidden", member.id, "--", ...words);
}
