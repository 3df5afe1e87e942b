/** A frame whose children follow an array in a store. */

import { checkFunction, describe } from "../../ffi/internal.ts";
import { ttk } from "./constructors.gen.ts";
import { addChildren } from "./layout/container.ts";
import { reorderChildren, shrinkIfEmpty } from "./layout/rearranging.ts";
import { checkValues, coreIn } from "./model/core.ts";
import { childOf, type Node } from "./model/node.ts";
import { Following, isStore } from "./model/stores.ts";
import { atomically, record } from "./model/transaction.ts";
import { guarded } from "../command/handler_errors.ts";
import type { Widget } from "./types/objects.ts";
import type { EachOptions, Store } from "./types/state.ts";
import type { TtkFrame } from "./types/widgets.gen.ts";

const ACTION = "show the list";

/** An item, and the widget that was rendered for it. */
interface Rendered<Item> {
  readonly item: Item;
  readonly node: Node;
}

/** The children of one such frame. */
class RenderedList<Item> {
  #shown = new Map<unknown, Rendered<Item>>();
  /** The arrays that have yet to be shown. Rendering an item may well change the store again. */
  readonly #waiting: unknown[] = [];

  constructor(readonly frame: Node, readonly render: (item: Item) => Widget, readonly key: (item: Item) => unknown) {}

  /** Takes a later array from the store. */
  receive(items: unknown): void {
    if (this.#waiting.push(items) > 1) return;
    for (; this.#waiting.length > 0; this.#waiting.shift()) {
      if (!this.frame.gone) guarded(() => this.show(this.#waiting[0]));
    }
  }

  #byKey(items: unknown): Map<unknown, Item> {
    if (!Array.isArray(items)) {
      throw new TypeError(`Cannot ${ACTION}: the store holds ${describe(items)}, not an array`);
    }
    const keyed = new Map<unknown, Item>();
    for (const [at, item] of items.entries()) {
      const key = this.key(item);
      if (keyed.has(key)) {
        const first = [...keyed.keys()].findIndex((other) => other === key || Object.is(other, key));
        throw new Error(
          `Cannot ${ACTION}: items ${first} and ${at} have the duplicate key ${describe(key)}, and each needs its own`,
        );
      }
      keyed.set(key, item);
    }
    return keyed;
  }

  /** Makes the children those of an array. If that fails, they stay as they were. */
  show(items: unknown): void {
    const { frame } = this;
    const next = new Map<unknown, Rendered<Item>>();
    const nodes = new Set<Node>();
    const made: Node[] = [];
    try {
      for (const [key, item] of this.#byKey(items)) {
        const old = this.#shown.get(key);
        const isKept = old !== undefined && Object.is(old.item, item) && !old.node.gone;
        const node = isKept ? old.node : childOf(this.render(item), `show item ${next.size} of the list`);
        if (nodes.has(node)) throw new Error(`Cannot ${ACTION}: two items were given the same ${node.schema.noun}`);
        if (node.parent === undefined && node.window === undefined) made.push(node);
        nodes.add(node);
        next.set(key, isKept ? old : { item, node });
      }
      addChildren(frame, [...nodes].filter((node) => node.parent !== frame).map(({ face }) => face));
    } catch (error) {
      for (const node of made) node.destroy();
      throw error;
    }
    const stale = [...this.#shown.values()].filter(({ node }) => !nodes.has(node));
    this.#shown = next;
    for (const { node } of stale) node.destroy();
    if (frame.gone) return;
    reorderChildren(frame, [...nodes].filter((node) => !node.gone));
    if (stale.length > 0) shrinkIfEmpty(frame);
  }
}

/**
 * A themed frame with one widget for each item of an array in a store. An item that is still the same value under the
 * same key keeps its widget, with its focus and text. One that is replaced is rendered again.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 * import { signal } from "npm:@preact/signals-core";
 *
 * const todos = signal([{ id: 1, text: "Write" }]);
 * tk.main([tk.each(todos, (todo) => tk.ttk.checkbutton(todo.text), { key: (todo) => todo.id })]).show();
 * todos.value = [...todos.value, { id: 2, text: "Read" }];
 * ```
 */
export function each<Item>(
  store: Store<readonly Item[]>,
  render: (item: Item) => Widget,
  options: EachOptions<Item> = {},
): TtkFrame {
  if (!isStore(store)) {
    throw new TypeError(`Cannot ${ACTION}: ${describe(store)} is not a store, as it has no subscribe()`);
  }
  checkFunction(render, ACTION);
  checkValues(options, "list");
  const { key = (item: Item) => item, ...frameOptions } = options as EachOptions<Item>;
  checkFunction(key, "tell the items of the list apart");
  return atomically(() => {
    const frame = ttk.frame(frameOptions);
    const node = coreIn(frame) as Node;
    record({ rollback: () => node.destroy() });
    const following = node.storeOwner().add(new Following(store, "the list"));
    const list = new RenderedList(node, render, key);
    list.show(following.latest ?? []);
    following.start((items) => list.receive(items));
    return frame;
  });
}
