/** Hiding, showing and reordering the children that a container has laid out. */

import { STRINGS } from "../model/core.ts";
import type { Node } from "../model/node.ts";
import { arrangementOf, layOut, managerOf, placedIn, unmanage } from "./container.ts";

/** The children that a container lays out after one, and that are not hidden. */
export function shownAfter(container: Node, child: Node): Node[] {
  const all = placedIn(container);
  return all.slice(all.indexOf(child) + 1).filter((other) => !other.hidden && other.window !== undefined);
}

/** Tk leaves a container at the size that it had when its last child went. */
export function shrinkIfEmpty(container: Node): void {
  const { app, path, schema } = container;
  if (app === undefined || !schema.id.endsWith("frame") || !arrangementOf(container).propagate) return;
  if (["::pack", "::grid"].some((manager) => app.ask(STRINGS, manager, "slaves", path).length > 0)) return;
  const [width, height] = ["-width", "-height"].map((side) => container.ask("string", "cget", side));
  container.run("configure", "-width", width === "0" ? 1 : width, "-height", height === "0" ? 1 : height);
  container.run("configure", "-width", width, "-height", height);
}

/** Hides a child, or shows it again in its place. */
export function showChild(container: Node, child: Node): void {
  const app = container.app!;
  if (child.hidden) {
    unmanage(app, child);
    return shrinkIfEmpty(container);
  }
  const isPacked = (node: Node) => managerOf(node, arrangementOf(container)) === "pack";
  layOut(app, container, [child], true);
  const next = isPacked(child) ? shownAfter(container, child).find(isPacked) : undefined;
  if (next !== undefined) app.run("::pack", "configure", child.path, "-before", next.path);
}

/** Puts some children of a container in this order, after any others, for the layout and for the Tab key. */
export function reorderChildren(container: Node, ordered: Node[]): void {
  const arrangement = arrangementOf(container);
  const wanted = new Set(ordered);
  const now = placedIn(container).filter((child) => wanted.has(child));
  const first = ordered.findIndex((child, at) => child !== now[at]);
  const rows = ordered.filter((child) => child.cell !== undefined);
  const top = rows.reduce((least, child) => Math.min(least, child.cell!.row as number), arrangement.nextRow);
  // The rows are numbered afresh, or a list that keeps changing would run into Tk's limit on them.
  const start = placedIn(container).length === ordered.length ? 0 : top;
  const renumbered = rows.filter((child, at) =>
    child.cell!.row !== start + at && (child.cell = { row: start + at, column: 0 })
  );
  if (start === 0 && rows.length === ordered.length) arrangement.nextRow = rows.length;
  const moved = first < 0 ? [] : ordered.slice(first);
  for (const child of moved) if (container.members!.delete(child)) container.members!.add(child);
  const { app } = container;
  if (app === undefined) return;
  layOut(app, container, renumbered, false);
  for (const child of moved) {
    app.run("::raise", child.path);
    if (child.hidden || managerOf(child, arrangement) !== "pack") continue;
    app.run("::pack", "configure", child.path, "-in", container.path);
  }
}
