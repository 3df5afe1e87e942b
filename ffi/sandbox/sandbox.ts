/**
 * Makes a sandbox: a safe interpreter with only the listed commands of Tcl's, and ours in place of those that reach
 * outside. Ours check the grants, and then have a full interpreter, the keeper, do the work. No script is ever filtered.
 */

import { whenOutside } from "../loop/call_depth.ts";
import { defineCommand, deleteCommand } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { setVariable } from "../interp/variables.ts";
import { allowCompiling, unlistedCommands } from "./allowed.ts";
import { Budget } from "./budget.ts";
import { Channels } from "./channels.ts";
import { interpCommand } from "./children.ts";
import { addConsole, listChannels } from "./console.ts";
import { Environment } from "./environment.ts";
import { isRefusal } from "./errors.ts";
import { EVENT_COMMANDS } from "./events.ts";
import { fileSubcommands } from "./files.ts";
import { glob } from "./glob.ts";
import { Grants } from "./grants.ts";
import { Keeper } from "./keeper.ts";
import { LIBRARY, LIBRARY_COMMANDS, MIN_AND_MAX } from "./library.ts";
import type { Commands, Member, Shared } from "./member.ts";
import type { Settings } from "./options.ts";
import { PROGRAM_COMMANDS } from "./programs.ts";
import { SOCKET_COMMANDS } from "./sockets.ts";
import { loadSymbols } from "./symbols.ts";
import { Timers } from "./timers.ts";

/** Builds these commands anew, from what is left in their namespaces and what we have put there. */
const ENSEMBLES = `apply {{} {
    foreach name {clock encoding file} {
        set map {}
        foreach command [info commands ::tcl::\${name}::*] {dict set map [namespace tail $command] $command}
        namespace eval ::tcl::$name [list namespace ensemble create -command ::$name -map $map]
    }
}}`;

function ownCommands(): Commands {
  const file = Object.entries(fileSubcommands()).map(([name, command]) => [`tcl::file::${name}`, command]);
  return {
    ...EVENT_COMMANDS,
    ...LIBRARY_COMMANDS,
    ...PROGRAM_COMMANDS,
    ...SOCKET_COMMANDS,
    ...Object.fromEntries(file),
    "tcl::chan::names": listChannels,
    "tcl::file::channels": listChannels,
    glob,
    interp: interpCommand,
  };
}

/** Tcl gives an error in a variable trace a code of its own, which would hide a refusal by `env`. */
function withRefusalCode(error: TclError): TclError {
  const { message, errorInfo, cause } = error;
  return isRefusal(cause) ? new TclError(message, { errorInfo, errorCode: cause.errorCode }) : error;
}

/** Leaves a new safe interpreter with the allowed commands alone. The hidden ones are for `runHidden`. */
function strip({ keeper, timers }: Shared, id: string, interp: RawInterp): void {
  const unlisted = unlistedCommands(interp);
  for (const name of ["fileevent", "fcopy"]) keeper.run("interp", "hide", id, name);
  for (const name of unlisted) deleteCommand(interp, name);
  keeper.run("interp", "expose", id, "fconfigure");
  addConsole(interp, timers);
  allowCompiling(keeper, id, interp);
}

function furnish(member: Member): void {
  const { interp, grants } = member;
  for (const [name, command] of Object.entries(ownCommands())) {
    defineCommand(interp, name, (words) => command(member, words));
  }
  interp.evaluate(`${ENSEMBLES}\n${LIBRARY}\n${MIN_AND_MAX}`, "none");
  setVariable(interp, "::auto_path", null, grants.readRoots, 0, "none");
}

function addMember(shared: Shared, id: string, grants: Grants): Member {
  const { keeper, budget, members, timers } = shared;
  keeper.run("interp", "create", "-safe", id);
  const interp = keeper.interp.adoptChild(id);
  strip(shared, id, interp);
  const environment = new Environment(interp, keeper, grants);
  const member: Member = { ...shared, id, interp, grants, environment, children: new Map() };
  furnish(member);
  members.add(member);
  interp.onClose(() => {
    members.delete(member);
    timers.cancel((timer) => timer.owner === member);
  });
  interp.exceptions.revise = (error) => budget.revise(withRefusalCode(error));
  budget.watch(interp);
  return member;
}

/** A sandbox, as its host sees it. */
export interface Sandbox {
  /** The interpreter for the host's scripts. */
  readonly interp: RawInterp;
  /** Closes it, and all else that belongs to the sandbox. */
  close(): void;
}

/** Makes a sandbox. */
export function createSandbox({ granted, limits }: Settings): Sandbox {
  const keeper = new Keeper();
  try {
    loadSymbols();
    const budget = new Budget(limits);
    let count = 0;
    const shared: Shared = {
      keeper,
      budget,
      channels: new Channels(budget),
      timers: new Timers(keeper),
      members: new Set(),
      addMember: (grants) => addMember(shared, `sandbox${count++}`, grants),
    };
    const { interp } = shared.addMember(new Grants(keeper, granted));
    const close = () => {
      interp.close();
      keeper.interp.close();
      whenOutside(() => shared.channels.release());
    };
    return { interp, close };
  } catch (error) {
    keeper.interp.close();
    throw error;
  }
}
