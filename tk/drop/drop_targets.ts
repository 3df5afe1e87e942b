/** The widgets of an application that take drops, and which of them a drop at a point goes to. */

import { type DroppedData, type DropProtocol, OleDrops, XdndDrops } from "../../ffi/shell/drop/mod.ts";
import type { Application } from "../app/application.ts";
import { guarded } from "../command/handler_errors.ts";
import type { Owned } from "../command/owner.ts";
import type { TkWindow } from "../command/windows.ts";
import { isInside, toplevelOf } from "../desktop/desktop_app.ts";

/** Gets what was dropped, and where in its widget. */
export type DropListener = (drop: DroppedData & { x: number; y: number }) => unknown;

/** The innermost widget at a point. `winfo containing` would find the picture that the other program drags along. */
const WIDGET_AT = `{under x y} {
  while 1 {
    set parent $under
    foreach child [winfo children $parent] {
      if {![winfo ismapped $child] || [winfo toplevel $child] eq $child} continue
      set across [expr {$x - [winfo rootx $child]}]
      set down [expr {$y - [winfo rooty $child]}]
      if {$across >= 0 && $down >= 0 && $across < [winfo width $child] && $down < [winfo height $child]} { set under $child }
    }
    if {$under eq $parent} { return $under }
  }
}`;

class DropTargets implements Owned {
  readonly #app: Application;
  readonly #protocol: DropProtocol;
  readonly #listeners = new Map<string, Set<DropListener>>();

  constructor(app: Application) {
    this.#app = app;
    const Protocol = app.windowingSystem === "x11" ? XdndDrops : OleDrops;
    this.#protocol = new Protocol(app.interp, (toplevel, x, y) => this.#takerAt(toplevel, x, y));
  }

  /** The innermost widget at a point that takes drops. A modal window keeps them from the windows behind it. */
  #takerAt(toplevel: string, x: number, y: number): ((data: DroppedData) => void) | undefined {
    const app = this.#app;
    const under = app.ask("string", "::apply", WIDGET_AT, toplevel, x, y);
    const modal = app.ask("string", "::grab", "current", ".");
    if (modal !== "" && !isInside(under, modal)) return undefined;
    let path = under;
    while (path !== toplevel && !this.#listeners.has(path)) path = app.ask("string", "::winfo", "parent", path);
    const listeners = this.#listeners.get(path);
    if (listeners === undefined) return undefined;
    const [left, top] = ["rootx", "rooty"].map((edge) => app.ask("number", "::winfo", edge, path));
    // The other program waits for our answer, so a handler that asks a question must not hold that up.
    return ({ files, text }) =>
      queueMicrotask(() => {
        for (const listener of listeners) guarded(() => listener({ files: [...files], text, x: x - left, y: y - top }));
      });
  }

  add(window: TkWindow, listener: DropListener): Owned {
    const { path } = window;
    const toplevel = this.#app.windows.get(toplevelOf(this.#app, path));
    if (toplevel.get(this) === undefined) toplevel.set(this, { free: this.#protocol.accept(toplevel.path) });
    const listeners = this.#listeners.get(path) ?? this.#listeners.set(path, new Set()).get(path)!;
    listeners.add(listener);
    return {
      free: () => {
        if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(path);
      },
    };
  }

  free(): void {}
}

/** Gives `listener` the drops on a window and on what is inside it, until the result is freed. */
export function addDropListener(app: Application, window: TkWindow, listener: DropListener): Owned {
  if (app.root.get("drops") === undefined) app.root.set("drops", new DropTargets(app));
  return (app.root.get("drops") as DropTargets).add(window, listener);
}
