/** `visible`: takes a widget off the screen, whatever lays it out, and puts it back where it was. */

import type { Application } from "../../app/application.ts";
import { guarded } from "../../command/handler_errors.ts";
import type { Own } from "../model/contracts.ts";
import { STRINGS } from "../model/core.ts";
import { type Node, parentPath } from "../model/node.ts";
import { Slot } from "../model/slot.ts";
import { quietly, record } from "../model/transaction.ts";
import type { Window } from "../types/objects.ts";
import { checkFlag } from "./disabled.ts";

/** What shows a widget again that none of our containers lays out. */
const RESTORE = new Slot<() => void>();

const HIDING_TAG = "denotk hidden";

/** For each of Tk's geometry managers, a function that hides a widget and returns one that shows it again. */
const HIDERS: Record<string, (app: Application, path: string, parent: string) => () => void> = {
  pack(app, path) {
    const settings = app.ask(STRINGS, "::pack", "info", path);
    const packed = () => app.ask(STRINGS, "::pack", "slaves", settings[1]);
    const later = packed().slice(packed().indexOf(path) + 1);
    app.run("::pack", "forget", path);
    return () => {
      const next = packed().find((other) => later.includes(other));
      app.run("::pack", path, ...settings, ...next === undefined ? [] : ["-before", next]);
    };
  },
  grid(app, path) {
    app.run("::grid", "remove", path);
    return () => app.run("::grid", path);
  },
  place(app, path) {
    const settings = app.ask(STRINGS, "::place", "info", path);
    app.run("::place", "forget", path);
    return () => app.run("::place", path, ...settings);
  },
  canvas(app, path, canvas) {
    const id = app.ask(STRINGS, canvas, "find", "all").find((id) =>
      app.ask("string", canvas, "type", id) === "window" &&
      app.ask("string", canvas, "itemcget", id, "-window") === path
    )!;
    const state = app.ask("string", canvas, "itemcget", id, "-state");
    app.run(canvas, "itemconfigure", id, "-state", "hidden");
    return () => app.run(canvas, "itemconfigure", id, "-state", state);
  },
  // The manager of what `scrolled` shows.
  viewport(app, _path, canvas) {
    app.run("::denotk::scrolling::showContent", canvas, false);
    return () => app.run("::denotk::scrolling::showContent", canvas, true);
  },
  text(app, path, text) {
    app.run(text, "tag", "configure", HIDING_TAG, "-elide", true);
    app.run(text, "tag", "add", HIDING_TAG, path);
    return () => app.run(text, "tag", "remove", HIDING_TAG, path);
  },
  labelframe(app, path, frame) {
    app.run(frame, "configure", "-labelwidget", "");
    return () => app.run(frame, "configure", "-labelwidget", path);
  },
};

function hideByManager(node: Node): void {
  const { path } = node;
  const app = node.app!;
  const manager = app.ask("string", "::winfo", "manager", path);
  if (manager === "") return;
  if (!Object.hasOwn(HIDERS, manager)) {
    throw new Error(`Cannot hide the ${node.schema.noun}: a script gave it to a ${manager}, so hide it there`);
  }
  RESTORE.set(node, HIDERS[manager](app, path, parentPath(path)));
}

/** Tk would go on sending the keys to a widget that nobody can see. */
function passFocusOn(app: Application, { path }: Node): void {
  const focus = app.ask("string", "::focus", "-lastfor", path);
  if (focus !== path && !focus.startsWith(`${path}.`)) return;
  const next = app.ask("string", "::tk_focusNext", focus);
  const isInside = next === path || next.startsWith(`${path}.`);
  app.run("::focus", isInside ? app.ask("string", "::winfo", "toplevel", path) : next);
}

function applyHidden(app: Application, node: Node): void {
  const { parent, hidden } = node;
  if (node.placed) { for (const behaviour of parent!.schema.behaviours) behaviour.showChild?.(parent!, node); }
  else if (hidden) hideByManager(node);
  else {
    RESTORE.get(node)?.();
    RESTORE.set(node, undefined);
  }
  if (hidden && !node.gone) quietly(() => passFocusOn(app, node));
}

const isWindow = ({ schema: { id } }: Node): boolean => id === "main" || id === "toplevel";

/** A window is shown last, so that it opens at the size of all that its constructor was given. */
function showWindow(node: Node, visible: boolean): void {
  node.whenLive("visible", (app) => {
    if (!visible) return app.run("::wm", "withdraw", node.path);
    record({ rollback() {}, commit: () => guarded(() => node.gone || (node.face as unknown as Window).show()) });
  });
}

function isVisible(node: Node): boolean {
  return isWindow(node) ? node.need("visible").ask("string", "::wm", "state", node.path) !== "withdrawn" : !node.hidden;
}

/** A widget's `visible`. */
export const visibleOption: Own<Node> = {
  get: isVisible,
  set(node, value) {
    const visible = checkFlag(node, "visible", value, true);
    if (isWindow(node)) {
      return node.app !== undefined && visible === isVisible(node) ? undefined : showWindow(node, visible);
    }
    if (node.hidden !== visible) return;
    node.hidden = !visible;
    try {
      if (node.app !== undefined) applyHidden(node.app, node);
    } catch (error) {
      node.hidden = visible;
      throw error;
    }
  },
};

/** Hides a new widget that a canvas, text or labelframe is about to embed, once it has done so. */
export function hideOnceEmbedded(node: Node): void {
  if (!node.hidden || node.placed) return;
  record({ rollback() {}, commit: () => guarded(() => node.gone || !node.hidden || hideByManager(node)) });
}
