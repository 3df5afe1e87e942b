/** `current` and `onChange`. A Tcl variable is made only where Tk needs one, or a change must be heard of. */

import { afterCall, checkFunction, describe, Flags, innermostCall, type TclType } from "../../../ffi/internal.ts";
import { optionWord } from "../../command/options.ts";
import { Variable } from "../../command/variables.ts";
import { guarded } from "../../command/handler_errors.ts";
import type { Values } from "./core.ts";
import type { Behaviour, Option, UserFunction } from "./contracts.ts";
import type { Lazy } from "./deferred.ts";
import { bind } from "./bind.ts";
import type { Following } from "./stores.ts";
import { StoreLink } from "./two_way.ts";
import type { Node } from "./node.ts";

/** The commands and scripts during which Tk handles events. The testing kit sends some of its keys through `::apply`. */
const HANDLES_EVENTS = /^::apply$|(^|[;\n[{])\s*(::)?(update|event|vwait|tkwait)\b/;

/** A Tcl variable: one of ours, or one that a script gave to a widget that it made. */
export interface Holder {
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
export function foreignHolder(core: Lazy, option: string): Holder | undefined {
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
  protected holder: Holder | undefined = undefined;
  #listeners: Set<{ handler?: UserFunction }> | undefined = undefined;
  #watch: Disposable | undefined = undefined;
  #last: unknown = undefined;
  #due = false;
  #link: StoreLink | undefined = undefined;

  constructor(core: Lazy) {
    this.core = core;
  }

  /** Whether its owner is destroyed. */
  get gone(): boolean {
    return this.core.gone;
  }

  /** Whether it follows a store. */
  get isFollowing(): boolean {
    return this.#link !== undefined;
  }

  /** Whether its values are 0 and 1, for which a store may hold booleans. */
  get isFlag(): boolean {
    return false;
  }

  /** Whether the user can change it at all. */
  protected get takesInput(): boolean {
    return true;
  }

  /** Whether two values are the same to it. */
  same(one: unknown, other: unknown): boolean {
    return Object.is(one, other);
  }

  /** Whether it is a text that the user is in the middle of, given who made its last change. */
  isBeingTyped(_byUser: boolean): boolean {
    return false;
  }

  /** Calls `listener` when the focus leaves its widget. */
  whenLeft(listener: () => void): Disposable {
    const node = this.core as Node;
    return bind(node, "<FocusOut>", listener, () => ({ owner: node.window!, command: ["::bind", node.path] }));
  }

  /** Comes to follow a store, and returns what takes that store's later values. */
  follow(following: Following, assign: (value: unknown) => void): (value: unknown) => void {
    const link = this.#link = new StoreLink(this, following, assign);
    link.settle();
    following.onEnd = () => {
      link.end();
      if (this.#link === link) this.#link = undefined;
    };
    if (following.writesBack && this.core.app !== undefined) this.#startWatching();
    return (value) => link.receive(value);
  }

  /** The value, or `undefined` if only Tk can tell and it is not in Tk. */
  abstract read(): unknown;
  /** Sets the value. */
  abstract write(value: unknown): void;

  /** Adds to the options that its owner is about to be created with. */
  prepare(_options: Values): void {}

  /** Called just after its owner is created. */
  created(): void {
    if (this.#listeners === undefined && this.#link === undefined) return;
    this.#startWatching();
    this.#link?.settle();
    if (this.#listeners !== undefined) this.#last ??= this.read();
  }

  /** Makes Tk call `listener` when the value may have changed. */
  protected watch(listener: () => void): Disposable | undefined {
    return this.holder!.watch(listener);
  }

  /** Listeners wait until Tk has finished, since it writes a variable before it has brought its widget up to date. */
  #startWatching(): void {
    this.#watch ??= this.watch(() => {
      if (this.#due) return;
      this.#due = true;
      // Any other call into Tcl, such as `insert`, is the program's own doing, even if it is made inside a handler.
      const byUser = this.takesInput && HANDLES_EVENTS.test(innermostCall());
      this.#link?.expect(byUser);
      afterCall(() => {
        this.#due = false;
        guarded(() => this.changed(byUser));
      });
    });
  }

  /** Tells the store and the listeners, if the value differs from the one that they last heard of. */
  changed(byUser = false): void {
    const link = this.#link;
    if (link !== undefined) guarded(() => link.writeBack(byUser));
    if (this.#listeners === undefined || this.core.gone) return;
    const value = this.read();
    if (value === undefined || this.same(value, this.#last)) return;
    this.#last = value;
    for (const listener of [...this.#listeners]) {
      // A listener that changed the value again has already had the others told.
      if (Object.is(value, this.#last)) guarded(() => listener.handler?.call(this.core.face, value, { byUser }));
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
    this.holder?.free?.();
    this.#watch = this.holder = undefined;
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

  override isBeingTyped(byUser: boolean): boolean {
    const { app, path } = this.core as Node;
    return app !== undefined && (byUser || app.ask("string", "::focus") === path);
  }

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
  protected variable(option: string): Holder {
    const { core } = this;
    if ((this.holder ??= foreignHolder(core, option)) !== undefined) return this.holder;
    const variable = new Variable(core.app!.interp, this.readTk());
    core.change([optionWord(option), variable.name]);
    return this.holder = variable;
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
    follow: (core: Lazy, following: Following, assign: (value: unknown) => void) =>
      currentOf(core, Type).follow(following, assign),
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
