/** What every step of a test shares: the application, letting it catch up, waiting, and failing with the tree. */

import { checkFunction, checkOptions, describe } from "../../ffi/internal.ts";
import { type Application, runningApplication } from "../app/application.ts";
import { showErrorsWith } from "../command/handler_errors.ts";
import { probeWindowManager } from "../../ffi/x11/mod.ts";
import type { EntryBase } from "../widgets/types/objects.ts";
import { openNativeDialogs } from "../platform/native_dialogs.ts";
import { isInside, isViewable, nameOf, widgetTree } from "./inspect.ts";
import { heldMenus } from "./native_menus.ts";

/** A widget, or the path of any Tk window. So that all that `find` gives can be passed on, a menu entry fits too. */
export type WidgetOrPath = { readonly path: string } | EntryBase | string;

/** Options of {@linkcode waitFor}. */
export interface WaitOptions {
  /** How many milliseconds to wait before failing. By default, 5000. */
  timeout?: number;
}

const POLL_MS = 5;
/** How long a window manager is given to catch up. */
const WINDOW_MANAGER_MS = 2000;

const parked = new WeakSet<Application>();
let watched: Application | undefined;
/** What handlers have thrown, and no step has reported yet. */
let thrown: unknown[] = [];

/** The application, unless it has ended or is about to. Its error box, which would block the test, is turned off. */
export function currentApplication(): Application | undefined {
  const app = runningApplication();
  if (app === undefined || app.root.gone) return undefined;
  if (app !== watched) {
    [watched, thrown] = [app, []];
    showErrorsWith(app.interp, (error) => thrown.push(error));
    heldMenus(app);
  }
  return app;
}

/** The error of a step, with the widget tree after its message. */
export function failure(message: string, options?: ErrorOptions): Error {
  const app = currentApplication();
  return new Error(`${message}\n\n${app ? `Widgets:\n${widgetTree(app)}` : "No window is open."}\n`, options);
}

function throwHandlerErrors(): void {
  if (thrown.length === 0) return;
  const [cause] = thrown.splice(0);
  throw failure(`A handler failed: ${cause instanceof Error ? cause.message : describe(cause)}`, { cause });
}

/** Runs a command whose handlers may end the application. */
export function dispatch(app: Application, command: string, ...words: unknown[]): void {
  try {
    app.run(command, ...words);
  } catch (error) {
    if (!app.ended && !app.root.gone) throw error;
  }
}

/** Sends a window an event. Its handlers run before this returns. */
export function generate(app: Application, path: string, sequence: string, ...fields: unknown[]): void {
  // Tk would make Alt up with a bit of its own, which no real key sets.
  const real = app.windowingSystem === "x11" ? sequence.replace(/\bAlt-/, "Mod1-") : sequence;
  dispatch(app, "::event", "generate", path, real, ...fields);
}

/** Lets Tk serve its events and draw, and the promises of async handlers go on. Throws what a handler has thrown. */
export async function settle(): Promise<void> {
  // The second round is for what those promises asked of Tk.
  for (let round = 0; round < 2; round++) {
    const app = currentApplication();
    if (app !== undefined) dispatch(app, "::update");
    await new Promise((resolve) => setImmediate(resolve));
  }
  throwHandlerErrors();
}

/**
 * Settles, once the window manager has placed and focused the windows that were shown or raised. It would otherwise do
 * so in the middle of a step, and take the focus away.
 */
export async function settleOnDesktop(): Promise<void> {
  await settle();
  const app = currentApplication();
  if (app?.windowingSystem !== "x11") return;
  using probe = probeWindowManager(app.interp);
  const deadline = performance.now() + WINDOW_MANAGER_MS;
  while (!probe.arrived() && performance.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 1));
  await settle();
}

/**
 * Settles before a step that uses the mouse or keys. The first in an application moves the real pointer to the screen's
 * edge, since it would hover over any widget or menu that came to lie under it.
 */
export async function prepareForInput(): Promise<void> {
  const app = currentApplication();
  if (app !== undefined && !parked.has(app)) {
    parked.add(app);
    const [width, height] = ["screenwidth", "screenheight"].map((side) => app.ask("number", "::winfo", side, "."));
    // On Windows, Tk notices only a quarter of a second later that the pointer has left its windows.
    if (app.windowingSystem === "win32") {
      const under = app.ask(
        "string",
        "::winfo",
        "containing",
        ...app.ask({ list: "number" }, "::winfo", "pointerxy", "."),
      );
      if (under !== "") generate(app, under, "<Leave>");
    }
    // Clear of the corners, which some desktops act on.
    app.run("::event", "generate", "", "<Motion>", "-warp", 1, "-x", width - 1, "-y", Math.round(height * 0.9));
  }
  await settleOnDesktop();
}

