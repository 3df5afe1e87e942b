/** An icon in the older tray of X11, where a panel takes a small window of ours inside its own. */

import type { RawInterp } from "../../interp/raw_interp.ts";
import { filterEvents } from "../../libtk/event_filter.ts";
import { loadInto } from "../../sys/dlopen.ts";
import { ctk, functionAddress, loadTk } from "../../sys/load.ts";
import { type Address, native, readInt, readLong } from "../../sys/memory.ts";
import { type Bound, reentrant } from "../../sys/symbols.ts";
import { nulTerminated, XConnection, xlib } from "../../x11/xlib.ts";
import type { TrayListener } from "./tray_listener.ts";

const ID = "usize";
const SYMBOLS = {
  XSetWindowBackgroundPixmap: reentrant("i32", ID, ID, ID),
  XClearWindow: reentrant("i32", ID, ID),
  XUnmapWindow: reentrant("i32", ID, ID),
  Tk_GetImage: reentrant(ID, ID, ID, "buffer", ID, ID),
  Tk_RedrawImage: reentrant("void", ID, "i32", "i32", "i32", "i32", ID, "i32", "i32"),
  Tk_FreeImage: reentrant("void", ID),
};
const more = {} as Bound<typeof SYMBOLS>;

const Type = { RELEASE: 5, ENTER: 7, LEAVE: 8, EXPOSE: 12, REPARENT: 21, CONFIGURE: 22, MESSAGE: 33 };
/** Buttons, crossings, exposures and changes of structure. */
const EVENTS = 0x2803cn, STRUCTURE = 0x20000n;
const FIELD = { window: 32, parent: 48, width: 56, height: 60, selection: 64, rootX: 72, rootY: 76, button: 84 };
const PARENT_RELATIVE = 1n, DOCK = 0n, MAPPED = 1n, HAS_LEAST_SIZE = 16n, USUAL_SIZE = 24;

/** What an embedded icon needs beyond its clicks, since the panel draws nothing for it. */
export interface EmbeddedListener extends TrayListener {
  /** Gives the name of a photo that is `size` pixels square. */
  photo(size: number): string;
  /** The pointer has come to a point over it, or has left. */
  hovered(point: [number, number] | undefined): void;
}

/** The icons of each interpreter, which share one filter. */
const icons = new WeakMap<RawInterp, Set<(event: Address) => boolean>>();

/** An icon in the tray. */
export class EmbeddedIcon {
  readonly #interp: RawInterp;
  readonly #x: XConnection;
  readonly #selection: bigint;
  readonly #listener: EmbeddedListener;
  readonly #window: bigint;
  readonly #filter = (event: Address): boolean => this.#hear(event);
  #size = [USUAL_SIZE, USUAL_SIZE];

  private constructor(interp: RawInterp, x: XConnection, selection: bigint, listener: EmbeddedListener) {
    [this.#interp, this.#x, this.#selection, this.#listener] = [interp, x, selection, listener];
    if (!("Tk_FreeImage" in more)) loadInto(more, loadTk(), SYMBOLS);
    this.#window = xlib().XCreateSimpleWindow(x.display, x.root, 0, 0, USUAL_SIZE, USUAL_SIZE, 0, 0n, 0n);
    // The panel's own background then shows through what is clear in the picture.
    more.XSetWindowBackgroundPixmap(x.display, this.#window, PARENT_RELATIVE);
    xlib().XSelectInput(x.display, this.#window, EVENTS);
    x.setProperty(this.#window, x.atom("_XEMBED_INFO"), x.atom("_XEMBED_INFO"), [0n, MAPPED]);
    // Some panels give an icon only the least width that it asks for.
    const hints = Array.from(
      { length: 18 },
      (_, at) => at === 0 ? HAS_LEAST_SIZE : at === 5 || at === 6 ? BigInt(USUAL_SIZE) : 0n,
    );
    x.setProperty(this.#window, x.atom("WM_NORMAL_HINTS"), x.atom("WM_SIZE_HINTS"), hints);
    if (!icons.has(interp)) {
      const all = icons.set(interp, new Set()).get(interp)!;
      filterEvents(interp, Object.values(Type), (event) => all.values().some((filter) => filter(event)));
    }
    icons.get(interp)!.add(this.#filter);
    // A panel that starts again says so there.
    x.listenToRoot(STRUCTURE);
    this.#dock();
  }

  /** Adds an icon, or gives `undefined` if no panel has a tray. */
  static open(interp: RawInterp, listener: EmbeddedListener): EmbeddedIcon | undefined {
    const x = new XConnection(interp);
    const screen = (interp.invoke("::winfo", ["screen", "."], "string") as string).split(".").at(-1);
    const selection = x.atom(`_NET_SYSTEM_TRAY_S${screen}`);
    if (xlib().XGetSelectionOwner(x.display, selection) === 0n) return undefined;
    return new EmbeddedIcon(interp, x, selection, listener);
  }

  #dock(): void {
    const tray = xlib().XGetSelectionOwner(this.#x.display, this.#selection);
    if (tray !== 0n) this.#x.sendMessage(tray, "_NET_SYSTEM_TRAY_OPCODE", [0n, DOCK, this.#window]);
  }

  #hear(event: Address): boolean {
    const type = readInt(event);
    if (type === Type.MESSAGE && BigInt(readLong(event + FIELD.selection)) === this.#selection) this.#dock();
    if (BigInt(readLong(event + FIELD.window)) !== this.#window) return false;
    const point: [number, number] = [readInt(event + FIELD.rootX), readInt(event + FIELD.rootY)];
    if (type === Type.CONFIGURE) this.#size = [readInt(event + FIELD.width), readInt(event + FIELD.height)];
    if (type === Type.EXPOSE) this.redraw();
    if (type === Type.ENTER || type === Type.LEAVE) this.#listener.hovered(type === Type.ENTER ? point : undefined);
    // When the panel ends, the server would leave the icon on the desktop as a window of its own.
    if (type === Type.REPARENT && BigInt(readLong(event + FIELD.parent)) === this.#x.root) {
      more.XUnmapWindow(this.#x.display, this.#window);
    }
    if (type === Type.RELEASE && readInt(event + FIELD.button) === 1) this.#listener.activated(...point);
    if (type === Type.RELEASE && readInt(event + FIELD.button) === 3) this.#listener.menuWanted(...point);
    return true;
  }

  /** Draws the picture again. */
  redraw(): void {
    const [width, height] = this.#size;
    const size = Math.min(width, height);
    const name = nulTerminated(this.#listener.photo(size));
    this.#interp.use(() => {
      const interp = native(this.#interp.address);
      // Tk wants a function to tell of changes. There are none before the image is freed, so any harmless one will do.
      const image = more.Tk_GetImage(
        interp,
        ctk.Tk_MainWindow(interp),
        name,
        native(functionAddress("Tcl_GetCurrentThread")),
        0n,
      );
      if (image === 0n) return;
      more.XClearWindow(this.#x.display, this.#window);
      more.Tk_RedrawImage(image, 0, 0, size, size, this.#window, (width - size) >> 1, (height - size) >> 1);
      more.Tk_FreeImage(image);
    });
  }

  /** Takes it out of the tray. */
  close(): void {
    icons.get(this.#interp)!.delete(this.#filter);
    xlib().XDestroyWindow(this.#x.display, this.#window);
    xlib().XFlush(this.#x.display);
  }
}
