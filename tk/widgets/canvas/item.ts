/** Canvas items. Each has one object for its whole life, whichever way it is found. */

import type { LineItem } from "../types/widgets.gen.ts";
import { freeItemHandlers, itemOwner } from "../../command/part_handlers.ts";
import type { Owner } from "../../command/owner.ts";
import type { MethodRow } from "../schema/rows.ts";
import { Slot } from "../model/slot.ts";
import { describe, TclError, type TclType } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { type Face, snapshot, type Subject } from "../model/core.ts";
import { bind } from "../model/bind.ts";
import type { Behaviour, MethodsOf, Option, UserFunction } from "../model/contracts.ts";
import { checked, subcommand } from "../schema/subcommands.ts";
import type { Node } from "../model/node.ts";
import { Part, PartType } from "../parts/part.ts";

/** The ids of items, as a type to ask Tcl for. */
export const IDS = { list: "number" } as const;

const TYPES = ["arc", "bitmap", "image", "line", "oval", "polygon", "rectangle", "text", "window"];

/** Below this many objects, it does not pay to look for items that scripts have deleted. */
const FEWEST_TO_SWEEP = 4096;

/** A canvas item. Its key is its id, once it has one. */
export class Item extends Part {
  deleted = false;

  override live(use: string): Application | undefined {
    if (this.deleted) throw this.ended(use, `the ${this.schema.noun} has been deleted`);
    const app = this.node.live(use);
    return this.key === undefined ? undefined : app;
  }

  override get takesStores(): boolean {
    return true;
  }

  override get canFollow(): boolean {
    return !this.deleted && !this.node.gone;
  }

  /** Its subscriptions end with the canvas, or when it is deleted, even by a script. */
  override storeOwner(): Owner {
    if (this.followings !== undefined || !this.canFollow) return super.storeOwner();
    const { node } = this;
    this.whenLive("configure", (app) => itemOwner(app, node.window!, this.key as number, (ids) => forget(node, ids)));
    return this.followings = node.storeOwner().child();
  }

  override word(user?: Subject): unknown {
    if (user !== undefined && user.host() !== this.node) {
      throw new Error(`Cannot use the ${this.schema.noun} here: it is on another canvas`);
    }
    // Tk ignores an id that it does not have, as a kept call should an item that was deleted before it was drawn.
    if (this.deleted && this.key === undefined && user !== undefined) return 0;
    this.need("id");
    return this.key;
  }

  /** Tk prints a lone tag without the quoting of a list, so "a b" would read as two. */
  override query(option: Option, as: TclType): unknown {
    const raw = option.name === "tags" ? this.node.ask(as, "gettags", this.key) : super.query(option, as);
    return this.confirm(option.name, raw);
  }

  /** Passes Tk's answer on. One that is empty may mean that a script has deleted the item, and then this throws. */
  confirm(use: string, answer: unknown): unknown {
    if (answer !== null && (answer as ArrayLike<unknown> | undefined)?.length !== 0) return answer;
    if (this.node.ask("string", "type", this.key) === "") forget(this.node, [this.key as number]);
    this.live(use);
    return answer;
  }

  /** Deletes it, if that has not happened. */
  delete(): void {
    const { node, key } = this;
    if (this.deleted || node.gone) return;
    this.deleted = true;
    this.followings?.free();
    if (key === undefined) return;
    node.app!.interp.invoke(node.path, ["delete", key], "none");
    forget(node, [key as number]);
  }

  /** Work that was kept for an item is dropped if the item is deleted meanwhile. */
  override defer(work: () => void): void {
    super.defer(() => this.deleted || work());
  }
}

/** The objects of a canvas's items, by id. */
class KnownItems extends Map<number, Item> {
  sweepAt = FEWEST_TO_SWEEP;
}

const ITEMS = new Slot<KnownItems>();

const itemsOf = (canvas: Node): KnownItems => ITEMS.get(canvas) ?? ITEMS.set(canvas, new KnownItems());

/** Marks items as deleted, and frees their bindings, as Tk does. */
export function forget(canvas: Node, ids: number[]): void {
  const items = itemsOf(canvas);
  freeItemHandlers(canvas.window!, ids);
  for (const id of ids) {
    const item = items.get(id);
    if (item === undefined) continue;
    item.deleted = true;
    item.followings?.free();
    items.delete(id);
  }
}

/** Gives an item the id that Tk has given it. */
export function register(canvas: Node, item: Item, id: number): void {
  const items = itemsOf(canvas);
  items.set(item.key = id, item);
  if (items.size >= items.sweepAt) sweep(canvas, items);
}

