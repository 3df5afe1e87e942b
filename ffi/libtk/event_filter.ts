/** Sees each event of the window system before Tk does, where no binding can come first. */

import type { RawInterp } from "../interp/raw_interp.ts";
import { CallbackTable, SharedCallback } from "../sys/c_callbacks.ts";
import { loadInto } from "../sys/dlopen.ts";
import { loadTk } from "../sys/load.ts";
import { type Address, address, native, readInt } from "../sys/memory.ts";
import { type Bound, seldom } from "../sys/symbols.ts";

/** The types of `XEvent` that are filtered. Tk gives them these numbers on every system. */
export const XEventType = {
  KEY_PRESS: 2,
  KEY_RELEASE: 3,
  FOCUS_IN: 9,
  UNMAP: 18,
  MAP: 19,
  REPARENT: 21,
  PROPERTY: 28,
  SELECTION_REQUEST: 30,
} as const;

/** Gets the address of an `XEvent`, which it may change. It returns `true` to keep the event from Tk. */
export type EventFilter = (event: Address) => boolean | void;

const SYMBOLS = {
  Tk_CreateGenericHandler: seldom("void", "usize", "usize"),
  Tk_DeleteGenericHandler: seldom("void", "usize", "usize"),
};
const tk = {} as Bound<typeof SYMBOLS>;

/** An interpreter's filters, by the type of event. */
type Filters = (EventFilter[] | undefined)[];

const tables = new CallbackTable<Filters>("filters");
const byInterp = new WeakMap<RawInterp, Filters>();

// Tk_GenericProc. An XEvent starts with its type.
const genericProc = new SharedCallback({ parameters: ["i32", "usize"], result: "i32" }, (id, pointer) => {
  try {
    const event = address(pointer);
    const filters = tables.get(id)?.[readInt(event)];
    return filters !== undefined && filters.some((filter) => filter(event)) ? 1 : 0;
  } catch {
    // Tk has no way to hear of it, and handles the event as it would have without us.
    return 0;
  }
});

function install(interp: RawInterp): Filters {
  if (!("Tk_CreateGenericHandler" in tk)) loadInto(tk, loadTk(), SYMBOLS);
  const filters: Filters = [];
  const id = tables.add(filters);
  const proc = native(genericProc.address);
  byInterp.set(interp, filters);
  tk.Tk_CreateGenericHandler(proc, native(id));
  interp.onClose(() => {
    tables.delete(id);
    tk.Tk_DeleteGenericHandler(proc, native(id));
  });
  return filters;
}

/** Passes this thread's events of some types through `filter`, until the interpreter closes. */
export function filterEvents(interp: RawInterp, types: readonly number[], filter: EventFilter): void {
  const filters = byInterp.get(interp) ?? install(interp);
  for (const type of types) (filters[type] ??= []).push(filter);
}

/** Calls `listener` just before Tk handles an event of one of these types. What it throws is dropped. */
export function beforeEvents(interp: RawInterp, types: readonly number[], listener: () => void): void {
  filterEvents(interp, types, () => void listener());
}
