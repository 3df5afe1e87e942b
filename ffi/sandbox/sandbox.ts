/**
 * Makes a sandbox: a safe interpreter with only the listed commands of Tcl's, and gates in place of those that reach
 * outside. A gate checks the grants, and then lets Tcl's own command do the work. No script is ever filtered.
 */

import { whenOutside } from "../loop/call_depth.ts";
import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { arrayAt, height, push, pushChars } from "../obj/ref_stack.ts";
import { toTcl } from "../obj/to_tcl.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { native } from "../sys/memory.ts";
import { detachPrecision, IN_TRANSIT, strip, visibleName } from "./allowed.ts";
import { Budget, liftLimits } from "./budget.ts";
import { Channels } from "./channels.ts";
import { interpCommand } from "./children.ts";
import { addConsole, listChannels } from "./console.ts";
import { Environment } from "./environment.ts";
import { isRefusal } from "./errors.ts";
import { EventQueue } from "./event_queue.ts";
import { EVENT_GATES } from "./events.ts";
import { FILE_GATES } from "./files.ts";
import { defineGate, type Gate, type Gates, refused } from "./gate.ts";
import { glob } from "./glob.ts";
import { Grants } from "./grants.ts";
import { type HostProcess, thisProcess } from "./host_process.ts";
import { installation } from "./installation.ts";
import { Keeper } from "./keeper.ts";
import { LIBRARY_GATES, loadLibrary } from "./library.ts";
import type { Member, Shared } from "./member.ts";
import { NOTHING, type Settings } from "./options.ts";
import { PROGRAM_GATES } from "./programs.ts";
import { SOCKET_GATES } from "./sockets.ts";
import { SOURCE_GATES } from "./source.ts";
import { loadSymbols, tcl } from "./symbols.ts";
import { Timers } from "./timers.ts";
import { vwait } from "./vwait.ts";

const GATES: Gates = {
  ...EVENT_GATES,
  ...FILE_GATES,
  ...LIBRARY_GATES,
  ...PROGRAM_GATES,
  ...SOCKET_GATES,
  ...SOURCE_GATES,
  "tcl::chan::names": listChannels,
  "tcl::file::channels": listChannels,
  glob,
  interp: interpCommand,
  vwait,
};

/** The names of the gates that the loaded Tcl has a command for, and our own. */
let gateNames: string[] | undefined;

/** Tcl gives an error in a variable trace a code of its own, which would hide a refusal by `env`. */
function withRefusalCode(error: TclError): TclError {
  const { message, errorInfo, cause } = error;
  return isRefusal(cause) ? new TclError(message, { errorInfo, errorCode: cause.errorCode }) : error;
}

/** Runs the ensemble that a `-safe` child has both hidden and visible. */
function ensembleGate(name: string): Gate {
  return (call, { interp }) => interp.invoke(`::${name}`, call.words(), "string");
}

/** Gives a `-safe` child the hidden commands that it has in full Tcl. They are for its parent, and have its grants. */
function addHiddenGates(child: Member, names: readonly string[], grants: Grants): void {
  const { interp } = child;
  for (const hidden of names) {
    const name = visibleName(hidden);
    const gate = GATES[name] ?? (name === "file" || name === "encoding" ? ensembleGate(name) : refused(name));
    defineGate({ ...child, grants }, IN_TRANSIT, gate, name);
    interp.use(() => tcl.Tcl_HideCommand(interp.handle[0], native(pushChars(IN_TRANSIT)), native(pushChars(hidden))));
  }
}

/**
 * Makes a member of a new safe interpreter. With `hiddenGrants` it stays a `-safe` one. Otherwise `parent` lifts Tcl's
 * "safe" mark from it, as Tcl does not compile `dict`, `string` and the like under that mark. No command comes back.
 */
