/**
 * Modal windows. Tk has one grab, which a second window takes for good, and which holds only the mouse. Here the
 * windows that asked for it form a stack, and the innermost that is shown has the grab and the keyboard.
 */

import {
  activateToplevel,
  activeToplevel,
  beforeEvents,
  defineCommand,
  pointerIsHeld,
  setModalHint,
  setOwnerHint,
  TclError,
  XEventType,
} from "../../ffi/internal.ts";
import type { Owned } from "../command/owner.ts";
import { classOf, type DesktopApp, isInside, isViewable, toplevelOf } from "./desktop_app.ts";

/** How often to try again while another program holds the pointer or the keyboard. */
const RETRY_MS = 40;
const REVIEW = "::denotk::reviewModals";
const OWNED_AS = "modal";

/** A window that has asked to be modal. The window owns it, so it goes when that is destroyed. */
interface Modal extends Owned {
  readonly path: string;
  readonly global: boolean;
  /** Whether it has been on the screen. Until then it counts as shown, since it may be grabbed first. */
  seen: boolean;
  /** Whether the window manager has been told, since it was last mapped. */
  marked: boolean;
}

/** The modal windows of an application. */
export class Modals {
  readonly #app: DesktopApp;
  readonly #stack: Modal[] = [];
  /** The one that Tk's grab was last given to. A menu or a combobox may have borrowed it since. */
  #holder: Modal | undefined = undefined;
  #reviewDue = false;

