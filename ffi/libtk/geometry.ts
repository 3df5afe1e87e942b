/** What a geometry manager does to windows, for which Tk has C functions and no commands. */

import { TclError } from "../base/errors.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { loadInto } from "../sys/dlopen.ts";
import { ctk, loadTcl, loadTk } from "../sys/load.ts";
import { type Address, address, bytesAt, native, readInt, readLong } from "../sys/memory.ts";
import { type Bound, reentrant, seldom } from "../sys/symbols.ts";
import { watchWindow } from "./window_events.ts";

const HANDLE = "usize";
const INT = "i32";

const SYMBOLS = {
  Tk_ManageGeometry: reentrant("void", HANDLE, HANDLE, HANDLE),
  Tk_GeometryRequest: reentrant("void", HANDLE, INT, INT),
  Tk_MoveResizeWindow: reentrant("void", HANDLE, INT, INT, INT, INT),
  Tk_MapWindow: reentrant("void", HANDLE),
  Tk_UnmapWindow: reentrant("void", HANDLE),
  // Found through libtk, where that links to Xlib.
  XMapWindow: { ...reentrant(INT, HANDLE, HANDLE), optional: true as const },
  XUnmapWindow: { ...reentrant(INT, HANDLE, HANDLE), optional: true as const },
};

const ALLOCATOR = { Tcl_Alloc: seldom(HANDLE, HANDLE) };

const lib = {} as Bound<typeof SYMBOLS>;
const allocator = {} as Bound<typeof ALLOCATOR>;

/** The room that a container keeps free inside its edges: left, top, right and bottom. */
export type Borders = [number, number, number, number];

/** Where a `Tk_Window` keeps its X11 id. It starts with its `Display *`. */
const ID_OFFSET = 40;
const PROBE = ".denotk_probe";
const PROBE_BORDERS: Borders = [1201, 1202, 1203, 1204];
/** The part of a `Tk_Window` in which its borders are looked for. */
const PROBED = { from: 256, to: 416 };

/** Where a `Tk_Window` keeps each border, or `null` if that was not found. The layout differs between versions. */
let borderOffsets: number[] | null | undefined;

const listeners = new CallbackTable<() => void>("managed windows");

// Tk_GeomRequestProc.
const requestProc = new SharedCallback({ parameters: ["i32"], result: "void" }, (id) => {
  try {
    listeners.get(id)?.();
  } catch { /* Tk has no way to hear of it. */ }
});

/** A `Tk_GeomMgr`, which is a name and two functions, followed by the text of the name. It may outlive the isolate. */
let manager: Address = 0;

const intsAt = (at: Address, count: number): Int32Array => {
  const { buffer, byteOffset } = bytesAt(at, count * 4);
  return new Int32Array(buffer, byteOffset, count);
};

/** The windows of one interpreter. Each method takes the path of a window that exists. */
export class Geometry {
  /** What `winfo manager` says of a window that `manage` has taken. */
  static readonly MANAGER = "viewport";
  readonly #interp: RawInterp;

  constructor(interp: RawInterp) {
    this.#interp = interp;
    if ("Tk_MapWindow" in lib) return;
    loadInto(lib, loadTk(), SYMBOLS);
    loadInto(allocator, loadTcl().path, ALLOCATOR);
  }

  #with<T>(path: string, use: (window: Address) => T): T {
    const interp = this.#interp;
    return interp.use(() => {
      const root = ctk.Tk_MainWindow(native(interp.address));
      const window = root && ctk.Tk_NameToWindow(native(interp.address), native(pushChars(path)), root);
      if (window !== 0n) return use(address(window));
      throw new TclError(`bad window path name "${path}"`, { errorCode: ["TK", "LOOKUP", "WINDOW", path] });
    });
  }

  /** Takes a window over, for its life. `requested` is called at once whenever it asks for another size. */
  manage(path: string, requested: () => void): void {
    manager ||= address(allocator.Tcl_Alloc(64n));
    bytesAt(manager, 64).fill(0);
    new TextEncoder().encodeInto(Geometry.MANAGER, bytesAt(manager + 24, 32));
    const fields = BigUint64Array.of(native(manager + 24), native(requestProc.address));
    bytesAt(manager, 16).set(new Uint8Array(fields.buffer));
    const id = listeners.add(requested);
    watchWindow(this.#interp, path, { destroyed: () => void listeners.delete(id) });
    this.#with(path, (window) => lib.Tk_ManageGeometry(native(window), native(manager), native(id)));
    this.show(path, true);
  }

  /** Maps a managed window, or unmaps it. */
  show(path: string, shown: boolean): void {
    this.#with(path, (window) => lib[shown ? "Tk_MapWindow" : "Tk_UnmapWindow"](native(window)));
  }

  /** Places a managed window in its parent. */
  place(path: string, x: number, y: number, width: number, height: number): void {
    this.#with(path, (window) => lib.Tk_MoveResizeWindow(native(window), x, y, width, height));
  }

  /** Asks for a size on a window's behalf. */
  request(path: string, width: number, height: number): void {
    this.#with(path, (window) => lib.Tk_GeometryRequest(native(window), width, height));
  }

  /** Takes a window off an X11 screen, or puts it back, without Tk's knowing. */
  conceal(path: string, concealed: boolean): void {
    this.#with(path, (window) => {
      const id = readLong(window + ID_OFFSET);
      if (id !== 0) lib[concealed ? "XUnmapWindow" : "XMapWindow"]?.(native(readLong(window)), native(id));
    });
  }

  /** Whether `borders` and `setBorders` can be used with this Tk. */
  get hasBorders(): boolean {
    if (borderOffsets !== undefined) return borderOffsets !== null;
    this.#interp.invoke("::ttk::frame", [PROBE, "-padding", PROBE_BORDERS, "-borderwidth", 0], "none");
    const words = this.#with(PROBE, (window) => intsAt(window + PROBED.from, (PROBED.to - PROBED.from) / 4).slice());
    this.#interp.invoke("::bindtags", [PROBE, PROBE], "none");
    this.#interp.invoke("::destroy", [PROBE], "none");
    const found = PROBE_BORDERS.map((border) => words.indexOf(border));
    borderOffsets = found.includes(-1) ? null : found.map((index) => PROBED.from + index * 4);
    return borderOffsets !== null;
  }

  /** A container's borders. */
  borders(path: string): Borders {
    return this.#with(path, (window) => borderOffsets!.map((offset) => readInt(window + offset)) as Borders);
  }

  /**
   * Sets a container's borders, which may be negative, and has it lay its children out again. Tk's own function would
   * make those zero, so this writes to the fields that `tk.h` lays open for its macros.
   */
  setBorders(path: string, borders: Borders): void {
    this.#with(path, (window) => {
      borderOffsets!.forEach((offset, side) => intsAt(window + offset, 1)[0] = borders[side]);
      // The least width and height come next. Left at zero, pack would ask for no size for ever, and always get one.
      const least = intsAt(window + borderOffsets![3] + 4, 2);
      least.set(least.map((length) => Math.max(length, 1)));
    });
    const ask = (what: string) => this.#interp.invoke("::winfo", [what, path], "number") as number;
    this.place(path, ask("x"), ask("y"), ask("width"), ask("height"));
  }
}
