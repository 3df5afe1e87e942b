/** The mouse. Its events go through Tk's bindings and grabs as a user's do, but the real pointer does not follow. */

import { checkOptions, describe } from "../../ffi/internal.ts";
import { queueRelease } from "../../ffi/win32/mod.ts";
import type { Application } from "../app/application.ts";
import type { EntryBase, ItemBase } from "../widgets/types/objects.ts";
import { checkPattern, fits } from "./find.ts";
import { boxOf, classOf, isViewable, menuBarOf, menuEntriesOf, optionOf } from "./inspect.ts";
import { heldMenus } from "./native_menus.ts";
import {
  checkReachable,
  dispatch,
  failure,
  generate,
  isEntry,
  locate,
  prepareForInput,
  settle,
  stepRefusal,
  type WidgetOrPath,
} from "./session.ts";
import { type Aim, aimAt, checkPoint, type Spot, spotIn, type Target } from "./targets.ts";

/** A key that is held down meanwhile. */
export type Modifier = "Shift" | "Control" | "Alt" | "Command";

/** Options of {@linkcode click}. */
export interface ClickOptions extends Aim {
  /** 1 for the left button, the default; 2 for the middle one; 3 for the right one. */
  button?: 1 | 2 | 3;
  /** 2 for a double click, 3 for a triple click. */
  count?: 1 | 2 | 3;
  /** The keys to hold down. */
  modifiers?: readonly Modifier[];
}

/** Options of {@linkcode drag}. It starts where a click would land, and needs one of `to` and `by`. */
export interface DragOptions extends Omit<ClickOptions, "count"> {
  /** Where to let go, from the widget's top left. */
  to?: readonly [x: number, y: number];
  /** How far to move. */
  by?: readonly [dx: number, dy: number];
}

const MODIFIERS = ["Shift", "Control", "Alt", "Command"];
const DRAG_STEPS = 4;
/** Tk tells a double click by the times in its events. */
const BETWEEN_GESTURES_MS = 2000;
/** How far inside a menu entry's corner to point. */
const INSET = 4;

/** Pointing at a menu entry starts a timer that opens or closes a cascade, which Tk leaves running into the next step. */
const CANCEL_MENU_TIMERS = `{} {
    foreach {name timer} [array get ::tk::Priv menu*ctivatedTimer] {after cancel $timer}
}`;

let clock = 0;
let pointer: Spot | undefined;

function send({ app, path, x, y }: Spot, ...sequence: (string | number)[]): void {
  if (!app.windows.exists(path)) return;
  const box = boxOf(app, path);
  const fields = ["-x", x - box.x, "-y", y - box.y, "-rootx", x, "-rooty", y, "-time", ++clock];
  generate(app, path, `<${sequence.join("-")}>`, ...fields);
}

/**
 * Presses a button that will be let go at `end`. A classic scrollbar on Windows is the system's own, and the press does
 * not return until the system has seen that release.
 */
function pressAt(spot: Spot, end: { x: number; y: number }, modifiers: readonly string[], button: number): void {
  const { app, path } = spot;
  if (
    button === 1 && app.windowingSystem === "win32" && app.windows.exists(path) && classOf(app, path) === "Scrollbar"
  ) {
    const box = boxOf(app, path);
    queueRelease(BigInt(app.ask("string", "::winfo", "id", path)), end.x - box.x, end.y - box.y);
  }
  send(spot, ...modifiers, "ButtonPress", button);
}

function moveTo(spot: Spot, modifiers: readonly string[] = []): void {
  const menus = heldMenus(spot.app);
  if (menus?.isOpen(spot.path)) return menus.pointAt(spot.path, spot.entry!);
  clock += BETWEEN_GESTURES_MS;
  if (pointer?.app === spot.app && pointer.path !== spot.path) send({ ...spot, path: pointer.path }, "Leave");
  pointer = spot;
  // Also within one widget, since a grab or the real pointer may have left it meanwhile.
  send(spot, ...modifiers, "Enter");
  send(spot, ...modifiers, "Motion");
}

