/**
 * The receiving side of XDND, the protocol of dragging on X11.
 *
 * The source sends messages to the outermost window of ours under the pointer, which holds the menu bar too. It says what
 * types it has, then where the pointer is, and at last that the button was let go. We then ask for the data as for a
 * selection, and it arrives in a property of a hidden window, in pieces if it is large.
 */

import type { RawInterp } from "../../interp/raw_interp.ts";
import { filterEvents, XEventType } from "../../libtk/event_filter.ts";
import { type Address, readInt, readLong } from "../../sys/memory.ts";
import { outerWindowId } from "../../x11/window_hints.ts";
import { XConnection, xlib } from "../../x11/xlib.ts";
import type { DroppedData, DropProtocol, DropReceiver } from "./receiver.ts";

const VERSION = 5n, ATOM = 4n, PROPERTY_CHANGES = 1n << 22n;
const SELECTION_NOTIFY = 31, CLIENT_MESSAGE = 33;
/** Where the events that concern us keep their fields. */
const EVENT = { window: 32, atom: 40, property: 56, state: 56, data: 56 };
/** The types that we take, best first. */
const TYPES = ["text/uri-list", "UTF8_STRING", "text/plain;charset=utf-8", "text/plain", "STRING"];
const MOST_BYTES = 2 ** 28;

/** A drag that is over one of our windows. */
interface Drag {
  readonly source: bigint;
  readonly window: bigint;
  readonly type: string | undefined;
  take?: (data: DroppedData) => void;
  /** The pieces so far, once the data is known to come in pieces. */
  pieces?: Uint8Array[];
}

/** The path of a `file:` URL, or `undefined` for any other. Some programs leave `%`, `#` and `?` as they are. */
function pathIn(uri: string): string | undefined {
  const [, path] = /^file:(?:\/\/[^/]*)?(\/.*)$/is.exec(uri) ?? [];
  return path?.replace(
    /(%[\da-f]{2})+/gi,
    (run) => new TextDecoder().decode(Uint8Array.fromHex(run.replaceAll("%", ""))),
  );
}

function dataOf(type: string, pieces: Uint8Array[]): DroppedData {
  const decoder = new TextDecoder(type === "STRING" ? "latin1" : "utf-8");
  const text = (pieces.map((piece) => decoder.decode(piece, { stream: true })).join("") + decoder.decode()).replace(
    /\0$/,
    "",
  );
  if (type !== "text/uri-list") return { files: [], text: text.replaceAll("\r\n", "\n") };
  const uris = text.split(/\r?\n/).filter((line) => line !== "" && !line.startsWith("#"));
  return { files: uris.flatMap((uri) => pathIn(uri) ?? []), text: uris.filter((uri) => !pathIn(uri)).join("\n") };
}

/** Drops on X11. */
export class XdndDrops implements DropProtocol {
  readonly #interp: RawInterp;
  readonly #x: XConnection;
  readonly #receiver: DropReceiver;
  /** The hidden window in which data arrives. */
  readonly #inbox: bigint;
  /** The outermost window of each toplevel that takes drops. Tk makes it only when the toplevel is first laid out. */
  readonly #windows = new Map<string, bigint | undefined>();
  #drag: Drag | undefined;

