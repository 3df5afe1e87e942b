/** `after`, `update` and `fcopy`, on an event loop that holds only the sandbox's own events. */

import { TclError } from "../base/errors.ts";
import { Flags } from "../base/flags.ts";
import { Status } from "../interp/error_bridge.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { push } from "../obj/ref_stack.ts";
import { newString } from "../obj/tcl_obj.ts";
import { c } from "../sys/load.ts";
import { native, pointer } from "../sys/memory.ts";
import { matchOption } from "./errors.ts";
import { EventKind } from "./event_queue.ts";
import { Ending, type GateCall, type Gates } from "./gate.ts";
import type { Member } from "./member.ts";
import { pause } from "./readiness.ts";
import { tcl } from "./symbols.ts";
import type { SandboxTimer } from "./timers.ts";

const LEAVE_ERROR_MESSAGE = 0x200;

/**
 * Runs a handler's script as a call of its own. Returns false if it failed. `bgerror` is then told, with `place` at the
 * end of the stack trace.
 */
export function runHandler({ interp, budget }: Member, script: string, place = ""): boolean {
  const at = native(interp.address);
  if (interp.closed || tcl.Tcl_InterpDeleted(at)) return false;
  return interp.use(() => {
    // The script may delete its own interpreter.
    c.Tcl_Preserve(at);
    try {
      const status = c.Tcl_EvalObjEx(pointer(interp.address), pointer(push(newString(script))), Flags.EVAL_GLOBAL);
      if (status === Status.OK || interp.closed) return status === Status.OK;
      // Inside a `vwait`, a passed limit is the error of the call that waits.
      if (tcl.Tcl_InterpActive(at)) budget.check();
      c.Tcl_AppendObjToErrorInfo(at, native(newString(place)));
      tcl.Tcl_BackgroundException(at, status);
      return false;
    } finally {
      c.Tcl_Release(at);
    }
  });
}

/** Ends a command that waits, if the script has been closed, cancelled or stopped by a limit meanwhile. */
export function checkStillWanted({ interp, budget }: Member): void {
  interp.checkOpen();
  budget.check();
  if (tcl.Tcl_Canceled(interp.handle[0], LEAVE_ERROR_MESSAGE) !== Status.OK) throw new Ending(Status.ERROR);
}

function update(call: GateCall, member: Member): unknown {
  const onlyIdle = call.length === 1 && matchOption(call.word(0), ["idletasks"]) !== undefined;
  if (call.length > 0 && !onlyIdle) return call.pass();
  while (member.events.serveOne(onlyIdle ? EventKind.IDLE : EventKind.ALL, 0) === "served") checkStillWanted(member);
}

function sleep(member: Member, ms: number): void {
  const end = performance.now() + ms;
  while (performance.now() < end) {
    pause(Math.min(end, member.budget.deadline) - performance.now());
    checkStillWanted(member);
  }
}

function idOf({ number }: SandboxTimer): string {
  return `after#${number}`;
}

function afterInfo(call: GateCall, member: Member): unknown {
  const timers = member.timers.of(member);
  if (call.length === 1) return timers.map(idOf);
  const id = call.word(1);
  const timer = timers.find((timer) => idOf(timer) === id);
  if (timer) return [timer.script, timer.due === Infinity ? "idle" : "timer"];
  throw new TclError(`event "${id}" doesn't exist`, { errorCode: ["TCL", "LOOKUP", "EVENT", id] });
}

/** The delay that the first word of `after` gives, if it is an integer. */
function delayOf(call: GateCall, { interp }: Member): number | undefined {
  try {
    const ms = readAs(interp.address, call.object(0), "bigint") as bigint;
    return BigInt.asIntN(64, ms) === ms ? Math.min(Math.max(0, Number(ms)), Number.MAX_SAFE_INTEGER) : undefined;
  } catch {
    return undefined;
  }
}

function after(call: GateCall, member: Member): unknown {
  const { timers, keeper, events } = member;
  if (call.length === 0) return call.pass();
  const option = matchOption(call.word(0), ["cancel", "idle", "info"]);
  if (option === "info") return call.length > 2 ? call.pass() : afterInfo(call, member);
  const ms = option === undefined ? delayOf(call, member) : Infinity;
  if (ms === undefined) {
    const word = call.word(0);
    throw new TclError(`bad argument "${word}": must be cancel, idle, info, or an integer`, {
      errorCode: ["TCL", "LOOKUP", "INDEX", "argument", word],
    });
  }
  if (call.length === 1) return option === undefined ? sleep(member, ms) : call.pass();
  const script = call.length === 2 ? call.word(1) : keeper.ask("string", "concat", ...call.words().slice(1));
  if (option === "cancel") {
    const own = timers.of(member);
    const found = own.find((timer) => timer.script === script) ?? own.find((timer) => idOf(timer) === script);
    return timers.cancel((timer) => timer === found);
  }
  if (option === "idle") events.queueBackgroundErrors();
  const run = () => void runHandler(member, script, '\n    ("after" script)');
  return idOf(timers.add({ owner: member, script, due: performance.now() + ms, run }));
}

/** Tcl ends a background copy of nothing from a timer. */
function copy(call: GateCall, { events }: Member): Ending {
  const ending = call.require();
  const options = new Map<string | undefined, string>();
  for (let i = 2; i < call.length; i += 2) {
    options.set(matchOption(call.word(i), ["-size", "-command"]), call.word(i + 1));
  }
  if (options.has("-command") && Number(options.get("-size")) === 0) events.claimNewestTimer();
  return ending;
}

/** The commands of the event loop, but for `vwait`. */
export const EVENT_GATES: Gates = { after, update, fcopy: copy, "tcl::chan::copy": copy };
