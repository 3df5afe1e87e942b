/** The object of any Tk window, whoever made it. */

import { type Application, runningApplication } from "../../app/application.ts";
import { kindOfWindowClass } from "../../command/windows.ts";
import type { Catalog } from "./contracts.ts";
import { coreOf, type Face } from "./core.ts";
import { Node } from "./node.ts";

function kindAt(catalog: Catalog, app: Application, path: string): string {
  if (path === ".") return "main";
  const id = kindOfWindowClass(app.ask("string", "::winfo", "class", path));
  if (id === "menu") return id;
  if (app.ask("string", "::winfo", "toplevel", path) === path) return "toplevel";
  return id !== "main" && id !== "toplevel" && catalog.has(id) ? id : "other";
}

/** The core of the window at a path. Throws if there is none. */
export function nodeAt(catalog: Catalog, app: Application, path: string): Node {
  const window = app.windows.get(path);
  if (window.widget !== undefined) return coreOf(window.widget as Face) as Node;
  const node = new Node(catalog, window.gone ? "other" : kindAt(catalog, app, path)).attach(app, window);
  for (const behaviour of node.schema.behaviours) behaviour.wrapped?.(node);
  return node;
}

/** The object at a path that Tk gave, or `null` if the path is empty or its window is no more. */
export function wrapOrNull(catalog: Catalog, path: string): Face | null {
  const app = runningApplication();
  if (app === undefined || path === "") return null;
  return app.windows.find(path) !== undefined || app.windows.exists(path) ? nodeAt(catalog, app, path).face : null;
}

/** The object at an event's path. For a window that is no more, it is one that says that it is destroyed. */
export function wrapEvenIfGone(catalog: Catalog, path: string): Face {
  const face = wrapOrNull(catalog, path);
  if (face !== null) return face;
  const node = new Node(catalog, "other");
  node.free();
  return node.face;
}
