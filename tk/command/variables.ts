/** Tcl variables that nobody has to name, for options such as `-variable`. */

import {
  Flags,
  getVariable,
  type RawInterp,
  setVariable,
  type TclType,
  traceVariable,
  unsetVariable,
  type ValueOf,
} from "../../ffi/internal.ts";
import { guarded } from "./handler_errors.ts";
import { type Owned, Owner } from "./owner.ts";

let lastId = 0;

/** A variable of our own. Give it to an owner, and free it only after the widget that uses it, which would recreate it. */
export class Variable implements Owned {
  /** Its full name. */
  readonly name: string = `::denotk::v${++lastId}`;
  readonly #interp: RawInterp;
  readonly #watchers = new Owner();

  constructor(interp: RawInterp, initial: unknown) {
    this.#interp = interp;
    this.set(initial);
  }

  /** Its value. */
  get<const T extends TclType>(type: T): ValueOf<T> {
    return getVariable(this.#interp, this.name, null, Flags.GLOBAL_ONLY, type) as ValueOf<T>;
  }

  /** Sets it, which updates the widgets that use it. */
  set(value: unknown): void {
    setVariable(this.#interp, this.name, null, value, Flags.GLOBAL_ONLY, "none");
  }

  /** Calls `listener` after each write, until the result is disposed of. Its errors go to `onError`. */
  watch(listener: () => unknown): Disposable {
    const flags = Flags.GLOBAL_ONLY | Flags.TRACE_WRITES;
    const trace = traceVariable(this.#interp, this.name, null, flags, () => guarded(listener));
    const watcher = this.#watchers.add({ free: () => trace[Symbol.dispose]() });
    return { [Symbol.dispose]: () => this.#watchers.set(watcher, undefined) };
  }

  free(): void {
    if (this.#watchers.freed) return;
    this.#watchers.free();
    try {
      unsetVariable(this.#interp, this.name, null, Flags.GLOBAL_ONLY);
    } catch { /* A script has unset it, or the interpreter is closed. */ }
  }
}
