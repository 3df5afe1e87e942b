/** Stores, and what else keeps a window in step with a program's data. Types only. */

import type { TtkFrameOptions } from "./widgets.gen.ts";

/**
 * A value that changes, such as a Preact signal, a Svelte store or an RxJS `BehaviorSubject`. It is writable if it has
 * `set(value)`, or else a `value` that can be assigned.
 */
export interface Store<T> {
  /** Calls the listener at once, and on each change, until what it returns is used to stop that. */
  subscribe(listener: (value: T) => void): (() => void) | { unsubscribe(): void };
}

/** Options of which each may be a store, but for those named in `Fixed`, which never change. */
export type WithStores<Options, Fixed = never> = {
  [K in keyof Options]: K extends Fixed ? Options[K] : Options[K] | Store<Options[K]>;
};

/** What an `onChange` handler learns beside the new value. */
export interface Change {
  /** Whether a key or the mouse made the change, and not the program or a store. */
  readonly byUser: boolean;
}

/** The options of `each`: those of a themed frame, and `key`. */
export interface EachOptions<Item> extends WithStores<TtkFrameOptions, "class"> {
  /** What tells an item from the others, such as its id. By default it is the item itself. */
  key?: (item: Item) => unknown;
}
