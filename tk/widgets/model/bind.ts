/** Bindings on widgets, items and tags. */

import { checkFunction } from "../../../ffi/internal.ts";
import { addBinding, type BindCommand, checkSequence } from "../../command/bindings.ts";
import type { BoundEvent } from "../../command/events.ts";
import type { Owner } from "../../command/owner.ts";
import type { Core } from "./core.ts";
import type { UserFunction } from "./contracts.ts";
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
