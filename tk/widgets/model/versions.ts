/** Says so when Tk 8.6 refuses something because only Tk 9 has it. Later releases of 8.6 have some, so Tk is asked first. */

import { TclError } from "../../../ffi/internal.ts";
import { runningApplication } from "../../app/application.ts";
import type { Schema } from "./contracts.ts";

/** Tk's refusal of an option or method that came with Tk 9, in other words. Any other error stays as it is. */
export function needingTk9(error: unknown, name: string, noun: string): unknown {
  const app = runningApplication();
  if (!(error instanceof TclError) || app?.tk9 !== false || !/^(unknown|bad|ambiguous) /.test(error.message)) {
    return error;
  }
  const message = `Cannot use "${name}" of the ${noun}: it needs Tk 9, and Tk ${app.tkVersion} says: ${error.message}`;
  return new TclError(message, { errorCode: error.errorCode });
}

/** The error to throw for one that Tk gave about the options of a kind. */
export function explained(error: unknown, schema: Schema): unknown {
  const name = error instanceof TclError ? /^(?:unknown|bad) option "-(\w+)"/.exec(error.message)?.[1] : undefined;
  return name !== undefined && schema.options.get(name)?.only9 ? needingTk9(error, name, schema.noun) : error;
}
