/** The object of any Tk window, whoever made it. */

import { checkString } from "../../../ffi/internal.ts";
import { type Application, application, runningApplication } from "../../app/application.ts";
import { coreOf, type Face } from "./core.ts";
import type { Kinds } from "../types/widgets.gen.ts";
import { isKind, kindNamed } from "../catalog.ts";
import { Node } from "./node.ts";
import type { AnyWidget } from "../types/objects.ts";

function kindAt(app: Application, path: string): string {
  if (path === ".") return "main";
  const name = app.ask("string", "::winfo", "class", path);
  const id = name === "Treeview" ? "ttk.treeview" : name.replace(/^T(?=[A-Z])/, "ttk.").toLowerCase();
  if (id === "menu") return id;
  if (app.ask("string", "::winfo", "toplevel", path) === path) return "toplevel";
  return id !== "main" && id !== "toplevel" && isKind(id) ? id : "other";
}

/** The core of the window at a path. Throws if there is none. */
export function nodeAt(app: Application, path: string): Node {
  const window = app.windows.get(path);
  if (window.widget !== undefined) return coreOf(window.widget as Face) as Node;
  const node = new Node(kindNamed(window.gone ? "other" : kindAt(app, path))).attach(app, window);
  for (const behaviour of node.schema.behaviours) behaviour.wrapped?.(node);
  return node;
}

/** The object of any Tk window: the one that made it, or else one that stands for it from now on. */
export function wrap(path: string): AnyWidget;
/** The object of a Tk window that must be of this kind. */
export function wrap<K extends keyof Kinds>(path: string, kind: K): Kinds[K];
export function wrap(path: string, kind?: string): unknown {
  checkString(path, "wrap the window", "its path");
  const { face, schema } = nodeAt(application(), path);
  if (kind !== undefined && kind !== schema.id) {
    throw new TypeError(`Cannot wrap "${path}" as a ${kind}: its kind is "${schema.id}"`);
  }
  return face;
}

/** The object at a path that Tk gave, or `null` if the path is empty or its window is no more. */
export function wrapOrNull(path: string): Face | null {
  const app = runningApplication();
  if (app === undefined || path === "") return null;
  return app.windows.find(path) !== undefined || app.windows.exists(path) ? nodeAt(app, path).face : null;
}

/** The object at an event's path. For a window that is no more, it is one that says that it is destroyed. */
export function wrapEvenIfGone(path: string): Face {
  const face = wrapOrNull(path);
  if (face !== null) return face;
  const node = new Node(kindNamed("other"));
  node.free();
  return node.face;
}
