/** `after`, `vwait`, `update` and channel handlers, on an event loop that holds only the sandbox's own events. */

import type { Words } from "../interp/commands.ts";
import { TclError } from "../base/errors.ts";
import { Flags } from "../base/flags.ts";
import { c } from "../sys/load.ts";
import { native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { traceVariable } from "../interp/variables.ts";
import { channelNames } from "./channels.ts";
import { READABLE, waitForAny } from "./driver.ts";
import { argumentsOf, choose, wrongArguments } from "./errors.ts";
import { type Commands, type Member, runHidden } from "./member.ts";
import { tcl } from "./symbols.ts";

/** Stands before the script of a channel handler, so that each run of it is a call with its own limits. */
const RUN_HANDLER = "::denotk::handler";

/** Counts the handlers that have run, for `update` to tell when there are no more. */
let handled = 0;

function printError({ keeper }: Member, text: string): void {
  try {
    keeper.run("puts", "stderr", text);
  } catch { /* There is nowhere to report it. */ }
}

/** Gives a handler's error to the script's `bgerror`, as Tcl would. */
function report(member: Member, { message, errorInfo, errorCode }: TclError): void {
  const { keeper, id, interp } = member;
  const [command, ...words] = keeper.ask({ list: "string" }, "interp", "bgerror", id);
  const options = { "-code": 1, "-level": 0, "-errorcode": errorCode, "-errorinfo": errorInfo };
  try {
    interp.invoke(command, [...words, message, options], "none", Flags.EVAL_GLOBAL);
  } catch {
    printError(member, errorInfo);
  }
}

/** Runs a handler: a script, or the words of a command. Returns false if it failed, which has then been reported. */
export function runHandler(member: Member, script: string, words: readonly unknown[] = []): boolean {
  const { interp, keeper, budget } = member;
  if (interp.closed) return false;
  handled++;
  try {
    const whole = words.length === 0 ? script : `${script} ${keeper.ask("string", "list", ...words)}`;
    interp.evaluate(whole, "none", Flags.EVAL_GLOBAL);
    return true;
  } catch (error) {
    // Inside a `vwait`, a passed limit is the error of the call that waits.
    budget.check();
    if (!interp.closed) report(member, error instanceof TclError ? error : new TclError(String(error)));
    return false;
  }
}

/** Input that Tcl has already buffered is an event too, though no descriptor shows it. */
function serveBuffered({ interp }: Member): void {
  for (const name of channelNames(interp)) {
    if (interp.closed) return;
    const channel = interp.use(() => c.Tcl_GetChannel(native(interp.address), native(pushChars(name)), null));
    const hasInput = channel !== 0n && tcl.Tcl_InputBuffered(channel) > 0 && tcl.Tcl_InputBlocked(channel) === 0;
    if (hasInput) tcl.Tcl_NotifyChannel(channel, READABLE);
  }
}

/** Serves what is ready, or else waits for something, if `wait` is set. Returns whether a handler ran. */
function serve(member: Member, wait: boolean): boolean {
  const { budget, timers, channels, members, interp } = member;
  const before = handled;
  timers.runNext();
  for (const other of members) serveBuffered(other);
  interp.checkOpen();
  const longest = Math.min(timers.delay, budget.deadline - performance.now());
  if (wait && handled === before && longest === Infinity && !channels.watching) {
    throw new TclError("can't wait for the variable: would wait forever", {
      errorCode: ["TCL", "EVENT", "NO_SOURCES"],
    });
  }
  channels.serve(wait && handled === before ? longest : 0);
  interp.checkOpen();
  budget.check();
  return handled !== before;
}

function vwait(member: Member, words: Words): void {
  const args = words.from(0, "string");
  if (args.length === 2 && args[0] === "--") args.shift();
  if (args.length !== 1) throw wrongArguments("vwait name");
  let done = false;
  const flags = Flags.GLOBAL_ONLY | Flags.TRACE_WRITES | Flags.TRACE_UNSETS;
  using _trace = traceVariable(member.interp, args[0], null, flags, () => void (done = true));
  while (!done) serve(member, true);
}

function update(member: Member, words: Words): void {
  const [option] = argumentsOf(words, 0, 1, "update ?idletasks?");
  if (option !== undefined) choose(option, ["idletasks"]);
  while (option === undefined ? serve(member, false) : member.timers.runNext(true)) member.budget.check();
}

function sleep({ budget }: Member, ms: number): void {
  const end = performance.now() + ms;
  while (performance.now() < end) {
    waitForAny([], Math.min(end, budget.deadline) - performance.now());
    budget.check();
  }
}

function afterInfo(member: Member, words: Words): unknown {
  const [, id] = argumentsOf(words, 1, 2, "after info ?id?");
  const timers = member.timers.of(member);
  if (id === undefined) return timers.map((timer) => timer.id);
  const timer = timers.find((timer) => timer.id === id);
  if (timer) return [timer.script, timer.due === Infinity ? "idle" : "timer"];
  throw new TclError(`event "${id}" doesn't exist`, { errorCode: ["TCL", "LOOKUP", "EVENT", id] });
}

function after(member: Member, words: Words): unknown {
  const { timers, keeper } = member;
  const [first, ...rest] = argumentsOf(words, 1, Infinity, "after option ?arg ...?");
  const script = rest.length > 1 ? keeper.ask("string", "concat", ...rest) : rest[0];
  const add = (due: number) => timers.add({ owner: member, script, due, run: () => runHandler(member, script) });
  if (/^\s*[-+]?\d/.test(first)) {
    const ms = Math.max(0, Number(words.at(0, "bigint")));
    return script === undefined ? sleep(member, ms) : add(performance.now() + Math.min(ms, Number.MAX_SAFE_INTEGER));
  }
  const option = choose(first, ["cancel", "idle", "info"], "argument");
  if (option === "info") return afterInfo(member, words);
  if (script === undefined) throw wrongArguments(`after ${option} ${option === "idle" ? "script" : "id|script"} ...`);
  if (option === "idle") return add(Infinity);
  const found = timers.of(member).findLast((timer) => timer.id === script || timer.script === script);
  timers.cancel((timer) => timer === found);
}

function fileEvent(member: Member, words: Words): unknown {
  const [channel, event, script] = argumentsOf(words, 2, 3, "fileevent channelId event ?script?");
  if (script !== undefined) {
    return runHidden(member, "fileevent", channel, event, script && [RUN_HANDLER, script, channel, event]);
  }
  return member.keeper.ask("string", "lindex", runHidden(member, "fileevent", channel, event), 1);
}

function copy(member: Member, words: Words): unknown {
  const args = words.from(0, "string");
  const isCallback = (i: number) =>
    i > 2 && i % 2 === 1 && args[i - 1].length > 1 && "-command".startsWith(args[i - 1]);
  const result = runHidden(
    member,
    "fcopy",
    ...args.map((word, i) => isCallback(i) ? [RUN_HANDLER, word, "", ""] : word),
  );
  return result === "" ? result : Number(result);
}

/** What Tcl calls for a channel event. As in Tcl, a handler that fails is removed. */
function channelHandler(member: Member, words: Words): void {
  const [script, channel, event, ...more] = argumentsOf(words, 3, 5, `${RUN_HANDLER} script channel event ?arg ...?`);
  if (runHandler(member, script, more) || channel === "") return;
  try {
    runHidden(member, "fileevent", channel, event, "");
  } catch { /* The handler closed the channel. */ }
}

/** The commands of the event loop. */
export const EVENT_COMMANDS: Commands = {
  after,
  vwait,
  update,
  fileevent: fileEvent,
  fcopy: copy,
  "tcl::chan::event": fileEvent,
  "tcl::chan::copy": copy,
  [RUN_HANDLER]: channelHandler,
};
