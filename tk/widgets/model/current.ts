/** `current` and `onChange`. A Tcl variable is made only where Tk needs one, or a change must be heard of. */

import { afterCall, checkFunction, describe, Flags, type TclType } from "../../../ffi/internal.ts";
import { optionWord } from "../../command/options.ts";
import { Variable } from "../../command/variables.ts";
import { guarded } from "../../command/handler_errors.ts";
import type { Values } from "./core.ts";
import type { Behaviour, Option, UserFunction } from "./contracts.ts";
import type { Lazy } from "./deferred.ts";

/** A Tcl variable: one of ours, or one that a script gave to a widget that it made. */
export interface Store {
  get(type: "string"): string;
  set(value: unknown): void;
  watch(listener: () => unknown): Disposable;
  free?(): void;
}

/** Asks Tk for an option that the object does not offer, or without decoding it. */
export function rawOption(core: Lazy, name: string, as: TclType = "string"): string {
  return core.query({ word: optionWord(name) } as Option, as) as string;
}

/** The variable that a script has put in an option, if there is one. */
export function foreignStore(core: Lazy, option: string): Store | undefined {
  const name = rawOption(core, option);
  if (name === "") return undefined;
  const { tcl } = core.app!;
  const global = Flags.GLOBAL_ONLY;
  return {
    get: () =>
      tcl.callAs("boolean", Flags.EVAL_GLOBAL, "::info", "exists", name) ? tcl.getVarAs("string", name, global) : "",
    set: (value) => void tcl.setVar(name, value as string, global),
    watch: (listener) => tcl.traceVar(name, null, global | Flags.TRACE_WRITES, () => void listener()),
  };
}

/** The value of a widget or menu entry, and who listens to it. */
export abstract class Current {
  protected readonly core: Lazy;
  /** Where Tk keeps the value, if in a variable. */
  protected store: Store | undefined = undefined;
  #listeners: Set<{ handler?: UserFunction }> | undefined = undefined;
  #watch: Disposable | undefined = undefined;
  #last: unknown = undefined;
  #due = false;

  constructor(core: Lazy) {
    this.core = core;
  }

  /** The value, or `undefined` if only Tk can tell and it is not in Tk. */
  abstract read(): unknown;
  /** Sets the value. */
  abstract write(value: unknown): void;

  /** Adds to the options that its owner is about to be created with. */
  prepare(_options: Values): void {}

  /** Called just after its owner is created. */
  created(): void {
    if (this.#listeners === undefined) return;
    this.#startWatching();
    this.#last ??= this.read();
  }

  /** Makes Tk call `listener` when the value may have changed. */
  protected watch(listener: () => void): Disposable | undefined {
    return this.store!.watch(listener);
  }

  /** Listeners wait until Tk has finished, since it writes a variable before it has brought its widget up to date. */
  #startWatching(): void {
    this.#watch ??= this.watch(() => {
      if (this.#due) return;
      this.#due = true;
      afterCall(() => {
        this.#due = false;
        guarded(() => this.changed());
      });
    });
  }

  /** Tells the listeners, if the value differs from the one that they last heard of. */
  changed(): void {
    if (this.#listeners === undefined || this.core.gone) return;
    const value = this.read();
    if (value === undefined || Object.is(value, this.#last)) return;
    this.#last = value;
    for (const listener of [...this.#listeners]) {
      // A listener that changed the value again has already had the others told.
      if (Object.is(value, this.#last)) guarded(() => listener.handler?.call(this.core.face, value));
    }
  }

  /** Adds a listener. */
  listen(handler: UserFunction): Disposable {
    checkFunction(handler, "listen for changes");
    if (this.core.live("onChange") !== undefined) this.#startWatching();
    if (this.#listeners === undefined) this.#last = this.read();
    const listener: { handler?: UserFunction } = { handler };
    const listeners = (this.#listeners ??= new Set()).add(listener);
    return {
      [Symbol.dispose]: () => {
        listener.handler = undefined;
        if (listeners.delete(listener) && listeners.size === 0) this.#listeners = undefined;
      },
    };
  }

  /** Lets go of Tk, when its owner has left it. */
  detach(): void {
    this.#watch?.[Symbol.dispose]();
    this.store?.free?.();
    this.#watch = this.store = undefined;
  }

  /** Lets go of everything, when its owner has been destroyed. */
  end(): void {
    this.detach();
    for (const listener of this.#listeners ?? []) listener.handler = undefined;
    this.#listeners = undefined;
  }
}

/** A value that is kept as it is until its widget is in Tk: a text or a number. */
export abstract class Content extends Current {
  #initial: unknown = undefined;
  #latest: unknown = undefined;

  /** A value as the type that is kept. Throws if it cannot be. */
  protected abstract check(value: unknown): unknown;
  /** The value of a widget that was given none, if that is known. */
  protected abstract fallback(): unknown;
  protected abstract readTk(): unknown;
  protected abstract writeTk(value: unknown, isNew: boolean): void;

  override read(): unknown {
    if (this.core.app !== undefined) return this.readTk();
    return this.core.valueUnknown ? undefined : this.#latest ?? this.fallback();
  }

  override write(given: unknown): void {
    const { core } = this;
    const value = this.check(given);
    if (core.app !== undefined) return this.writeTk(value, false);
    if (core.hasQueue) core.defer(() => this.writeTk(value, false));
    else this.#initial = value;
    this.#latest = value;
    core.valueUnknown = false;
  }

  override created(): void {
    if (this.#initial !== undefined) this.writeTk(this.#initial, true);
    super.created();
  }

  /** The widget's variable, which is made at first need. */
  protected variable(option: string): Store {
    const { core } = this;
    if ((this.store ??= foreignStore(core, option)) !== undefined) return this.store;
    const variable = new Variable(core.app!.interp, this.readTk());
    core.change([optionWord(option), variable.name]);
    return this.store = variable;
  }
}

/** A value to be shown as text. */
export function checkText(value: unknown): string {
  if (typeof value === "string") return value;
  if (value === null || typeof value === "number" || typeof value === "bigint") return String(value ?? "");
  throw new TypeError(`Cannot set "current": ${describe(value)} is not a string`);
}

/** The value of a widget or entry, which is set up at its first use. */
export function currentOf<T extends Current>(core: Lazy, Type: new (core: never) => T): T {
  return (core.current ??= new Type(core as never)) as T;
}

/** Sets a value, and tells who listens. */
export function setCurrent(current: Current, value: unknown): void {
  current.write(value);
  current.changed();
}

/** `current` and `onChange` for a type of value. */
export function currentBehaviour(Type: new (core: never) => Current, names = ["current"]): Behaviour<Lazy> {
  const current = {
    get(core: Lazy): unknown {
      const value = currentOf(core, Type).read();
      if (value === undefined) throw core.notYet("current");
      return value;
    },
    set: (core: Lazy, value: unknown) => setCurrent(currentOf(core, Type), value),
  };
  return {
    own: Object.fromEntries(names.map((name) => [name, current])),
    methods: {
      onChange(core, handler: UserFunction) {
        core.live("onChange");
        return currentOf(core, Type).listen(handler);
      },
    },
  };
}
