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
import { detachPrecision, IN_TRANSIT, strip, stripSafeChild, visibleName } from "./allowed.ts";
import { Budget, liftLimits } from "./budget.ts";
import { Channels } from "./channels.ts";
import { interpCommand } from "./children.ts";
import { addConsole, listChannels } from "./console.ts";
import { Environment } from "./environment.ts";
import { channelNames } from "./driver.ts";
import { isRefusal, refusal } from "./errors.ts";
import { EventQueue } from "./event_queue.ts";
import { EVENT_GATES } from "./events.ts";
import { FILE_GATES } from "./files.ts";
import { defineGate, type GateCall, type Gates, refused } from "./gate.ts";
import { glob } from "./glob.ts";
import { Grants } from "./grants.ts";
import { type HostProcess, thisProcess } from "./host_process.ts";
import { installation } from "./installation.ts";
import { Keeper } from "./keeper.ts";
import { lenientToPackages } from "./lenience.ts";
import { LIBRARY_GATES, loadScriptLibrary } from "./library.ts";
import { TIME_ZONE_GATES } from "./time_zones.ts";
import type { Member, Shared } from "./member.ts";
import { type Kind, NOTHING, type Settings } from "./options.ts";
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
  ...TIME_ZONE_GATES,
  "tcl::chan::names": listChannels,
  "tcl::file::channels": listChannels,
  glob: lenientToPackages(glob, () => []),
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

/** The grants that would open the commands which a `-safe` child has only hidden. */
const OPENED_BY: Readonly<Record<string, Kind>> = {
  exec: "run",
  file: "read",
  glob: "read",
  open: "read",
  socket: "net",
  source: "read",
};

/** The `unknown` of a `-safe` child. Its message is Tcl's, and its code is that of a refusal if the command is hidden. */
function unknownWhenSafe(call: GateCall): never {
  const name = call.word(0);
  const message = `invalid command name "${name}"`;
  if (Object.hasOwn(OPENED_BY, name)) throw refusal(message, OPENED_BY[name], name);
  throw new TclError(message, { errorCode: ["TCL", "LOOKUP", "COMMAND", name] });
}

/** Makes a new safe interpreter a member, which has no gates yet. */
function enrol(shared: Shared, interp: RawInterp, grants: Grants, environment: Environment): Member {
  const { keeper, budget, members, timers } = shared;
  const member: Member = { ...shared, interp, grants, environment, sourcedAs: new Map() };
  gateNames ??= Object.keys(GATES).filter((name) => name.startsWith("denotk::") || keeper.original(name));
  detachPrecision(interp);
  // Only while it is marked safe does its table of channels start without the process's standard ones.
  channelNames(interp);
  members.add(member);
  interp.onClose(() => {
    members.delete(member);
    timers.cancel(({ owner }) => owner === member || owner === interp);
  });
  interp.exceptions.revise = (error) => budget.revise(withRefusalCode(error));
  return member;
}

/** Gives a new safe interpreter what full Tcl has, as far as the sandbox's grants go. */
function furnish(shared: Shared, interp: RawInterp): Member {
  strip(interp);
  const environment = new Environment(shared.host, shared.fullGrants, shared.keeper.changedVariables);
  const member = enrol(shared, interp, shared.fullGrants, environment);
  environment.showIn(interp);
  for (const name of gateNames!) defineGate(member, name, GATES[name]);
  addConsole(interp, shared.timers);
  loadScriptLibrary(member);
  return member;
}

/** Leaves a `-safe` child as it is in full Tcl. Its hidden commands are for its parent, and have the sandbox's grants. */
function furnishAsSafe(shared: Shared, interp: RawInterp): Member {
  const { keeper, host, fullGrants } = shared;
  const hidden = stripSafeChild(interp);
  const none = new Grants(keeper, host, NOTHING);
  const member = enrol(shared, interp, none, new Environment(host, none, new Map()));
  const trusted = {
    ...member,
    grants: fullGrants,
    environment: new Environment(host, fullGrants, keeper.changedVariables),
  };
  for (const name of hidden) {
    defineGate(trusted, IN_TRANSIT, GATES[visibleName(name)] ?? refused(visibleName(name)), visibleName(name));
    interp.use(() => tcl.Tcl_HideCommand(interp.handle[0], native(pushChars(IN_TRANSIT)), native(pushChars(name))));
  }
  const isHidden = new Set(hidden.map(visibleName));
  for (const name of gateNames!) {
    if (!isHidden.has(name) && !name.startsWith("denotk::")) defineGate(member, name, GATES[name]);
  }
  defineGate(member, "unknown", unknownWhenSafe);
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

/** Tcl does not compile `dict`, `string` and the like under its "safe" mark. Lifting that brings no command back. */
function liftSafeMark(keeper: Keeper, parent: RawInterp, name: string): void {
  const { procedure, data } = keeper.original("interp")!;
  parent.use(() => {
    const first = height();
    for (const word of ["interp", "marktrusted", [name]]) push(toTcl(word));
    parent.check(tcl.Tcl_NRCallObjProc(parent.handle[0], native(procedure), native(data), 3n, native(arrayAt(first))));
  });
}

function adopt(shared: Shared, parent: Member, name: string, asSafe: boolean): Member {
  const { keeper, budget } = shared;
  const interp = parent.interp.adoptChild(keeper.ask("string", "list", name));
  tcl.Tcl_CallWhenDeleted(interp.handle[0], native(childDeleted.address), native(children.add(interp)));
  liftLimits(interp);
  const child = asSafe ? furnishAsSafe(shared, interp) : furnish(shared, interp);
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
    host ??= thisProcess(keeper.interp);
    const shared: Shared = {
      ...parts,
      host,
      fullGrants: new Grants(keeper, host, granted),
      events: new EventQueue(parts),
      adopt: (parent, name, asSafe) => adopt(shared, parent, name, asSafe),
    };
    keeper.run("interp", "create", "-safe", "sandbox");
    const interp = keeper.interp.adoptChild("sandbox");
    furnish(shared, interp);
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
