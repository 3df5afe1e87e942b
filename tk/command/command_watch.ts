/** Hears of the subcommands that a widget runs, whether a widget object, ltk or a script of the user's runs them. */

import { CallbackTable, defineCommand, type RawInterp } from "../../ffi/internal.ts";
import { guarded } from "./handler_errors.ts";
import type { Runner } from "./runner.ts";
import type { TkWindow } from "./windows.ts";

/** Passes on only the commands whose subcommand matches, since a trace sees every use of the widget. */
const FILTER =
  "{pattern id command args} { if {[regexp $pattern [lindex $command 1]]} { ::denotk::watched $id $command } }";

const listeners = new CallbackTable<(args: string[]) => void>("watchers");
const prepared = new WeakSet<RawInterp>();

let unwatched: TkWindow | undefined;

function prepare(interp: RawInterp): void {
  prepared.add(interp);
  defineCommand(interp, "::denotk::watched", (words) => {
    guarded(() => listeners.get(words.at(0, "number"))?.(words.at(1, { list: "string" }).slice(1)));
  });
}

/**
 * Tells `listener` the arguments of each subcommand that matches `pattern`, before or after it runs. It slows all the
 * widget's commands a little, so ask only when there is need. Asking again under a key does nothing.
 */
export function watchCommands(
  app: Runner,
  window: TkWindow,
  key: string,
  when: "enter" | "leave",
  pattern: string,
  listener: (args: string[]) => void,
): void {
  if (window.get(key) !== undefined) return;
  if (!prepared.has(app.interp)) prepare(app.interp);
  const id = listeners.add((args) => {
    if (unwatched !== window && !window.gone) listener(args);
  });
  window.set(key, { free: () => void listeners.delete(id) });
  app.run("::trace", "add", "execution", window.path, when, ["::apply", FILTER, pattern, id]);
}

/** Runs commands of a widget without telling its listeners. The caller accounts for what they change. */
export function withoutWatching(window: TkWindow, work: () => void): void {
  const outer = unwatched;
  unwatched = window;
  try {
    work();
  } finally {
    unwatched = outer;
  }
}
