/** What a suspended script can wait for. */

import { TclError } from "../base/errors.ts";
import { Flags } from "../base/flags.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { traceVariable } from "../interp/variables.ts";
import { watchWindow } from "../libtk/window_events.ts";

/** How a wait ended. */
export type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** Starts a wait, which calls `wake` when it is over. Returns a function that stops it and frees what it holds. */
export type Wait = (wake: (outcome: Outcome) => void) => () => void;

const DONE: Outcome = { value: undefined };

function forVariable(interp: RawInterp, name: string): Wait {
  return (wake) => {
    const flags = Flags.GLOBAL_ONLY | Flags.TRACE_WRITES | Flags.TRACE_UNSETS;
    const trace = traceVariable(interp, name, null, flags, () => wake(DONE));
    return () => trace[Symbol.dispose]();
  };
}

function forVisibility(interp: RawInterp, path: string): Wait {
  return (wake) =>
    watchWindow(interp, path, {
      visibilityChanged: () => wake(DONE),
      destroyed() {
        const message = `window "${path}" was deleted before its visibility changed`;
        wake({ error: new TclError(message, { errorCode: ["TK", "WAIT", "PREMATURE"] }) });
      },
    });
}

/** The wait that `vwait` or `tkwait` means by these words, or `undefined` to leave them to the real command. */
export function waitOf(interp: RawInterp, command: string, words: string[]): Wait | undefined {
  if (command === "vwait") {
    const [name] = words[0] === "--" && words.length === 2 ? words.slice(1) : words.length === 1 ? words : [];
    return name === undefined ? undefined : forVariable(interp, name);
  }
  if (command !== "tkwait" || words.length !== 2) return undefined;
  const [kind, ...others] = ["variable", "visibility", "window"].filter((name) => name.startsWith(words[0]));
  if (kind === undefined || others.length > 0) return undefined;
  if (kind === "variable") return forVariable(interp, words[1]);
  if (kind === "visibility") return forVisibility(interp, words[1]);
  return (wake) => watchWindow(interp, words[1], { destroyed: () => wake(DONE) });
}

/** Waits for what `start` returns. A promise cannot be stopped, but once abandoned it is ignored. */
export function forPromise(start: () => unknown): Wait {
  return (wake) => {
    Promise.resolve(start()).then((value) => wake({ value }), (error) => wake({ error }));
    return () => {};
  };
}
