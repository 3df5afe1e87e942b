/**
 * The rules for a function that validates the edits of an entry. Tk turns validation off for good if it gets an error,
 * or anything but a boolean.
 */

import { isThenable } from "../../ffi/internal.ts";
import type { HandlerOptions } from "./callbacks.ts";

/** How a validator is called. One that throws refuses the edit. */
export const VALIDATOR: HandlerOptions = { returns: true, fallback: false };

/** What Tk gets for a validator's result. A promise is passed on, so that it is reported as a mistake. */
export function verdictOf(result: unknown): unknown {
  return isThenable(result) ? result : Boolean(result);
}
