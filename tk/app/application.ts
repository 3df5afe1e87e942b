/** The application: the one interpreter of this thread that has Tk. It starts at first need, and ends with its root. */

import { applyBuiltIdentity } from "../desktop/built_identity.ts";
import {
  catchXErrors,
  defineCommand,
  describe,
  interpOf,
  type RawInterp,
  startTask,
  startTk,
  Tcl,
  type TclType,
  type ValueOf,
  watchWindow,
  withWorkingInputMethod,
} from "../../ffi/internal.ts";
import { defineDispatcher } from "../command/callbacks.ts";
import { withOptions } from "../command/options.ts";
import { TkWindow, Windows } from "../command/windows.ts";
import { adaptToPlatform } from "../platform/adapt.ts";
import { handleErrorsOf } from "./error_box.ts";
import { reportError } from "../command/handler_errors.ts";
import { keepAliveWhileShown } from "./keep_alive.ts";
import { behaveOnDesktop } from "./desktop_behaviour.ts";
import { ENDED, noteEnd } from "./quiet_end.ts";
import { prepareForRestart } from "./restarts.ts";
import { followScreenScale } from "./screen_scale.ts";
import { trackToplevels } from "./toplevels.ts";

let current: Application | undefined;
const endListeners = new Set<() => void>();

/** A running Tk. Its root window starts withdrawn. Once it has ended, every command throws a `ClosedError`. */
export class Application {
  /** Its interpreter, as users see it. */
  readonly tcl: Tcl;
  /** Its interpreter. `interp.invoke(name, words, "none")` is the quickest way to run a command. */
  readonly interp: RawInterp;
  /** Its windows. */
  readonly windows: Windows;
  /** The root window, which also owns what belongs to the whole application. */
  readonly root: TkWindow;
  /** The paths of all its toplevel windows, whoever made them. */
  readonly toplevels: ReadonlySet<string>;
  /** Such as `"8.6.13"`. */
  readonly tkVersion: string;
  /** Whether it is Tk 9. */
  readonly tk9: boolean;
  /** `"x11"`, `"aqua"` or `"win32"`. */
  readonly windowingSystem: string;
  /** The desktop's scale, which is 1 at 96 dots an inch. */
  readonly screenScale: number;

  constructor() {
    this.tcl = new Tcl();
    const interp = this.interp = interpOf(this.tcl);
    try {
      // Tk names the application, its root window and that window's class after `argv0`.
      withWorkingInputMethod(() => startTk(interp));
    } catch (error) {
      interp.close();
      throw error;
    }
    this.run("::wm", "withdraw", ".");
    this.tkVersion = this.ask("string", "::package", "present", "Tk");
    this.tk9 = !this.tkVersion.startsWith("8.");
    this.windowingSystem = this.ask("string", "::tk", "windowingsystem");
    this.windows = new Windows(interp);
    this.root = this.windows.attach(".", new TkWindow());
    this.#endWithRoot();
    interp.closedBecause = `the ${ENDED}, as its main window was destroyed or its interpreter closed`;
    defineDispatcher(interp);
    handleErrorsOf(interp);
    if (this.windowingSystem === "x11") catchXErrors(interp, reportError);
    this.screenScale = followScreenScale(this, this.windowingSystem, this.tk9);
    applyBuiltIdentity(this);
    this.toplevels = trackToplevels(interp);
    keepAliveWhileShown(interp, this.toplevels);
    behaveOnDesktop(this);
    adaptToPlatform(this);
    prepareForRestart(interp, this.toplevels);
    interp.onClose(() => this.#end());
  }

  /** The root is freed when the call that destroyed it returns, which one that is blocked in `vwait` never would. */
  #endWithRoot(): void {
    const end = () => this.interp.closeGently();
    this.root.add({ free: end });
    defineCommand(this.interp, "::denotk::end", end);
    watchWindow(this.interp, ".", { destroyed: () => this.run("::after", 0, "::denotk::end") });
  }

  #end(): void {
    current = undefined;
    noteEnd();
    for (const listener of endListeners) listener();
    this.windows.free();
  }

  /** Whether it has ended. */
  get ended(): boolean {
    return this.interp.closed;
  }

  /** Whether the mouse wheel arrives as buttons 4 and 5. */
  get wheelIsButtons(): boolean {
    return !this.tk9 && this.windowingSystem === "x11";
  }

  /** What Tk's `%D` must be multiplied by, to give 120 for a notch of the wheel. */
  get wheelFactor(): number {
    return !this.tk9 && this.windowingSystem === "aqua" ? 120 : 1;
  }

  /** Runs a command for its effect. Each argument is one word. */
  run(command: string, ...words: unknown[]): void {
    this.interp.invoke(command, words, "none");
  }

  /** Runs a command, and reads its result as `type`. */
  ask<const T extends TclType>(type: T, command: string, ...words: unknown[]): ValueOf<T> {
    return this.interp.invoke(command, words, type) as ValueOf<T>;
  }

  /** Runs a command that waits, without stopping JavaScript. It rejects with a `ClosedError` if the application ends. */
  wait<const T extends TclType>(type: T, words: readonly unknown[], signal?: AbortSignal): Promise<ValueOf<T>> {
    return startTask(this.interp, words, type, signal) as Promise<ValueOf<T>>;
  }

  /**
   * Creates a widget under `parent`, at a fresh path, with `command path ...words -option value ...`. A `ScriptHandler`
   * among the options belongs to the new window. If Tk refuses, nothing is left behind.
   */
  createWindow(
    command: string,
    parent: string,
    options: Readonly<Record<string, unknown>>,
    words: readonly unknown[] = [],
  ): TkWindow {
    const path = this.windows.freshPath(parent);
    const window = new TkWindow();
    withOptions(window, [path, ...words], options, (all) => {
      this.interp.invoke(command, all, "none");
      this.windows.attach(path, window);
    });
    return window;
  }
}

/** The application, which is started if there is none. Throws if Tk cannot start. */
export function application(): Application {
  return current ??= new Application();
}

/** The application, if there is one. */
export function runningApplication(): Application | undefined {
  return current;
}

/** Calls `listener`, which must not throw, each time an application ends. */
export function onEachApplicationEnd(listener: () => void): void {
  endListeners.add(listener);
}

/**
 * The application's interpreter, for raw Tcl and Tk. It starts the application if there is none.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const win = tk.main([tk.ttk.label("Hello")]).show();
 * console.log(tk.interpreter().call("winfo", "screenwidth", win.path));
 * ```
 */
export function interpreter(): Tcl {
  return application().tcl;
}

/**
 * How much the desktop enlarges things: 1 at 96 dots an inch, and 2 at 192. Fonts and distances with a unit, such as
 * `"12p"`, follow it by themselves. A plain number is always pixels, so multiply it by this.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const side = 200 * tk.screenScale();
 * tk.main([tk.canvas({ width: side, height: side, background: "teal" })]).show();
 * ```
 */
export function screenScale(): number {
  return application().screenScale;
}

/**
 * Destroys all windows, which runs their `<Destroy>` handlers, and ends the process.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * tk.main([tk.ttk.button("Quit", { command: () => tk.exit() })]).show();
 * ```
 */
export function exit(code = 0): never {
  if (!Number.isInteger(code)) {
    throw new TypeError(`Cannot exit: the code is ${describe(code)}, and must be an integer`);
  }
  const app = current;
  try {
    if (app?.root.gone === false) app.run("::destroy", ".");
  } finally {
    app?.interp.close();
    Deno.exit(code);
  }
}
