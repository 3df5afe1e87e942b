/** Containers: which of pack, grid and place lays each child out, and with what options. */

import { Slot } from "../model/slot.ts";
import { describe } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { optionWord } from "../../command/options.ts";
import { coreIn, STRINGS, type Values } from "../model/core.ts";
import { atomically, quietly, record } from "../model/transaction.ts";
import { checkLayout, chosenBy, type Manager, mergeLayout, mergeSettings, SETTINGS, settingsFor } from "./settings.ts";
import { pushOptions } from "../schema/subcommands.ts";
import { childOf, isSkipped, type Node } from "../model/node.ts";
import type { Own } from "../model/contracts.ts";

/** What a container keeps. */
export class Arrangement {
  /** Its `side`, `fill` and `expand`. */
  readonly packing: Values = {};
  childLayout: Values | undefined = undefined;
  readonly weights: Record<string, number[]> = {};
  propagate = true;
  isGrid = false;
  /** The first row of the grid that is below all children. */
  nextRow = 0;
}

/** Where a container keeps its arrangement, once it has one. */
export const ARRANGEMENT = new Slot<Arrangement>();

/** The arrangement of a container, which is made at first need. */
export const arrangementOf = (node: Node): Arrangement =>
  ARRANGEMENT.get(node) ?? ARRANGEMENT.set(node, new Arrangement());

/** Makes a container forget how it lays its children out. Call this within `atomically`. */
export function resetArrangement(container: Node): void {
  const old = ARRANGEMENT.get(container);
  ARRANGEMENT.set(container, undefined);
  record({ rollback: () => ARRANGEMENT.set(container, old) });
}

/** The manager that lays a child out. */
export function managerOf(child: Node, arrangement: Arrangement): Manager {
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
export function layOut(app: Application, container: Node, all: Node[], afresh: boolean): void {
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

/** Takes a child from whichever of pack, grid and place has it. */
export function unmanage(app: Application, child: Node): void {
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
          if (child.window !== undefined) quietly(() => unmanage(app!, child));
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
export function removeChild(container: Node, given: unknown, takeOut = unmanage): void {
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
