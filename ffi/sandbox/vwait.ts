/** `vwait`, with the options that Tcl 9 gave it, on the sandbox's own event loop. */

import { TclError } from "../base/errors.ts";
import { Flags } from "../base/flags.ts";
import { readAs } from "../obj/from_tcl_typed.ts";
import { traceVariable } from "../interp/variables.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { tcl9 } from "../sys/load.ts";
import { native } from "../sys/memory.ts";
import { channelOf, findChannel, READABLE, WRITABLE } from "./driver.ts";
import { choose } from "./errors.ts";
import { EventKind } from "./event_queue.ts";
import { checkStillWanted } from "./events.ts";
import type { GateCall } from "./gate.ts";
import type { Member } from "./member.ts";
import { tcl } from "./symbols.ts";

const OPTIONS = [
  "-all",
  "-extended",
  "-nofileevents",
  "-noidleevents",
  "-notimerevents",
  "-nowindowevents",
  "-readable",
  "-timeout",
  "-variable",
  "-writable",
  "--",
] as const;

/** Something to wait for, as `-extended` reports it. */
type Condition = readonly [kind: "variable" | "readable" | "writable", name: string];

interface Request {
  readonly conditions: Condition[];
  readonly flags: Set<string>;
  /** In milliseconds, or 0 for none. */
  timeout: number;
}

function eventError(message: string, code: string): TclError {
  return new TclError(message, { errorCode: ["TCL", "EVENT", code] });
}

function readRequest(call: GateCall, { interp }: Member): Request {
  const request: Request = { conditions: [], flags: new Set(), timeout: 0 };
  const hasOptions = tcl9 && (call.length > 1 || call.word(0) === "--");
  let i = 0;
  while (hasOptions && call.word(i).startsWith("-")) {
    const option = choose(call.word(i++), OPTIONS);
    if (option === "--") break;
    if (/^-(all|extended|no)/.test(option)) request.flags.add(option);
    else if (i === call.length) throw eventError(`argument required for "${option}"`, "ARGUMENT");
    else if (option !== "-timeout") request.conditions.push([option.slice(1) as Condition[0], call.word(i++)]);
    else request.timeout = Number(readAs(interp.address, call.object(i++), "bigint"));
    if (request.timeout < 0) throw eventError("timeout must be positive", "NEGTIME");
  }
  while (i < call.length) request.conditions.push(["variable", call.word(i++)]);
  return request;
}

/** The kinds of event that a request serves. Throws if they cannot end its wait. */
function kindsOf({ conditions, flags, timeout }: Request): number {
  const unless = (flag: string, kind: number) => flags.has(flag) ? 0 : kind;
  const kinds = unless("-nofileevents", EventKind.FILE) | unless("-notimerevents", EventKind.TIMER) |
    unless("-noidleevents", EventKind.IDLE);
  if (kinds === 0 && flags.has("-nowindowevents")) throw eventError("can't wait: would block forever", "NO_SOURCES");
  if (timeout > 0 && !(kinds & EventKind.TIMER)) {
    throw eventError("timer events disabled with timeout specified", "NO_TIME");
  }
  if (!(kinds & EventKind.FILE) && conditions.some(([kind]) => kind !== "variable")) {
    throw eventError("file events disabled with channel(s) specified", "NO_FILE_EVENT");
  }
  return kinds;
}

const listeners = new CallbackTable<() => void>("channel waits");
// Tcl_ChannelProc
const channelProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => listeners.get(id)?.());

/** Calls `met` when a condition holds, until the result is disposed of. */
function watch({ interp }: Member, [kind, name]: Condition, met: () => void): Disposable {
  if (kind === "variable") {
    return traceVariable(interp, name, null, Flags.GLOBAL_ONLY | Flags.TRACE_WRITES | Flags.TRACE_UNSETS, met);
  }
  const [channel, direction] = [channelOf(interp, name), kind === "readable" ? READABLE : WRITABLE];
  if (!(tcl.Tcl_GetChannelMode(native(channel)) & direction)) {
    throw new TclError(`channel "${name}" wasn't open for ${direction === READABLE ? "reading" : "writing"}`);
  }
  const id = listeners.add(met);
  tcl.Tcl_CreateChannelHandler(native(channel), direction, native(channelProc.address), native(id));
  return {
    [Symbol.dispose]() {
      listeners.delete(id);
      if (interp.closed || findChannel(interp, name) !== channel) return;
      tcl.Tcl_DeleteChannelHandler(native(channel), native(channelProc.address), native(id));
    },
  };
}

/** The command. */
export function vwait(call: GateCall, member: Member): unknown {
  const hasMarker = call.length === 2 && call.word(0) === "--";
  // Tcl 8.6 takes one word, and fails without waiting on any other number.
  if (!tcl9 && call.length !== 1 && !hasMarker) return call.pass();
  const request = readRequest(call, member);
  if (!tcl9 && hasMarker) request.conditions.shift();
  const { conditions, flags, timeout } = request;
  const kinds = kindsOf(request);
  if (conditions.length === 0 && timeout === 0) return void member.events.serveOne(kinds, 0);

  const met = new Set<Condition>();
  using watches = new DisposableStack();
  for (const condition of conditions) watches.use(watch(member, condition, () => void met.add(condition)));
  const needed = flags.has("-all") ? conditions.length : 1;
  const end = timeout > 0 ? performance.now() + timeout : Infinity;
  while (met.size < needed && performance.now() < end) {
    if (member.events.serveOne(kinds, end - performance.now()) === "never") {
      const what = tcl9 ? "variable(s)/channel(s)" : `variable "${conditions[0][1]}"`;
      throw eventError(`can't wait for ${what}: would wait forever`, "NO_SOURCES");
    }
    checkStillWanted(member);
  }
  const left = timeout === 0 ? undefined : met.size < needed ? -1 : Math.max(0, Math.floor(end - performance.now()));
  return flags.has("-extended") ? [...[...met].flat(), ...left === undefined ? [] : ["timeleft", left]] : left;
}
