/** The windows of an application that JavaScript holds something for, and the paths of new ones. */

import { afterCall, hold, type RawInterp, TclError, watchWindow, type WindowWatcher } from "../../ffi/internal.ts";
import { Owner } from "./owner.ts";

/**
 * Tk remembers every window name for good, so names come round again. They do so late enough that a path kept past
 * its window's end does not soon name another.
 */
const FEWEST_NAMES = 8192;

let lastName = 0;

/** The kind of widget that has a window class: `"button"` for `Button`, and `"ttk.button"` for `TButton`. */
export function kindOfWindowClass(name: string): string {
  return name === "Treeview" ? "ttk.treeview" : name.replace(/^T(?=[A-Z])/, "ttk.").toLowerCase();
}

/** The owner of what belongs to a window. It is freed when the window is destroyed, by anyone. */
export class TkWindow extends Owner implements WindowWatcher {
  /** The window's path. Empty until it is created. */
  path = "";
  /** The widget object that stands for it, if any. */
  widget: object | undefined = undefined;
  /** True from the start of its destruction. It is freed later, when its `<Destroy>` handlers have run. */
  gone = false;
  #registry: Map<string, TkWindow> | undefined = undefined;

  /** Enters it in `registry` under `path`, until it is freed. */
  register(path: string, registry: Map<string, TkWindow>): void {
    this.path = path;
    this.#registry = registry.set(path, this);
  }

  /** Resolves when it has been destroyed, and keeps the process alive until then. */
  ended(): Promise<void> {
    const letGo = hold();
    return new Promise((resolve) => this.add({ free: () => resolve(letGo()) }));
  }

  override free(): void {
    if (this.#registry?.get(this.path) === this) this.#registry.delete(this.path);
    super.free();
  }

  /** Called by Tk. */
  destroyed(): void {
    this.gone = true;
    afterCall(() => this.free());
  }
}

/** The windows of one interpreter. */
export class Windows {
  readonly #interp: RawInterp;
  readonly #known = new Map<string, TkWindow>();

  constructor(interp: RawInterp) {
    this.#interp = interp;
  }

  /** How many are known. */
  get size(): number {
    return this.#known.size;
  }

  /** A path for a new child of `parent`. */
  freshPath(parent: string): string {
    const prefix = parent === "." ? "._w" : `${parent}._w`;
    const names = Math.max(FEWEST_NAMES, 2 * this.#known.size);
    for (;;) {
      lastName = lastName >= names ? 1 : lastName + 1;
      const path = prefix + lastName;
      if (!this.#known.has(path)) return path;
    }
  }

  /** Ties `window` to the Tk window just created at `path`. Until then it can already own the options' callbacks. */
  attach(path: string, window: TkWindow): TkWindow {
    watchWindow(this.#interp, path, window);
    window.register(path, this.#known);
    return window;
  }

  /** The window at a path, if it is known. While its `<Destroy>` handlers run, it is `gone` but still found. */
  find(path: string): TkWindow | undefined {
    const known = this.#known.get(path);
    return known?.gone && this.exists(path) ? undefined : known;
  }

  /** Whether Tk has a window at a path that is not being destroyed. */
  exists(path: string): boolean {
    try {
      return this.#interp.invoke("::winfo", ["exists", path], "number") === 1;
    } catch {
      // Tk's commands fail once the root is destroyed.
      return false;
    }
  }

  /** The window at a path, whoever created it. Throws if there is none. */
  get(path: string): TkWindow {
    const known = this.find(path);
    if (known !== undefined) return known;
    this.#interp.checkOpen();
    if (this.exists(path)) return this.attach(path, new TkWindow());
    throw new TclError(`Cannot find the window: bad window path name "${path}"`, {
      errorCode: ["TK", "LOOKUP", "WINDOW", path],
    });
  }

  /** Frees them all, when the interpreter has closed. */
  free(): void {
    for (const window of this.#known.values()) {
      window.gone = true;
      window.free();
    }
  }
}