  constructor(app: DesktopApp) {
    this.#app = app;
    defineCommand(app.interp, REVIEW, () => {
      this.#reviewDue = false;
      this.#review();
    });
    beforeEvents(app.interp, [XEventType.MAP, XEventType.UNMAP], () => this.#stack.length > 0 && this.#reviewAfter(0));
    beforeEvents(app.interp, [XEventType.FOCUS_IN], () => this.#reviewAfter(0));
    // A key may come before the review does.
    beforeEvents(app.interp, [XEventType.KEY_PRESS], () => this.#keepKeyboard(true));
  }

  /** The innermost modal window that is on the screen, other than `except`. */
  innermost(except?: string): string | undefined {
    this.#followScripts();
    return this.#stack.findLast(({ path }) => path !== except && isViewable(this.#app, path))?.path;
  }

  /** Makes a toplevel the innermost modal window. If Tk refuses for good, it throws and nothing has changed. */
  add(path: string, global: boolean): void {
    const app = this.#app;
    // An open menu would stay on the screen, and later give the grab to the window that it took it from.
    const current = app.ask("string", "::grab", "current", path);
    if (current !== "" && /^Menu/.test(classOf(app, current))) app.run("::tk::MenuUnpost", "");
    this.#followScripts();
    const modal = this.#modalFor(path, global);
    try {
      if (this.#grab(modal)) this.#holder = modal;
    } catch (error) {
      // Tk has let go of the grab that it had.
      this.#holder = undefined;
      this.#review();
      throw error;
    }
    this.#push(modal);
    this.#review();
  }

  /** Ends a window's grab, and gives it back to the modal window before it. */
  remove(path: string): void {
    const app = this.#app;
    const window = app.windows.find(path);
    if (window?.gone === false && (window.get(OWNED_AS) as Modal | undefined)?.marked) this.#mark(path, false);
    if (app.windows.exists(path)) app.run("::grab", "release", path);
    window?.set(OWNED_AS, undefined);
  }

  #modalFor(path: string, global: boolean): Modal {
    const free = () => {
      const index = this.#stack.indexOf(modal);
      if (index < 0) return;
      this.#stack.splice(index, 1);
      if (this.#holder === modal) this.#holder = undefined;
      try {
        if (this.#app.windows.exists(".")) this.#review();
      } catch { /* The window that was next has gone meanwhile, and its own end brings another review. */ }
    };
    const modal: Modal = { path, global, seen: false, marked: false, free };
    return modal;
  }

  #push(modal: Modal): void {
    this.#stack.push(modal);
    this.#app.windows.get(modal.path).set(OWNED_AS, modal);
  }

  /** Catches up with a script that has set or released a grab with Tk's own command. */
  #followScripts(): void {
    const app = this.#app;
    const path = app.ask("string", "::grab", "current", ".");
    if (path === "" && this.#holder !== undefined) this.remove(this.#holder.path);
    if (path === "" || this.#stack.some((modal) => modal.path === path)) return;
    if (app.toplevels.has(path) && app.ask("boolean", "::wm", "overrideredirect", path)) return;
    if (/^Menu/.test(classOf(app, path))) return;
    this.#holder = this.#modalFor(path, app.ask("string", "::grab", "status", path) === "global");
    this.#push(this.#holder);
  }

  #reviewAfter(ms: number): void {
    if (this.#reviewDue) return;
    this.#reviewDue = true;
    this.#app.run("::after", ms, REVIEW);
  }

  /** Tries to take Tk's grab, and tells whether it has. It cannot while another program holds the pointer. */
  #grab({ path, global }: Modal): boolean {
    const app = this.#app;
    if (app.windowingSystem === "x11" && pointerIsHeld(app.interp, path, global)) return false;
    try {
      app.run("::grab", "set", ...global ? ["-global"] : [], path);
      return true;
    } catch (error) {
      if (error instanceof TclError && /^(GRABBED|FROZEN)$/.test(error.errorCode[2])) return false;
      throw error;
    }
  }

  /** Brings the grab, the window manager's hints and the keyboard in line with the stack. */
  #review(): void {
    const app = this.#app;
    if (!app.windows.exists(".")) return;
    const living = this.#stack.filter(({ path }) => app.windows.exists(path));
    for (const modal of living) {
      const shown = isViewable(app, modal.path);
      if (shown && !modal.marked) this.#mark(modal.path, true);
      modal.marked = shown;
      modal.seen ||= shown;
    }
    // A hidden window that kept the grab would freeze the others.
    const top = living.findLast(({ seen, marked }) => marked || !seen);
    const holder = this.#holder;
    if (top !== holder) {
      if (top === undefined && living.includes(holder!)) app.run("::grab", "release", holder!.path);
      if (top !== undefined && !this.#grab(top)) {
        if (app.ask("string", "::grab", "current", ".") === "") this.#holder = undefined;
        return this.#reviewAfter(RETRY_MS);
      }
      this.#holder = top;
    } else if (top !== undefined && app.ask("string", "::grab", "current", ".") === "") {
      // A script has released it with Tk's own command.
      return this.remove(top.path);
    }
    this.#keepKeyboard(false);
  }

  #mark(path: string, modal: boolean): void {
    const app = this.#app;
    if (app.windowingSystem !== "x11" || path === "." || !app.toplevels.has(path)) return;
    if (app.ask("string", "::wm", "transient", path) === "") {
      // The window manager must know what the window is modal for, to keep it above that.
      const below = this.#stack.slice(0, this.#stack.findIndex((each) => each.path === path)).map(({ path }) => path);
      const owner = [".", ...below].findLast((each) => app.toplevels.has(each) && isViewable(app, each));
      setOwnerHint(app.interp, path, modal ? owner : undefined);
    }
    setModalHint(app.interp, path, modal);
  }

  /**
   * Sends the focus on to the modal window, if the application has it elsewhere. Tk drops the news of a focus that goes
   * to a window outside the grab, or that comes while the grab changes hands, so on X11 the server is asked.
   */
  #keepKeyboard(keyHasCome: boolean): void {
    const app = this.#app;
    const grab = app.ask("string", "::grab", "current", ".");
    if (grab !== (this.#holder?.path ?? "") || (grab !== "" && !isViewable(app, grab))) return;
    const focus = app.ask("string", "::focus");
    const allows = (path: string) =>
      grab === "" || isInside(path, grab) || toplevelOf(app, grab) === toplevelOf(app, path);
    if (keyHasCome && (grab === "" || (focus !== "" && allows(focus)))) return;
    const active = app.windowingSystem === "x11" ? activeToplevel(app.interp, app.toplevels) : focus || undefined;
    if (active === undefined ? !keyHasCome : allows(active) && focus !== "" && allows(focus)) return;
    const window = toplevelOf(app, active !== undefined && allows(active) ? active : grab);
    if (window !== active) app.run("::raise", window);
    if (app.windowingSystem === "x11") activateToplevel(app.interp, window);
    else app.run("::focus", "-force", app.ask("string", "::focus", "-lastfor", window));
  }
}

const all = new WeakMap<DesktopApp, Modals>();

/** The modal windows of an application. One that has none pays nothing. */
export function modalsOf(app: DesktopApp): Modals {
  if (!all.has(app)) all.set(app, new Modals(app));
  return all.get(app)!;
}
