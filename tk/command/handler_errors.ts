/** Where the errors of handlers go, since no caller is there to catch them. */

import { checkFunction, ClosedError, isThenable, type RawInterp, TclError } from "../../ffi/internal.ts";
import { isCancellation } from "./cancellation.ts";

/** The same error is printed at most this often, or a failing idle function would print nothing else. */
const REPEAT_MS = 1000;

type Shower = (error: unknown, report: string) => void;

let lastPrinted = { report: "", time: 0 };
let listener: ((error: unknown) => unknown) | null = null;
/** The ways to show an error on the screen, oldest first. There is none while no application runs. */
const showers: Shower[] = [];
let reporting = false;

/**
 * Sends the errors of handlers, timers and background scripts to `handler`, or with `null` back to the default: they
 * are printed with both stacks and shown in Tk's error box. Either way the program goes on.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const status = tk.ttk.label("");
 * tk.onError((error) => status.text = String(error));
 * tk.main([tk.ttk.button("Read", { command: () => JSON.parse("{") }), status]).show();
 * ```
 */
export function onError(handler: ((error: unknown) => unknown) | null): void {
  if (handler !== null) checkFunction(handler, "set the error handler");
  listener = handler;
}

/** Shows errors with `shower` until `interp` closes. Only the newest shower is called, so it can stand in for the box. */
export function showErrorsWith(interp: RawInterp, shower: Shower): void {
  showers.push(shower);
  interp.onClose(() => showers.splice(showers.indexOf(shower), 1));
}

/** Gives the 20 innermost commands but our own. `info level` would see none, as Tk runs a handler at global level. */
const COMMANDS = `apply {{} {
    set commands {}
    for {set frame [expr {[info frame] - 2}]} {$frame > 0 && [llength $commands] < 20} {incr frame -1} {
        set command [dict get [info frame $frame] cmd]
        if {$command ne "" && ![string match ::denotk::* $command]} {lappend commands [string range $command 0 149]}
    }
    return $commands
}}`;

/** The Tcl commands that are under way, innermost first, in the style of `errorInfo`. */
export function tclStack(interp: RawInterp): string {
  let commands: string[] = [];
  try {
    commands = interp.evaluate(COMMANDS, { list: "string" }) as string[];
  } catch { /* The handler closed the interpreter, or recursed without end. */ }
  return ["a handler, called by Tk", ...commands.map((command) => `    invoked from within\n"${command}"`)].join("\n");
}

function describeError(error: unknown, stack: string | undefined): string {
  let text: string;
  try {
    text = error instanceof TclError ? `${error.stack}${describeCause(error)}` : Deno.inspect(error);
  } catch {
    text = "a value that cannot be printed was thrown";
  }
  const stacks = [error instanceof TclError ? error.errorInfo : undefined, stack].filter((part) => part !== undefined);
  return stacks.length === 0 ? text : `${text}\nTcl stack: ${stacks.join("\n")}`;
}

function describeCause(error: Error): string {
  return "cause" in error ? `\nCaused by ${Deno.inspect(error.cause)}` : "";
}

function reportByDefault(error: unknown, stack?: string): void {
  try {
    const report = describeError(error, stack);
    const now = performance.now();
    if (report !== lastPrinted.report || now - lastPrinted.time > REPEAT_MS) {
      lastPrinted = { report, time: now };
      console.error(`Error in a Tk handler: ${report}`);
    }
    showers.at(-1)?.(error, report);
  } catch { /* Standard error is closed, and there is nowhere else to say so. */ }
}

/** Reports an error that has no caller. Never throws. `stack` is where Tcl was. */
export function reportError(error: unknown, stack?: string): void {
  // An async handler that was still at work when its application ended has done nothing wrong.
  if (showers.length === 0 && error instanceof ClosedError) return;
  // Nor has one whose work was cancelled by the end of its widget.
  if (isCancellation(error)) return;
  if (listener === null || reporting) return reportByDefault(error, stack);
  reporting = true;
  try {
    const result = listener(error);
    if (isThenable(result)) result.then(undefined, reportByDefault);
  } catch (second) {
    reportByDefault(error, stack);
    if (second !== error) reportByDefault(second);
  } finally {
    reporting = false;
  }
}

/** If a handler's result is a promise, reports its rejection. */
export function watchRejection(result: unknown): void {
  if (isThenable(result)) result.then(undefined, (error) => reportError(error));
}

/** Runs a user's function, and reports what it throws or rejects with. */
export function guarded(handler: () => unknown): void {
  try {
    watchRejection(handler());
  } catch (error) {
    reportError(error);
  }
}