  constructor(interp: RawInterp, receiver: DropReceiver) {
    this.#interp = interp;
    this.#receiver = receiver;
    const { display, root } = this.#x = new XConnection(interp);
    this.#inbox = xlib().XCreateSimpleWindow(display, root, 0, 0, 1, 1, 0, 0n, 0n);
    xlib().XSelectInput(display, this.#inbox, PROPERTY_CHANGES);
    interp.onClose(() => xlib().XDestroyWindow(display, this.#inbox));
    filterEvents(interp, [CLIENT_MESSAGE], (event) => this.#hear(event));
    filterEvents(interp, [SELECTION_NOTIFY, XEventType.PROPERTY], (event) => this.#receive(event));
    filterEvents(interp, [XEventType.MAP], () => this.#announce());
  }

  accept(toplevel: string): () => void {
    this.#windows.set(toplevel, undefined);
    this.#announce();
    // The mark stays on the window, which answers that it takes nothing.
    return () => void this.#windows.delete(toplevel);
  }

  #announce(): void {
    for (const [path, known] of this.#windows) {
      const id = known === undefined ? outerWindowId(this.#interp, path) : undefined;
      if (id === undefined) continue;
      this.#windows.set(path, BigInt(id));
      this.#x.setProperty(BigInt(id), this.#x.atom("XdndAware"), ATOM, [VERSION]);
    }
  }

  #reply({ source, window }: Drag, message: string, ...data: bigint[]): void {
    this.#x.sendMessage(source, message, [window, ...data]);
  }

  #hear(event: Address): boolean {
    const x = this.#x;
    const is = (name: string) => BigInt(readLong(event + EVENT.atom)) === x.atom(name);
    const [source, flags, ...rest] = [0, 1, 2, 3, 4].map((index) => readInt(event + EVENT.data + 8 * index) >>> 0);
    const drag = this.#drag?.source === BigInt(source) ? this.#drag : undefined;
    if (is("XdndEnter")) {
      const offered = flags & 1 ? x.numbers(BigInt(source), "XdndTypeList") : rest;
      const type = TYPES.find((name) => offered.includes(Number(x.atom(name))));
      this.#drag = { source: BigInt(source), window: BigInt(readLong(event + EVENT.window)), type };
    } else if (drag === undefined) return false;
    else if (is("XdndPosition")) {
      const [toplevel] = this.#windows.entries().find(([, id]) => id === drag.window) ?? [];
      drag.take = !drag.type || !toplevel ? undefined : this.#receiver(toplevel, rest[0] >> 16, rest[0] << 16 >> 16);
      // The flag 2 asks for every move, as the answer differs from one widget to the next.
      this.#reply(drag, "XdndStatus", drag.take ? 3n : 2n, 0n, 0n, drag.take ? x.atom("XdndActionCopy") : 0n);
    } else if (is("XdndLeave")) this.#drag = undefined;
    else if (!is("XdndDrop")) return false;
    else if (drag.take === undefined) this.#finish(drag);
    else {
      const selection = x.atom("XdndSelection");
      xlib().XConvertSelection(x.display, selection, x.atom(drag.type!), selection, this.#inbox, BigInt(rest[0]));
    }
    return true;
  }

  #receive(event: Address): boolean {
    if (BigInt(readLong(event + EVENT.window)) !== this.#inbox) return false;
    const drag = this.#drag;
    const isAnswer = readInt(event) === SELECTION_NOTIFY;
    const isNewPiece = !isAnswer && drag?.pieces !== undefined && readInt(event + EVENT.state) === 0;
    if (drag?.take === undefined || !(isAnswer || isNewPiece)) return true;
    if (isAnswer && readLong(event + EVENT.property) === 0) return this.#finish(drag), true;
    // Taking a piece deletes the property, which asks for the next. An empty piece is the last.
    const { type, bytes } = this.#x.takeBytes(this.#inbox, "XdndSelection");
    if (type === this.#x.atom("INCR")) drag.pieces = [];
    else if (isAnswer) this.#finish(drag, [bytes]);
    else if (bytes.length === 0) this.#finish(drag, drag.pieces);
    else if (drag.pieces!.push(bytes) * bytes.length > MOST_BYTES) this.#finish(drag);
    return true;
  }

  #finish(drag: Drag, pieces?: Uint8Array[]): void {
    this.#drag = undefined;
    this.#reply(drag, "XdndFinished", pieces ? 1n : 0n, pieces ? this.#x.atom("XdndActionCopy") : 0n);
    if (pieces) drag.take!(dataOf(drag.type!, pieces));
  }
}
