/** What a listbox has beyond its plain subcommands. */

import type { Listbox } from "../types/widgets.gen.ts";
import { Slot } from "../model/slot.ts";
import { describe } from "../../../ffi/internal.ts";
import { STRINGS } from "../model/core.ts";
import { withOption } from "./entry_scale.ts";
import type { Node } from "../model/node.ts";
import { PartType } from "../parts/part.ts";
import type { Behaviour, MethodsOf } from "../model/contracts.ts";

/** A call has a limit on its number of words, and JavaScript one on a spread. */
const CHUNK = 10_000;

/** The items of a listbox that is not in Tk yet. */
const KEPT_ITEMS = new Slot<string[]>();

function fill(node: Node, items: string[]): void {
  withOption(node, "state", "normal", () => {
    node.run("delete", 0, "end");
    for (let at = 0; at < items.length; at += CHUNK) node.run("insert", "end", ...items.slice(at, at + CHUNK));
  });
}

function getItems(node: Node): string[] {
  if (node.app !== undefined) return node.ask(STRINGS, "get", 0, "end");
  if (node.valueUnknown) throw node.notYet("items");
  return [...KEPT_ITEMS.get(node) ?? []];
}

function setItems(node: Node, given: unknown): void {
  if (given !== null && (!Array.isArray(given) || given.some((item) => typeof item === "object"))) {
    throw new TypeError(`Cannot set "items" of the listbox: ${describe(given)} is not an array of strings`);
  }
  const items = (given ?? []).map(String);
  node.whenLive("items", () => fill(node, items));
  KEPT_ITEMS.set(node, node.app === undefined ? items : undefined);
  node.valueUnknown = false;
}

/** What a listbox has. */
export function listboxBehaviour(): Behaviour<Node> {
  const item = new PartType("listbox.item", "itemcget", "itemconfigure");
  return {
    own: { items: { get: getItems, set: setItems } },
    methods: {
      get: (node, first: unknown, last?: unknown) =>
        last === undefined ? node.ask("string", "get", first) : node.ask(STRINGS, "get", first, last),
      item: (node, index: unknown) => item.open(node, index),
      itemcget: (node, index: unknown, name: string) => item.cget(node, index, name),
      itemconfigure: (node, index: unknown, options: unknown) => item.configure(node, index, options),
    } satisfies MethodsOf<Node, Listbox>,
  };
}
