/**
 * Hands the clipboard and the selection to other programs as UTF-8. Tk sends Tcl's own form of the text, in which NUL
 * and, on 8.6, an emoji are not valid. So requests for such text are answered here, and all others are left to Tk.
 */

import type { RawInterp } from "../interp/raw_interp.ts";
import { filterEvents, XEventType } from "../libtk/event_filter.ts";
import { type Address, readInt, readLong } from "../sys/memory.ts";
import { XConnection, xlib } from "./xlib.ts";

/** Where an `XSelectionRequestEvent` and an `XPropertyEvent` have their fields. */
const REQUEST = { display: 24, owner: 32, requestor: 40, selection: 48, target: 56, property: 64, time: 72 };
const PROPERTY = { window: 32, atom: 40, state: 56 };
const SELECTION_NOTIFY = 31n;
const PROPERTY_DELETED = 1;
const PROPERTY_CHANGES = 1n << 22n;
/** Longer text goes in pieces of this size, each when the other program has taken the one before. */
const PIECE_BYTES = 64 * 1024;
/** A program that has not asked for its next piece in this time has gone. */
const PATIENCE_MS = 30_000;

/** A long text on its way to a property of another program's window. */
interface Transfer {
  rest: Uint8Array<ArrayBuffer>;
  lastHeard: number;
}

const field = (event: Address, offset: number) => BigInt(readLong(event + offset));

/** Answers until the interpreter closes. `textOf` gives the text of a selection, or `undefined` to leave it to Tk. */
export function serveSelections(interp: RawInterp, textOf: (selection: string) => string | undefined): void {
  const transfers = new Map<string, Transfer>();

  function send(x: XConnection, window: bigint, property: bigint, bytes: Uint8Array<ArrayBuffer>): void {
    if (bytes.length <= PIECE_BYTES) return x.setProperty(window, property, x.atom("UTF8_STRING"), bytes);
    const now = performance.now();
    for (const [key, { lastHeard }] of transfers) if (now - lastHeard > PATIENCE_MS) transfers.delete(key);
    transfers.set(`${window} ${property}`, { rest: bytes, lastHeard: now });
    xlib().XSelectInput(x.display, window, PROPERTY_CHANGES);
    x.setProperty(window, property, x.atom("INCR"), [BigInt(bytes.length)]);
  }

  filterEvents(interp, [XEventType.SELECTION_REQUEST], (event) => {
    const x = new XConnection(interp);
    const [display, owner, requestor, selection, target, asked, time] = Object.values(REQUEST)
      .map((offset) => field(event, offset));
    if (display !== x.display || target !== x.atom("UTF8_STRING")) return;
    // Asking Tk for a selection that has just been lost would wait for its new owner.
    if (xlib().XGetSelectionOwner(display, selection) !== owner) return;
    const name = ["CLIPBOARD", "PRIMARY"].find((name) => x.atom(name) === selection);
    const text = name && textOf(name);
    if (text === undefined) return;
    const property = asked || target;
    send(x, requestor, property, new TextEncoder().encode(text));
    const reply = new BigUint64Array(24);
    reply.set([SELECTION_NOTIFY, 0n, 1n, display, requestor, selection, target, property, time]);
    xlib().XSendEvent(display, requestor, 0, 0n, reply);
    return true;
  });

  filterEvents(interp, [XEventType.PROPERTY], (event) => {
    if (transfers.size === 0 || readInt(event + PROPERTY.state) !== PROPERTY_DELETED) return;
    const [window, property] = [field(event, PROPERTY.window), field(event, PROPERTY.atom)];
    const key = `${window} ${property}`;
    const transfer = transfers.get(key);
    if (transfer === undefined) return;
    const x = new XConnection(interp);
    // Some programs decode each piece by itself, so none ends inside a character. An empty one ends the transfer.
    let end = PIECE_BYTES;
    while ((transfer.rest[end] & 0xc0) === 0x80) end--;
    x.setProperty(window, property, x.atom("UTF8_STRING"), transfer.rest.slice(0, end));
    if (transfer.rest.length === 0) transfers.delete(key);
    transfer.rest = transfer.rest.subarray(end);
    transfer.lastHeard = performance.now();
    return true;
  });
}
