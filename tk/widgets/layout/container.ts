/** Containers: which of pack, grid and place lays each child out, and with what options. */

import type { Frame } from "../types/widgets.gen.ts";
import { Slot } from "../model/slot.ts";
import { describe, TclError } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { optionWord } from "../../command/options.ts";
import { coreIn, snapshot, STRINGS, type Values } from "../model/core.ts";
import { checkSetting } from "../model/ranges.ts";
import { atomically, quietly, record } from "../model/transaction.ts";
import { checkLayout, chosenBy, type Manager, mergeLayout, mergeSettings, SETTINGS, settingsFor } from "./settings.ts";
import { pushOptions } from "../schema/subcommands.ts";
import { childOf, isSkipped, type Node } from "../model/node.ts";
import type { Behaviour, MethodsOf, Own } from "../model/contracts.ts";

/** What a container keeps. */
class Arrangement {
  /** Its `side`, `fill` and `expand`. */
  readonly packing: Values = {};
  childLayout: Values | undefined = undefined;
  readonly weights: Record<string, number[]> = {};
  propagate = true;
  isGrid = false;
  /** The first row of the grid that is below all children. */
  nextRow = 0;
}

const ARRANGEMENT = new Slot<Arrangement>();

const arrangementOf = (node: Node): Arrangement => ARRANGEMENT.get(node) ?? ARRANGEMENT.set(node, new Arrangement());

/** Makes a container forget how it lays its children out. Call this within `atomically`. */
export function resetArrangement(container: Node): void {
  const old = ARRANGEMENT.get(container);
  ARRANGEMENT.set(container, undefined);
  record({ rollback: () => ARRANGEMENT.set(container, old) });
}

function managerOf(child: Node, arrangement: Arrangement): Manager {
  return chosenBy(child.layout) ?? (arrangement.isGrid ? "grid" : "pack");
}

function layoutWords(child: Node, arrangement: Arrangement, manager: Manager, afresh: boolean): unknown[] {
  const shared = { ...child.preferred, ...arrangement.childLayout, ...arrangement.packing, ...child.cell };
  const settings = { ...afresh && SETTINGS[manager], ...settingsFor(manager, shared), ...child.layout };
  if (manager === "place") settings.in = groundOf(child).path;
  return pushOptions([], settings, child);
}

/** The widget that a placed child lies over: the one that its layout names as `in`, or else its container. */
function groundOf(child: Node): Node {
  const ground = coreIn(child.layout?.in) as Node | undefined ?? child.parent!;
  if (ground.gone || (ground.isWithin(child.parent!) && !ground.isWithin(child))) return ground;
  throw new Error(
    `Cannot place the ${child.schema.noun} over the ${ground.schema.noun}: that must be inside the ` +
      `${child.parent!.schema.noun} that the ${child.schema.noun} is added to`,
  );
}

/** Tk stacks widgets in the order of their creation, so a child that is older than its ground would be hidden by it. */
function raiseAboveGround(app: Application, child: Node): void {
  let sibling = groundOf(child);
  if (sibling === child.parent) return;
  while (sibling.parent !== child.parent) sibling = sibling.parent!;
  const stack = app.ask(STRINGS, "::winfo", "children", child.parent!.path);
  if (stack.indexOf(child.path) < stack.indexOf(sibling.path)) app.run("::raise", child.path, sibling.path);
}

/** Whether a child can go in the same command as the one before it. Grid puts such a child in the next column. */
function follows(child: Node, previous: Node): boolean {
  if (child.layout ?? child.preferred ?? previous.layout ?? previous.preferred) return false;
  const [cell, before] = [child.cell, previous.cell];
  if (cell === undefined || before === undefined) return cell === before;
  const spans = cell.rowspan ?? cell.columnspan ?? before.rowspan ?? before.columnspan;
  return spans === undefined && cell.row === before.row && cell.column === (before.column as number) + 1;
}

/** Lays children out. With `afresh`, for those that Tk has laid out before, it resets what nothing speaks of. */
function layOut(app: Application, container: Node, all: Node[], afresh: boolean): void {
  const children = all.filter((child) => !child.hidden);
  const arrangement = arrangementOf(container);
  for (let start = 0, end = 1; start < children.length; start = end++) {
    const first = children[start];
    const manager = managerOf(first, arrangement);
    const joins = first.cell === undefined || first.cell.column === 0;
    while (joins && end < children.length && follows(children[end], children[end - 1])) end++;
    // A child is no longer shown once the widget that it lay over has been destroyed.
    if (manager === "place" && groundOf(first).gone) continue;
    const words: unknown[] = ["configure"];
    for (let at = start; at < end; at++) words.push(children[at].path);
    const settings = layoutWords(first, arrangement, manager, afresh);
    // Without a column, grid gives each of the widgets its own.
    if (manager === "grid" && end - start > 1) settings.splice(settings.indexOf(optionWord("column")), 2);
    app.interp.invoke(`::${manager}`, words.concat(settings), "none");
    if (manager === "place") raiseAboveGround(app, first);
  }
}

