/** A widget's `onDrop`. The code behind it is loaded only when a program asks for drops. */

import { checkFunction } from "../../../ffi/internal.ts";
import { watchRejection } from "../../command/handler_errors.ts";
import type { Owned } from "../../command/owner.ts";
import type { UserFunction } from "../model/contracts.ts";
import type { Node } from "../model/node.ts";

/** Gives `handler` the drops on a widget, once that is in Tk, until the result is disposed of or the widget goes. */
export function onDrop(node: Node, handler: UserFunction): Disposable {
  checkFunction(handler, "take drops");
  if (Deno.build.os === "darwin") {
    throw new Deno.errors.NotSupported("Cannot take drops: Tk has no support for them on macOS");
  }
  let wanted: UserFunction | undefined = handler;
  let added: Owned | undefined;
  node.whenLive("onDrop", (app) => {
    const window = node.window!;
    watchRejection(
      import("../../drop/drop_targets.ts").then(({ addDropListener }) => {
        if (wanted === undefined || window.gone) return;
        added = window.add(addDropListener(app, window, (drop) => wanted?.call(node.face, drop)));
      }),
    );
  });
  return {
    [Symbol.dispose]() {
      if (added !== undefined) node.window?.set(added, undefined);
      wanted = added = undefined;
    },
  };
}