/** Whether a target is a menu entry. */
export function isEntry(target: unknown): target is EntryBase {
  return typeof target === "object" && target !== null && "parentWidget" in target && !("kind" in target);
}

/** The application and a widget's path. Throws unless the widget exists. */
export function locate(widget: WidgetOrPath, action: string): [Application, string] {
  if ((widget as { destroyed?: boolean })?.destroyed) {
    throw failure(`Cannot ${action} the widget: it has been destroyed`);
  }
  if (isEntry(widget)) {
    throw failure(`Cannot ${action} ${describe(widget)}: it is a menu entry, which can only be clicked`);
  }
  const path = typeof widget === "string" ? widget : widget?.path;
  if (typeof path !== "string") throw new TypeError(`Cannot ${action} ${describe(widget)}: it is no widget or path`);
  const app = currentApplication();
  if (!app?.windows.exists(path)) throw failure(`Cannot ${action} "${path}": there is no such window`);
  return [app, path];
}

/** The error of a step that a user could not take. */
export function stepRefusal(app: Application, action: string, path: string, reason: string): Error {
  return failure(`Cannot ${action} the ${nameOf(app, path)}: ${reason}`);
}

/** Throws unless a window is on the screen. */
export function checkShown(app: Application, action: string, path: string): void {
  if (!isViewable(app, path)) throw stepRefusal(app, action, path, "it is not on the screen");
}

/** Throws unless a user's mouse and keys can reach a window. */
export function checkReachable(app: Application, action: string, path: string): void {
  checkShown(app, action, path);
  const request = openNativeDialogs().at(-1)?.request;
  if (request !== undefined) throw stepRefusal(app, action, path, `the dialog "${request.title ?? ""}" holds a grab`);
  const grab = app.ask("string", "::grab", "current", path);
  if (grab !== "" && !isInside(path, grab)) {
    throw stepRefusal(app, action, path, `the ${nameOf(app, grab)} holds a grab`);
  }
}

/** Polls until `condition` gives something truthy. `wanted` says what for, if it never does. */
export async function poll<T>(condition: () => T, wanted: string, timeout = 5000): Promise<Truthy<Awaited<T>>> {
  if (typeof timeout !== "number" || !(timeout >= 0)) {
    throw new TypeError(`Cannot wait: "timeout" is ${describe(timeout)}, and must be a number of milliseconds`);
  }
  const { promise: late, resolve } = Promise.withResolvers<undefined>();
  const deadline = performance.now() + timeout;
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    for (let last = false;; last = performance.now() >= deadline) {
      await settle();
      // A condition that never settles must fail too.
      timer ??= setTimeout(() => resolve(undefined), Math.min(timeout, 2 ** 31 - 1));
      let cause: unknown;
      try {
        const result = await Promise.race([condition(), late]);
        if (result) return result as Truthy<Awaited<T>>;
      } catch (error) {
        cause = error;
      }
      if (last) {
        const thrown = cause instanceof Error ? `\nIt last threw: ${cause.message.split("\n\nWidgets:")[0]}` : "";
        throw failure(`Waited ${timeout} ms for ${wanted}${thrown}`, cause === undefined ? {} : { cause });
      }
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  } finally {
    clearTimeout(timer);
  }
}

/**
 * A type without its falsy values.
 * @internal
 */
type Truthy<T> = Exclude<T, false | 0 | "" | null | undefined>;

/**
 * Serves events until `condition`, which may be async, gives something truthy, and resolves to that. A condition that
 * throws counts as false, so `waitFor(() => find(win, { text: "Done" }))` works.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { waitFor } from "@denotk/tcltk/testing";
 *
 * const status = tk.label("Working");
 * using _win = tk.main([status]).show();
 * setTimeout(() => status.text = "Done", 20);
 * await waitFor(() => status.text === "Done");
 * ```
 */
export async function waitFor<T>(condition: () => T, options: WaitOptions = {}): Promise<Truthy<Awaited<T>>> {
  checkFunction(condition, "wait");
  checkOptions(options, ["timeout"], "wait");
  return await poll(condition, String(condition), options.timeout);
}