function forget(app: Application, child: Node): void {
  const manager = app.ask("string", "::winfo", "manager", child.path);
  if (Object.hasOwn(SETTINGS, manager)) app.run(`::${manager}`, "forget", child.path);
}

/** Gives each widget of some rows its cell, and returns the widgets. */
function readRows(container: Node, rows: unknown[]): Node[] {
  const arrangement = arrangementOf(container);
  const children: Node[] = [];
  /** The child that covers each cell so far. */
  const covered: Node[][] = [];
  const top = arrangement.nextRow;
  for (const [row, cells] of rows.entries()) {
    if (!Array.isArray(cells)) throw new TypeError(`Cannot add the rows: ${describe(cells)} is not a row`);
    const line = covered[row] ??= [];
    let column = 0;
    for (const cell of cells) {
      if (cell === "-" || cell === "^") {
        const other = line[column] ??= cell === "-" ? line[column - 1] : covered[row - 1]?.[column];
        if (other === undefined) throw new TypeError(`Cannot add the rows: "${cell}" has no widget to extend`);
        if (cell === "-") other.cell!.columnspan = column - (other.cell!.column as number) + 1;
        else other.cell!.rowspan = top + row - (other.cell!.row as number) + 1;
      } else if (!isSkipped(cell)) {
        const child = childOf(cell, `add the child in row ${row}, column ${column}`);
        container.adopt(child);
        while (line[column] !== undefined) column++;
        child.cell = { row: top + row, column };
        const { rowspan = 1, columnspan = 1 } = child.layout ?? {} as Record<string, number>;
        for (let down = 0; down < Math.min(Number(rowspan), rows.length - row); down++) {
          for (let across = 0; across < Math.min(Number(columnspan), 10_000); across++) {
            (covered[row + down] ??= [])[column + across] = child;
          }
        }
        children.push(child);
      }
      column++;
    }
  }
  arrangement.isGrid = true;
  arrangement.nextRow += rows.length;
  return children;
}

/** The widgets that a child or a list of children stands for. */
export function childrenIn(given: unknown): Node[] {
  if (!Array.isArray(given)) return isSkipped(given) ? [] : [childOf(given, "add the child")];
  const children: Node[] = [];
  for (const [at, child] of given.entries()) {
    if (!isSkipped(child)) children.push(childOf(child, `add the child at index ${at}`));
  }
  return children;
}

/** Adds a child, a list of them or rows of them to a container. */
export function addChildren(container: Node, given: unknown, layout?: unknown): void {
  const app = container.live("add");
  const arrangement = arrangementOf(container);
  atomically(() => {
    const { isGrid, nextRow } = arrangement;
    record({ rollback: () => Object.assign(arrangement, { isGrid, nextRow }) });
    const list = (Array.isArray(given) ? given : [given]).filter((child) => !isSkipped(child));
    // Tk keeps the settings that come before one that it refuses.
    let moved: Node[] = [];
    if (app !== undefined) record({ rollback: () => quietly(() => layOut(app, container, moved, true)) });
    const children = Array.isArray(list[0]) ? readRows(container, list) : childrenIn(given);
    for (const child of children) {
      container.adopt(child);
      if (layout !== undefined) mergeLayout(child, checkLayout(layout));
      if (chosenBy(child.layout) === "grid") arrangement.isGrid = true;
    }
    const fresh = children.filter((child) => !child.placed);
    if (fresh.length < children.length) moved = children.filter((child) => child.placed);
    for (const child of fresh) {
      // A child that comes back goes to the end, as pack puts it.
      if (child.window !== undefined && container.members!.delete(child)) container.members!.add(child);
      child.placed = true;
      if (arrangement.isGrid) findCell(child, arrangement);
    }
    record({
      rollback() {
        for (const child of fresh) {
          child.placed = false;
          if (child.window !== undefined) quietly(() => forget(app!, child));
        }
      },
    });
    if (app === undefined) return;
    for (const child of children) child.realise();
    layOut(app, container, children.filter((child) => !child.gone), moved.length > 0);
  });
}

/** A child of a grid that names no row gets one of its own, below the others. */
function findCell(child: Node, arrangement: Arrangement): void {
  if (managerOf(child, arrangement) !== "grid") return;
  const { row, rowspan } = { ...child.cell, ...child.layout } as Record<string, number | undefined>;
  if (row === undefined) child.cell = { row: arrangement.nextRow, column: 0 };
  arrangement.nextRow = Math.max(arrangement.nextRow, Number(row ?? arrangement.nextRow) + Number(rowspan ?? 1));
}

/** Takes a child out of its container's layout. One that Tk has never seen is free to go into another. */
export function removeChild(container: Node, given: unknown, takeOut = forget): void {
  const child = childOf(given, "remove the child");
  const app = container.live("remove");
  child.live("remove");
  if (child.parent === undefined && child.path !== "") quietly(() => container.adopt(child));
  if (child.parent !== container) {
    throw new Error(`Cannot remove the ${child.schema.noun}: it is not a child of this ${container.schema.noun}`);
  }
  if (app === undefined) return child.leaveParent();
  takeOut(app, child);
  child.placed = false;
}

