/** Works out the point that a user would aim at, and the window that is on top there. */

import { describe } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { TABLE_CLASS } from "../table/table_input.ts";
import type { EntryBase, ItemBase } from "../widgets/types/objects.ts";
import { checkPattern, fits } from "./find.ts";
import {
  boxOf,
  childrenOf,
  classOf,
  isInside,
  isViewable,
  nameOf,
  optionOf,
  rowsOf,
  tabsOf,
  toplevelOf,
} from "./inspect.ts";
import { checkReachable, failure, locate, stepRefusal, type WidgetOrPath } from "./session.ts";
import { scrollToCell } from "./table_cells.ts";

/** What the mouse can be aimed at: a widget, a menu entry or a canvas item. */
export type Target = WidgetOrPath | EntryBase | ItemBase;

/** Where in a widget to aim. By default, at its middle. */
export interface Aim {
  /** A point, from the widget's top left. */
  at?: readonly [x: number, y: number];
  /** The first tab, listbox item, treeview or table heading or cell, or piece of a text, that reads so. */
  text?: string | RegExp;
}

type Point = readonly [x: number, y: number];

/** A point of the screen, and the window that gets the mouse there. */
export interface Spot {
  readonly app: Application;
  readonly path: string;
  readonly x: number;
  readonly y: number;
  /** The index of the menu entry that is there, if one is. */
  readonly entry?: number;
}

const NUMBERS = { list: "number" } as const;
const STRINGS = { list: "string" } as const;
/** How many points along each side of a canvas item are tried. */
const SAMPLES = 16;

/** Throws unless an option is a pair of numbers. */
export function checkPoint(point: unknown, name: string, action: string): asserts point is Point {
  if (Array.isArray(point) && point.length === 2 && point.every(Number.isFinite)) return;
  throw new TypeError(`Cannot ${action}: "${name}" is ${describe(point)}, and must be [x, y]`);
}

/** Scrolls a part into view, and gives the middle of as much of its box as the widget shows. */
function middleOf(app: Application, path: string, index: unknown, ...column: string[]): Point | undefined {
  app.run(path, "see", index);
  app.run("::update", "idletasks");
  const [x, y, width, height] = app.ask(NUMBERS, path, "bbox", index, ...column);
  if (x === undefined) return undefined;
  return [(Math.max(x, 0) + Math.min(x + width, boxOf(app, path).width)) / 2, y + height / 2];
}

/** The middle of the first run of points that pass a test, for parts whose box Tk does not tell. */
function scan(app: Application, path: string, test: (x: number, y: number) => boolean): Point | undefined {
  const { width, height } = boxOf(app, path);
  const step = 4;
  for (let y = 2 * step; y < height; y += step) {
    const hits: number[] = [];
    for (let x = 0; x < width; x += step) if (test(x, y)) hits.push(x);
    if (hits.length > 0) return [hits[hits.length >> 1], y];
  }
}

function inTreeview(app: Application, path: string, wanted: string | RegExp): Point | undefined {
  const columns = ["#0", ...app.ask(STRINGS, path, "cget", "-columns")];
  const isHeading = (column: string) => fits(app.ask("string", path, "heading", column, "-text"), wanted);
  if (columns.some(isHeading)) {
    return scan(app, path, (x, y) =>
      app.ask("string", path, "identify", "region", x, y) === "heading" &&
      isHeading(app.ask("string", path, "identify", "column", x, y)));
  }
  for (const { id, texts } of rowsOf(app, path)) {
    const index = texts.findIndex((text) => fits(text, wanted));
    if (index >= 0 && index < columns.length) return middleOf(app, path, id, columns[index]);
  }
}

function inText(app: Application, path: string, wanted: string | RegExp): Point | undefined {
  const content = app.ask("string", path, "get", "1.0", "end");
  const found = typeof wanted === "string" ? wanted : content.match(wanted)?.[0];
  const index = found && app.ask("string", path, "search", "--", found, "1.0");
  if (!index) return undefined;
  const point = middleOf(app, path, index);
  // From the middle of a character on, Tk puts the cursor after it.
  return point && [point[0] - 2, point[1]];
}

function partOf(app: Application, path: string, wanted: string | RegExp): Point | undefined {
  switch (classOf(app, path)) {
    case "Treeview":
      return inTreeview(app, path, wanted);
    case TABLE_CLASS:
      scrollToCell(app, path, (text) => fits(text, wanted));
      return inTreeview(app, `${path}.rows`, wanted);
    case "Text":
      return inText(app, path, wanted);
    case "Listbox": {
      const index = app.ask(STRINGS, path, "get", 0, "end").findIndex((text) => fits(text, wanted));
      return index < 0 ? undefined : middleOf(app, path, index);
    }
    case "TNotebook": {
      const index = String(tabsOf(app, path).findIndex((text) => fits(text, wanted)));
      if (index === "-1") return undefined;
      return scan(app, path, (x, y) => app.ask("string", path, "identify", "tab", x, y) === index);
    }
  }
}

