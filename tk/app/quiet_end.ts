/**
 * Lets a program end quietly when its main window is closed while other work still uses the widgets, such as an
 * interval that updates a label. The error that this work gets is no fault of the program.
 */

import { ClosedError, isTestFile, TclError } from "../../ffi/internal.ts";
import { isCancellation } from "../command/cancellation.ts";

/** What the message of an error says, if that error comes only of the application's end. */
export const ENDED = "application has ended";

let ended = false;

/** Whether an application has ended, and no later one has shown a window. Making a font or an image starts one. */
export function mainWindowHasGone(): boolean {
  return ended;
}

function onlySaysEnded(error: unknown): boolean {
  if (error instanceof ClosedError) return error.message.includes(ENDED);
  return error instanceof TclError ? error.message.endsWith("application has been destroyed") : isCancellation(error);
}

function endQuietly(event: Event): void {
  const error = event instanceof ErrorEvent ? event.error : (event as PromiseRejectionEvent).reason;
  if (!ended || event.defaultPrevented || !onlySaysEnded(error)) return;
  event.preventDefault();
  Deno.exit();
}

/** Notes that an application has ended. */
export function noteEnd(): void {
  ended = true;
  // Ending the process would hide the failure of a test, and skip those after it.
  if (isTestFile()) return;
  addEventListener("error", endQuietly);
  addEventListener("unhandledrejection", endQuietly);
}

/** Notes that the running application has a window on the screen. */
export function noteShown(): void {
  ended = false;
}