/** The children that a container lays out. */
export function placedIn(container: Node): Node[] {
  return [...container.members ?? []].filter((child) => child.placed && !child.gone);
}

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

function showChild(container: Node, child: Node): void {
  const app = container.app!;
  if (child.hidden) {
    forget(app, child);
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

/** A widget's `layout`. */
export function layoutOption(): Own<Node> {
  return {
    get: (child) => ({ ...child.layout }),
    start: (child, layout) => child.layout = layout === null ? undefined : checkLayout(layout),
    set(child, layout) {
      const changes = checkLayout(layout ?? {});
      const { parent } = child;
      if (!child.placed || parent === undefined) return mergeSettings(child, changes);
      for (const behaviour of parent.schema.behaviours) behaviour.relayChild?.(parent, child, changes);
    },
  };
}

/** An option of a container that is kept in its arrangement, and takes effect through `apply`. */
function arranging(
  get: (arrangement: Arrangement) => unknown,
  put: (arrangement: Arrangement, value: unknown) => void,
  apply: (app: Application, container: Node) => void,
): Own<Node> {
  return {
    get: (node) => snapshot(get(arrangementOf(node))),
    set(node, value) {
      const old = get(arrangementOf(node));
      put(arrangementOf(node), value);
      try {
        if (node.app !== undefined) apply(node.app, node);
      } catch (error) {
        put(arrangementOf(node), old);
        quietly(() => apply(node.app!, node));
        throw error;
      }
    },
  };
}

const relay = (app: Application, node: Node): void => layOut(app, node, placedIn(node), true);

function packing(name: string, choices: unknown[]): Own<Node> {
  return arranging(({ packing }) => packing[name] ?? choices[0], ({ packing }, given) => {
    const value = given === 0 || given === 1 ? given === 1 : given ?? choices[0];
    if (!choices.includes(value)) {
      throw new TclError(`bad ${name} ${describe(given)}: must be ${choices.join(", ")}`, {
        errorCode: ["TK", "VALUE"],
      });
    }
    packing[name] = value;
  }, relay);
}

function applyWeights(app: Application, node: Node): void {
  for (const [axis, weights] of Object.entries(arrangementOf(node).weights)) {
    weights.forEach((weight, at) => app.run("::grid", `${axis}configure`, node.path, at, "-weight", weight));
  }
}

function weights(axis: string): Own<Node> {
  return arranging(({ weights }) => weights[axis] ?? [], ({ weights }, value) => {
    if (value !== null && !Array.isArray(value)) {
      throw new TypeError(`Cannot set "${axis}weights": ${describe(value)} is not an array of numbers`);
    }
    checkSetting("track", `${axis}weights`, value);
    // A shorter list sets the rest back to 0.
    const length = Math.max(value?.length ?? 0, weights[axis]?.length ?? 0);
    weights[axis] = Array.from({ length }, (_, at) => value?.[at] ?? 0);
  }, applyWeights);
}

function applyPropagate(app: Application, node: Node): void {
  for (const manager of ["::pack", "::grid"]) app.run(manager, "propagate", node.path, arrangementOf(node).propagate);
}

const track = (use: string) => (node: Node, indexes: unknown, options: unknown) => {
  const words = pushOptions([snapshot(indexes)], options, node);
  if (words.length > 1) node.whenLive(use, (app) => app.run("::grid", use, node.path, ...words));
};

/** What windows, frames and labelframes have. */
export function containerBehaviour(): Behaviour<Node> {
  return {
    own: {
      side: packing("side", ["top", "bottom", "left", "right"]),
      fill: packing("fill", ["none", "x", "y", "both"]),
      expand: packing("expand", [false, true]),
      childLayout: arranging((a) => a.childLayout ?? {}, (a, value) => a.childLayout = checkLayout(value ?? {}), relay),
      columnweights: weights("column"),
      rowweights: weights("row"),
      propagate: arranging((a) => a.propagate, (a, value) => a.propagate = Boolean(value ?? true), applyPropagate),
    },
    methods: {
      add: addChildren,
      remove: (node, child: unknown) => removeChild(node, child),
      columnconfigure: track("columnconfigure"),
      rowconfigure: track("rowconfigure"),
    } satisfies MethodsOf<Node, Frame>,
    showChild,
    relayChild: (node, child, changes) => addChildren(node, child.face, changes),
    created(node) {
      if (ARRANGEMENT.get(node) === undefined) return;
      const app = node.app!;
      if (!arrangementOf(node).propagate) applyPropagate(app, node);
      applyWeights(app, node);
      for (const child of placedIn(node)) child.realise();
      layOut(app, node, placedIn(node), false);
    },
  };
}
