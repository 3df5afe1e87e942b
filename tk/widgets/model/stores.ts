/** Options that follow stores. A store is anything with `subscribe`, so no library of them is needed or favoured. */

import { describe, messageOf } from "../../../ffi/internal.ts";
import { guarded, reportError } from "../../command/handler_errors.ts";
import type { Owned } from "../../command/owner.ts";
import type { Store } from "../types/state.ts";
import type { Option } from "./contracts.ts";
import type { Core, Values } from "./core.ts";
import { quietly, record } from "./transaction.ts";

/** Whether a value is a store. Some libraries make theirs functions. */
export function isStore(value: unknown): value is Store<unknown> {
  return (typeof value === "object" || typeof value === "function") && value !== null &&
    typeof (value as Store<unknown>).subscribe === "function";
}

/** Whether any of some options is a store. */
export function hasStore(options: Values): boolean {
  for (const name in options) if (isStore(options[name])) return true;
  return false;
}

/** An observable, as of RxJS, tells of its failure through an observer. Other stores must get only the listener. */
function isObservable(store: object): boolean {
  return ((Symbol as { observable?: symbol }).observable ?? "@@observable") in store && "pipe" in store;
}

/** One subscription. It holds the store's first value until its user has been set up, and then passes on the rest. */
export class Following implements Owned {
  readonly store: Store<unknown>;
  /** The last value that the store gave. */
  latest: unknown = undefined;
  /** Whether values also go back to the store. An assignment then goes there too, and does not end the following. */
  writesBack = false;
  /** Whether another store is about to take its place. */
  leaving = false;
  /** Called when it is freed. */
  onEnd: (() => void) | undefined = undefined;
  #receive: ((value: unknown) => void) | undefined = undefined;
  #stop: (() => void) | undefined = undefined;
  #count = 0;

  /** Subscribes. `what` is for messages, such as `"text" of the label`. */
  constructor(store: Store<unknown>, what: string) {
    this.store = store;
    const failure = (cause: unknown) =>
      new Error(`Cannot follow the store for ${what}: ${messageOf(cause)}`, { cause });
    const early: unknown[] = [];
    const error = (cause: unknown) => this.#stop === undefined ? early.push(cause) : reportError(failure(cause));
    const next = (value: unknown) => {
      this.latest = value;
      this.#count++;
      guarded(() => this.#receive?.(value));
    };
    let ending: ReturnType<Store<unknown>["subscribe"]>;
    try {
      ending = store.subscribe(isObservable(store) ? { next, error } as never : next);
    } catch (cause) {
      throw failure(cause);
    }
    if (early.length > 0) throw failure(early[0]);
    if (typeof ending !== "function" && typeof ending?.unsubscribe !== "function") {
      throw new TypeError(
        `Cannot follow the store for ${what}: its subscribe() returned ${describe(ending)}, and must return a ` +
          "function or an object with unsubscribe()",
      );
    }
    this.#stop = typeof ending === "function" ? ending : () => ending.unsubscribe();
    this.#count = 0;
  }

  /** Passes values on from now, starting with any that came since the first. What `receive` throws goes to `onError`. */
  start(receive: (value: unknown) => void): void {
    this.#receive = receive;
    if (this.#count > 0) guarded(() => receive(this.latest));
  }

  free(): void {
    const stop = this.#stop;
    if (stop === undefined) return;
    this.#stop = this.#receive = undefined;
    quietly(() => this.onEnd?.());
    guarded(stop);
  }
}

/** What the following of an option is kept under. Two names for one of our own options share it. */
export const followingKey = (option: Option): object => option.own ?? option;

function subscribe(core: Core, option: Option, store: Store<unknown>): Following {
  const what = `"${option.name}" of the ${core.schema.noun}`;
  if (option.mode === "fixed" || option.mode === "readonly") {
    throw new TypeError(`Cannot follow the store for ${what}: it never changes, so it needs a plain value`);
  }
  const following = new Following(store, what);
  record({ rollback: () => following.free() });
  return following;
}

/**
 * Gives `use` the options with each store's value in place of the store. If that succeeds, the options follow those
 * stores, and the others that were set follow none any longer. Call this within `atomically`.
 */
export function withStores(core: Core, options: Values, use: (plain: Values) => void): void {
  if (!core.takesStores || (core.followings === undefined && !hasStore(options))) return use(options);
  const plain = { ...options };
  const changes: [Option, Following | undefined][] = [];
  for (const [name, value] of Object.entries(plain)) {
    if (value === undefined) continue;
    const option = core.option(name);
    const old = core.followings?.get(followingKey(option)) as Following | undefined;
    if (isStore(value)) {
      const following = subscribe(core, option, value);
      plain[name] = following.latest;
      changes.push([option, following]);
      if (old === undefined) continue;
      old.leaving = true;
      record({ rollback: () => old.leaving = false });
    } else if (old?.writesBack === false) changes.push([option, undefined]);
  }
  use(plain);
  for (const [option, following] of changes) {
    core.storeOwner().set(followingKey(option), following);
    if (following === undefined || !core.canFollow) continue;
    const assign = (value: unknown) => core.canFollow && core.assignOne(option, value);
    following.start(option.own?.follow?.(core, following, assign) ?? assign);
  }
}