/** Gives many items their ids. */
export function registerAll(canvas: Node, made: Item[], ids: number[]): void {
  const items = itemsOf(canvas);
  if (items.size >= items.sweepAt) sweep(canvas, items);
  for (let at = 0; at < made.length; at++) items.set(made[at].key = ids[at], made[at]);
}

/** Forgets the items that scripts have deleted. */
function sweep(canvas: Node, items: KnownItems): void {
  const existing = canvas.ask(IDS, "find", "all");
  if (existing.length < items.size) {
    const kept = new Set(existing);
    forget(canvas, [...items.keys()].filter((id) => !kept.has(id)));
  }
  items.sweepAt = Math.max(FEWEST_TO_SWEEP, 8 * items.size);
}

/** Takes an item's id back, when the creation of its canvas is undone. */
export function unregister(item: Item): void {
  itemsOf(item.node).delete(item.key as number);
  item.key = undefined;
}

const types = new Map<string, PartType>();

/** A type of item. */
export function typeNamed(name: string): PartType {
  let type = types.get(name);
  if (type !== undefined) return type;
  if (!TYPES.includes(name)) {
    throw new TclError(`Cannot create the item: unknown item type ${describe(name)}: must be ${TYPES.join(", ")}`, {
      errorCode: ["TK", "LOOKUP", "CANVAS_ITEM_TYPE", String(name)],
    });
  }
  type = new PartType(`item.${name}`, "itemcget", "itemconfigure", itemBehaviour(name));
  types.set(name, type);
  return type;
}

/** The object of the item with an id. */
export function itemOf(canvas: Node, id: number): Face {
  let item = itemsOf(canvas).get(id);
  if (item === undefined) {
    register(canvas, item = new Item(typeNamed(canvas.ask("string", "type", id)), canvas, id), id);
  }
  return item.face;
}

/** Adds a handler to an item. From then on, its canvas watches for items that scripts delete. */
export function bindItem(item: Item, sequence: string, handler: UserFunction): Disposable {
  const canvas = item.node;
  return bind(item, sequence, handler, () => ({
    owner: itemOwner(canvas.app!, canvas.window!, item.key as number, (ids) => forget(canvas, ids)),
    command: [canvas.path, "bind", item.key],
  }));
}

/** A method of an item that is the canvas's subcommand of the same name, with the item as its first argument. */
function ofCanvas(use: string, row?: Omit<MethodRow, "words">): (item: Item, ...args: unknown[]) => unknown {
  const method = subcommand(use, { words: [use], ...row });
  return (item, ...args) => {
    const isQuestion = use === "bbox" || (use === "coords" && args.length === 0);
    if (item.live(use) !== undefined || isQuestion) return item.confirm(use, method(item.node, item.face, ...args));
    const kept = snapshot(args);
    item.defer(() => method(item.node, item.face, ...kept));
  };
}

function itemBehaviour(type: string): Behaviour<Item> {
  return {
    getters: {
      type: () => type,
      id: (item) => item.word(),
      canvas: (item) => item.node.face,
      deleted: ({ deleted, node, key }) =>
        deleted || node.gone || (key !== undefined && node.ask("string", "type", key) === ""),
    },
    methods: {
      coords: ofCanvas("coords", { parameters: ["plain", "coordinates"], result: "numbers", readsUpTo: 1 }),
      bbox: ofCanvas("bbox", { result: "box" }),
      moveto: ofCanvas("moveto", { parameters: ["plain", "coordinate", "coordinate"] }),
      scale: ofCanvas("scale", { parameters: ["plain", "coordinate", "coordinate", "number", "number"] }),
      raise: ofCanvas("raise", { parameters: ["plain", "items"] }),
      lower: ofCanvas("lower", { parameters: ["plain", "items"] }),
      bind: bindItem,
      move(item, dx: unknown, dy: unknown) {
        const app = item.live("move");
        checked("coordinate", dx, "move", item);
        checked("coordinate", dy, "move", item);
        if (app !== undefined) app.interp.invoke(item.node.path, ["move", item.key, dx, dy], "none");
        else item.defer(() => item.node.run("move", item.key, dx, dy));
      },
      delete: (item) => item.delete(),
      [Symbol.for("Deno.customInspect")]: (item: Item) => `[${type} item ${item.key ?? "(not in a window)"}]`,
    } satisfies MethodsOf<Item, LineItem>,
  };
}