function furnish(
  shared: Shared,
  interp: RawInterp,
  grants: Grants,
  environment?: Environment,
  hiddenGrants?: Grants,
): Member {
  const { keeper, budget, members, timers, host } = shared;
  const hidden = strip(interp);
  detachPrecision(interp);
  environment = new Environment(interp, host, grants, environment);
  const member: Member = { ...shared, interp, grants, environment, sourcedAs: new Map() };
  gateNames ??= Object.keys(GATES).filter((name) => name.startsWith("denotk::") || keeper.original(name));
  for (const name of gateNames) defineGate(member, name, GATES[name]);
  // Only while it is marked safe does its first channel not bring the process's standard ones with it.
  addConsole(interp, timers);
  members.add(member);
  interp.onClose(() => {
    members.delete(member);
    timers.cancel(({ owner }) => owner === member || owner === interp);
  });
  loadLibrary(member);
  if (hiddenGrants) addHiddenGates(member, hidden, hiddenGrants);
  interp.exceptions.revise = (error) => budget.revise(withRefusalCode(error));
  return member;
}

/** The children that scripts have made, by the ids that Tcl reports their ends with. */
const children = new CallbackTable<RawInterp>("children");

// Tcl_InterpDeleteProc
const childDeleted = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => {
  const child = children.get(id);
  children.delete(id);
  try {
    child?.abandon();
  } catch { /* The stack is full. The child counts as closed all the same. */ }
});

function liftSafeMark(keeper: Keeper, parent: RawInterp, name: string): void {
  const { procedure, data } = keeper.original("interp")!;
  parent.use(() => {
    const first = height();
    for (const word of ["interp", "marktrusted", [name]]) push(toTcl(word));
    parent.check(tcl.Tcl_NRCallObjProc(parent.handle[0], native(procedure), native(data), 3n, native(arrayAt(first))));
  });
}

function adopt(shared: Shared, parent: Member, name: string, asSafe: boolean): Member {
  const { keeper, host, budget } = shared;
  const interp = parent.interp.adoptChild(keeper.ask("string", "list", name));
  tcl.Tcl_CallWhenDeleted(interp.handle[0], native(childDeleted.address), native(children.add(interp)));
  liftLimits(interp);
  const child = asSafe
    ? furnish(shared, interp, new Grants(keeper, host, NOTHING), undefined, parent.grants)
    : furnish(shared, interp, parent.grants, parent.environment);
  if (!asSafe) liftSafeMark(keeper, parent.interp, name);
  budget.watch(interp);
  return child;
}

/** A sandbox, as its host sees it. */
export interface Sandbox {
  /** The interpreter for the host's scripts. */
  readonly interp: RawInterp;
  /** Closes it, and all else that belongs to the sandbox. */
  close(): void;
}

/** Makes a sandbox. `host` is the process whose permissions bound it, if that is not this one. */
export function createSandbox({ granted, limits }: Settings, host?: HostProcess): Sandbox {
  const keeper = new Keeper();
  try {
    loadSymbols();
    installation();
    const budget = new Budget(limits);
    const parts = { keeper, budget, channels: new Channels(budget), timers: new Timers(), members: new Set<Member>() };
    const shared: Shared = {
      ...parts,
      host: host ?? thisProcess(keeper.interp),
      events: new EventQueue(parts),
      adopt: (parent, name, asSafe) => adopt(shared, parent, name, asSafe),
    };
    keeper.run("interp", "create", "-safe", "sandbox");
    const interp = keeper.interp.adoptChild("sandbox");
    furnish(shared, interp, new Grants(keeper, shared.host, granted));
    liftSafeMark(keeper, keeper.interp, "sandbox");
    budget.watch(interp);
    keeper.interp.onClose(() =>
      whenOutside(() => {
        parts.timers.cancel(() => true);
        parts.channels.release();
      })
    );
    return { interp, close: () => keeper.interp.close() };
  } catch (error) {
    keeper.interp.close();
    throw error;
  }
}
