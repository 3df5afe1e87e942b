/** Bindings on widgets, items and tags, and watching what scripts do to a widget. */

import { checkFunction } from "../../../ffi/internal.ts";
import { addBinding, type BindCommand, checkSequence } from "../../command/bindings.ts";
import { FIRST_ARGUMENT, ScriptHandler, withScript } from "../../command/callbacks.ts";
import type { BoundEvent } from "../../command/events.ts";
import type { Owner } from "../../command/owner.ts";
import { type Core, STRINGS } from "./core.ts";
import type { UserFunction } from "./contracts.ts";
import type { Node } from "./node.ts";
import { wrapEvenIfGone } from "./lookup.ts";

/** Where a binding goes, once its widget is in Tk. */
export interface BindingPlace {
  readonly owner: Owner;
  readonly command: BindCommand;
}

/** Adds a handler now, or once the widget is in Tk. `self` gives its `this`. */
export function bind(
  core: Core,
  sequence: string,
  handler: UserFunction,
  place: () => BindingPlace,
  self: (event: BoundEvent<unknown>) => unknown = () => core.face,
): Disposable {
  checkSequence(sequence);
  checkFunction(handler, `bind "${sequence}"`);
  const node = core.host()!;
  // The handler is held only through this, so that keeping the result does not keep the handler.
  let wanted: UserFunction | undefined = handler;
  let binding: Disposable | undefined;
  core.whenLive("bind", (app) => {
    const given = wanted;
    if (given === undefined) return;
    const { owner, command } = place();
    const { path, face } = node;
    const wrap = (at: string) => at === path ? face : wrapEvenIfGone(node.catalog, at);
    binding = addBinding(app, owner, command, sequence, wrap, (event) => given.call(self(event), event));
  });
  return {
    [Symbol.dispose]() {
      binding?.[Symbol.dispose]();
      wanted = binding = undefined;
    },
  };
}

/** Passes on only the commands whose subcommand matches, since a trace sees every use of the widget. */
const FILTER =
  "{pattern callback command args} { if {[regexp $pattern [lindex $command 1]]} { {*}$callback $command } }";

/**
 * Tells `listener` the arguments of each subcommand that matches `pattern`, whoever runs it, before or after it runs.
 * It slows all the widget's commands a little, so ask only when there is need. Asking again under a key does nothing.
 */
export function watchCommands(
  node: Node,
  key: string,
  when: "enter" | "leave",
  pattern: string,
  listener: (args: string[]) => void,
): void {
  const { app, window, path } = node;
  if (window!.get(key) !== undefined) return;
  const handler = new ScriptHandler((words) => listener(words.at(FIRST_ARGUMENT, STRINGS).slice(1)));
  withScript(window!, key, handler, (script) => {
    app!.run("::trace", "add", "execution", path, when, ["::apply", FILTER, pattern, script]);
  });
}