/** Nothing is awaited between these events, so that none of the real pointer's can come between them. */
function clickAt(spot: Spot, { button = 1, count = 1, modifiers = [] }: ClickOptions = {}): void {
  const menus = heldMenus(spot.app);
  if (menus?.isOpen(spot.path)) return menus.choose(spot.path, spot.entry!);
  menus?.close();
  moveTo(spot, modifiers);
  if (spot.app.windows.exists(spot.path)) dispatch(spot.app, "::apply", CANCEL_MENU_TIMERS);
  for (let i = 0; i < count; i++) {
    pressAt(spot, spot, modifiers, button);
    // A menu that the press opened would take the release for a choice, or a dismissal.
    if (openedMenu(spot)) return;
    send(spot, ...modifiers, `B${button}`, "ButtonRelease", button);
  }
}

function openedMenu({ app, path }: Spot): boolean {
  if (!app.windows.exists(path)) return false;
  const grab = app.ask("string", "::grab", "current", path);
  return grab !== "" && classOf(app, grab) === "Menu" && classOf(app, path) !== "Menu";
}

function entrySpot(app: Application, menu: string, index: number): Spot {
  const [x, y] = ["xposition", "yposition"].map((what) => app.ask("number", menu, what, index) + INSET);
  return { ...spotIn(app, menu, [x, y]), entry: index };
}

function isOpen(app: Application, menu: string): boolean {
  return heldMenus(app)?.isOpen(menu) ?? isViewable(app, menu);
}

/** Clicks its way to a menu. Gives the path of what is then on the screen, which under a menu bar is Tk's copy. */
async function openMenu(app: Application, menu: string, action: string): Promise<string> {
  const owner = app.ask("string", "::winfo", "parent", menu);
  let shown = menu;
  if (isOpen(app, menu)) return menu;
  if (classOf(app, owner) === "Menu") {
    const cascade = menuEntriesOf(app, owner).find(({ index }) =>
      app.ask("string", owner, "type", index) === "cascade" &&
      app.ask("string", owner, "entrycget", index, "-menu") === menu
    );
    if (cascade !== undefined) {
      const outer = await openMenu(app, owner, action);
      shown = app.ask("string", outer, "entrycget", cascade.index, "-menu");
      if (!isOpen(app, shown)) clickAt(entrySpot(app, outer, cascade.index));
    }
  } else if (optionOf(app, owner, "-menu") === menu) {
    const bar = menuBarOf(app, owner);
    const menus = heldMenus(app);
    if (bar === undefined) clickAt(aimAt(owner, {}, action));
    else if (menus === undefined) checkReachable(app, action, shown = bar);
    else {
      checkReachable(app, action, owner);
      menus.openBar(menu);
    }
  }
  await settle();
  if (!isOpen(app, shown)) {
    throw failure(`Cannot ${action} the menu entry: its menu is not open, and does not open`);
  }
  return shown;
}

/** Opens a combobox's list, and gives that. */
async function openList(app: Application, combobox: string, action: string): Promise<string> {
  const list = `${combobox}.popdown.f.l`;
  if (isViewable(app, list)) return list;
  const { width, height } = boxOf(app, combobox);
  const arrow = aimAt(combobox, { at: [width - 2 * INSET, height / 2] }, action);
  // The list opens on the press, and takes the release for a dismissal.
  moveTo(arrow);
  send(arrow, "ButtonPress", 1);
  await settle();
  if (!isViewable(app, list)) throw stepRefusal(app, action, combobox, "its list does not open");
  return list;
}

async function spotOf(target: Target, aim: Aim, action: string): Promise<Spot> {
  await prepareForInput();
  if (isEntry(target)) {
    if (target.destroyed || target.parentWidget === null) throw failure(`Cannot ${action} the entry: it is in no menu`);
    const [app, menu] = locate(target.parentWidget, action);
    return entrySpot(app, await openMenu(app, menu, action), target.index());
  }
  const { text } = aim;
  checkPattern(text, action);
  if (text === undefined || (typeof target === "object" && target !== null && "deleted" in target)) {
    return aimAt(target, aim, action);
  }
  const [app, path] = locate(target as Exclude<Target, EntryBase | ItemBase>, action);
  if (classOf(app, path) !== "TCombobox") return aimAt(path, aim, action);
  // A user reads the list before choosing, and a `postcommand` may fill it only then.
  const list = await openList(app, path, action);
  if (app.ask({ list: "string" }, list, "get", 0, "end").some((value) => fits(value, text))) {
    return aimAt(list, aim, action);
  }
  throw stepRefusal(app, action, path, `it offers no ${Deno.inspect(text)}`);
}