/** Scrolls a canvas, as far as it goes, so that a point of its window comes into view. */
function scrollCanvas(app: Application, path: string, point: Point): void {
  if (!optionOf(app, path, "-scrollregion")) return;
  const { width, height } = boxOf(app, path);
  const shift = (at: number, size: number) => at >= 0 && at < size ? 0 : Math.round(size / 2 - at);
  app.run(path, "scan", "mark", 0, 0);
  app.run(path, "scan", "dragto", shift(point[0], width), shift(point[1], height), 1);
  app.run("::update", "idletasks");
}

/** A point at which the item is on top. The middle of its box may be hollow, or covered. */
function onItem(app: Application, path: string, id: number): Point | undefined {
  const [left, top, right, bottom] = app.ask(NUMBERS, path, "bbox", id);
  if (left === undefined) return undefined;
  const points: Point[] = [];
  for (let i = 0; i <= SAMPLES; i++) {
    for (let j = 0; j <= SAMPLES; j++) {
      points.push([Math.round(left + (right - left) * i / SAMPLES), Math.round(top + (bottom - top) * j / SAMPLES)]);
    }
  }
  const offCentre = ([x, y]: Point) => Math.hypot(2 * x - left - right, 2 * y - top - bottom);
  const topmost = ([x, y]: Point, reach: number) =>
    app.ask(NUMBERS, path, "find", "overlapping", x - reach, y - reach, x + reach, y + reach).at(-1);
  // The canvas gives the mouse to the highest item that is merely close.
  const halo = app.ask("number", path, "cget", "-closeenough") + 1;
  const isOnTop = (point: Point) => topmost(point, 0.7) === id && topmost(point, halo) === id;
  const found = points.sort((a, b) => offCentre(a) - offCentre(b)).find(isOnTop);
  if (found === undefined) return undefined;
  const inWindow = (): Point => [
    found[0] - app.ask("number", path, "canvasx", 0),
    found[1] - app.ask("number", path, "canvasy", 0),
  ];
  scrollCanvas(app, path, inWindow());
  return inWindow();
}

/** The innermost window at a point, among `path` and what it holds. Other toplevels do not count: a user moves them. */
function windowAt(app: Application, path: string, x: number, y: number): string | undefined {
  const box = boxOf(app, path);
  if (x < box.x || y < box.y || x >= box.x + box.width || y >= box.y + box.height) return undefined;
  for (const child of childrenOf(app, path).reverse()) {
    if (!isViewable(app, child) || classOf(app, child) === "Menu" || toplevelOf(app, child) === child) continue;
    const found = windowAt(app, child, x, y);
    if (found !== undefined) return found;
  }
  return path;
}

/** A point of a window, as a point of the screen. */
export function spotIn(app: Application, path: string, [x, y]: Point): Spot {
  const box = boxOf(app, path);
  return { app, path, x: box.x + Math.floor(x), y: box.y + Math.floor(y) };
}

function reach(app: Application, path: string, point: Point, action: string): Spot {
  const top = toplevelOf(app, path);
  for (let outer = path; outer !== top;) {
    outer = app.ask("string", "::winfo", "parent", outer);
    if (classOf(app, outer) !== "Canvas") continue;
    const [spot, box] = [spotIn(app, path, point), boxOf(app, outer)];
    scrollCanvas(app, outer, [spot.x - box.x, spot.y - box.y]);
  }
  const spot = spotIn(app, path, point);
  if (windowAt(app, path, spot.x, spot.y) === undefined) {
    throw stepRefusal(app, action, path, `the point [${point.join(", ")}] is outside it`);
  }
  const hit = windowAt(app, top, spot.x, spot.y);
  if (hit === undefined || (hit !== path && isInside(path, hit))) {
    throw stepRefusal(app, action, path, "it is out of view");
  }
  if (!isInside(hit, path)) throw stepRefusal(app, action, path, `the ${nameOf(app, hit)} covers it`);
  return { ...spot, path: hit };
}

function isItem(target: unknown): target is ItemBase {
  return typeof target === "object" && target !== null && "deleted" in target && "canvas" in target;
}

/** Where to point at a widget or canvas item. Throws if a user could not. */
export function aimAt(target: WidgetOrPath | ItemBase, { at, text }: Aim, action: string): Spot {
  checkPattern(text, action);
  if (at !== undefined) checkPoint(at, "at", action);
  if ([at !== undefined, text !== undefined, isItem(target)].filter(Boolean).length > 1) {
    throw new TypeError(`Cannot ${action}: "at", "text" and a canvas item each say where, so give only one`);
  }
  if (isItem(target) && target.deleted) throw failure(`Cannot ${action} the item: it has been deleted`);
  const [app, path] = locate(isItem(target) ? target.canvas : target, action);
  checkReachable(app, action, path);
  let point = at;
  if (isItem(target)) {
    point = onItem(app, path, target.id);
    if (point === undefined) throw failure(`Cannot ${action} the item ${target.id}: it is hidden or covered`);
  } else if (text !== undefined) {
    point = partOf(app, path, text);
    if (point === undefined) throw stepRefusal(app, action, path, `it shows no ${Deno.inspect(text)}`);
  }
  const { width, height } = boxOf(app, path);
  return reach(app, path, point ?? [width / 2, height / 2], action);
}