function checkButtons(options: ClickOptions, action: string): void {
  for (const name of ["button", "count"] as const) {
    if ([undefined, 1, 2, 3].includes(options[name])) continue;
    throw new RangeError(`Cannot ${action}: "${name}" is ${describe(options[name])}, and must be 1, 2 or 3`);
  }
  const { modifiers = [] } = options;
  if (Array.isArray(modifiers) && modifiers.every((name) => MODIFIERS.includes(name))) return;
  throw new TypeError(`Cannot ${action}: "modifiers" must be an array of ${MODIFIERS.join(", ")}`);
}

/**
 * Clicks a widget, a canvas item or a menu entry, whose menus are opened first. What is disabled ignores the click.
 * It rejects if a user could not click there: the target is hidden, covered, or shut out by a dialog's grab.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { click } from "@denotk/tcltk/testing";
 *
 * const list = tk.listbox({ items: ["Ada", "Grace"] });
 * using _win = tk.main([list]).show();
 * await click(list, { text: "Grace" });
 * ```
 */
export async function click(target: Target, options: ClickOptions = {}): Promise<void> {
  checkOptions(options, ["at", "text", "button", "count", "modifiers"], "click");
  checkButtons(options, "click");
  clickAt(await spotOf(target, options, "click"), options);
  await settle();
}

/**
 * Moves the mouse onto a target. It stays there until the next step that uses the mouse.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { hover } from "@denotk/tcltk/testing";
 *
 * const label = tk.label("Point at me");
 * label.bind("<Enter>", () => label.text = "Thanks");
 * using _win = tk.main([label]).show();
 * await hover(label);
 * ```
 */
export async function hover(target: Target, options: Aim = {}): Promise<void> {
  checkOptions(options, ["at", "text"], "point at");
  moveTo(await spotOf(target, options, "point at"));
  await settle();
}

/**
 * Presses a mouse button on a widget or canvas item, moves in a few steps, and lets go.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { drag } from "@denotk/tcltk/testing";
 *
 * const canvas = tk.canvas();
 * canvas.bind("<B1-Motion>", ({ x, y }) => console.log(x, y));
 * using _win = tk.main([canvas]).show();
 * await drag(canvas, { at: [10, 10], by: [40, 20] });
 * ```
 */
export async function drag(target: WidgetOrPath | ItemBase, options: DragOptions): Promise<void> {
  checkOptions(options, ["at", "text", "button", "modifiers", "to", "by"], "drag");
  checkButtons(options, "drag");
  const { to, by, button = 1, modifiers = [] } = options;
  if ((to === undefined) === (by === undefined)) throw new TypeError(`Cannot drag: one of "to" and "by" is needed`);
  checkPoint(to ?? by, to === undefined ? "by" : "to", "drag");
  const start = await spotOf(target, options, "drag");
  const [app, path] = locate(typeof target === "object" && "deleted" in target ? target.canvas : target, "drag");
  const end = to === undefined ? { x: start.x + by![0], y: start.y + by![1] } : spotIn(app, path, to);
  moveTo(start, modifiers);
  pressAt(start, end, modifiers, button);
  let spot = start;
  for (let step = 1; step <= DRAG_STEPS; step++) {
    const [x, y] = (["x", "y"] as const).map((axis) => start[axis] + (end[axis] - start[axis]) * step / DRAG_STEPS);
    spot = { ...start, x: Math.round(x), y: Math.round(y) };
    send(spot, ...modifiers, `B${button}`, "Motion");
  }
  send(spot, ...modifiers, `B${button}`, "ButtonRelease", button);
  await settle();
}
