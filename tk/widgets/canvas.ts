/** Canvas items. Each has one object for its whole life, whichever way it is found. */

import { TclError } from "../../ffi/errors.ts";
import { describe, Keyword } from "../../ffi/values.ts";
import type { Application } from "../app.ts";
import { withOptions } from "../command/options.ts";
import { type Core, coreIn, type Face, snapshot, type Subject, type Values } from "./core.ts";
import { bind, watchCommands } from "./events.ts";
import type { UserFunction } from "./handlers.ts";
import { atomically, quietly, record } from "./journal.ts";
import { flatten, subcommand, toWord } from "./methods.ts";
import type { Node } from "./node.ts";
import { Part, PartType } from "./part.ts";
import type { Behaviour } from "./schema.ts";
import { onPath } from "./widget.ts";

const CREATE = new Keyword("create");
const MOVE = new Keyword("move");
const IDS = { list: "number" } as const;
const TYPES = ["arc", "bitmap", "image", "line", "oval", "polygon", "rectangle", "text", "window"];

/** Below this many objects, it does not pay to look for items that scripts have deleted. */
const FEWEST_TO_SWEEP = 4096;

/** A canvas item. Its key is its id, once it has one. */
class Item extends Part {
  deleted = false;

  override live(use: string): Application | undefined {
    if (this.deleted) throw this.ended(use, `the ${this.schema.noun} has been deleted`);
    const app = this.node.live(use);
    return this.key === undefined ? undefined : app;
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

  /** Work that was kept for an item is dropped if the item is deleted meanwhile. */
  override defer(work: () => void): void {
    super.defer(() => this.deleted || work());
  }
}

/** The objects of a canvas's items, by id. */
class Items extends Map<number, Item> {
  sweepAt = FEWEST_TO_SWEEP;
}

const itemsOf = (canvas: Node): Items => (canvas.state ??= new Items()) as Items;

/** Marks items as deleted, and frees their bindings, as Tk does. */
function forget(canvas: Node, ids: Iterable<number>): void {
  const items = itemsOf(canvas);
  const window = canvas.window!;
  for (const id of ids) {
    const item = items.get(id);
    if (item === undefined) continue;
    item.deleted = true;
    items.delete(id);
    window.set(item, undefined);
  }
}

function register(canvas: Node, item: Item, id: number): void {
  const items = itemsOf(canvas);
  items.set(item.key = id, item);
  if (items.size < items.sweepAt) return;
  const existing = canvas.ask(IDS, "find", "all");
  if (existing.length < items.size) {
    const kept = new Set(existing);
    forget(canvas, [...items.keys()].filter((id) => !kept.has(id)));
  }
  items.sweepAt = Math.max(FEWEST_TO_SWEEP, 8 * items.size);
}

const types = new Map<string, [PartType, Keyword]>();

function typeNamed(name: string): [PartType, Keyword] {
  let type = types.get(name);
  if (type !== undefined) return type;
  if (!TYPES.includes(name)) {
    throw new TclError(`unknown item type ${describe(name)}: must be ${TYPES.join(", ")}`, {
      errorCode: ["TK", "LOOKUP", "CANVAS_ITEM_TYPE", String(name)],
    });
  }
  type = [new PartType(`item.${name}`, "itemcget", "itemconfigure", itemBehaviour(name)), new Keyword(name)];
  types.set(name, type);
  return type;
}

/** The object of the item with an id. */
export function itemOf(canvas: Node, id: number): Face {
  let item = itemsOf(canvas).get(id);
  if (item === undefined) {
    register(canvas, item = new Item(typeNamed(canvas.ask("string", "type", id))[0], canvas, id), id);
  }
  return item.face;
}

function draw(app: Application, item: Item, word: Keyword, coordinates: unknown, values: Values | undefined): void {
  const words = [CREATE, word, flatten(coordinates)];
  for (const name in values) {
    const option = item.option(name);
    words.push(option.word, item.encode(option, values[name]));
  }
  register(item.node, item, app.interp.invoke(item.node.path, words, "number") as number);
}

function create(canvas: Node, name: string, coordinates: unknown, options?: unknown): Face {
  const [type, word] = typeNamed(name);
  if (!Array.isArray(coordinates)) {
    throw new TypeError(`Cannot create the ${name}: its coordinates must be an array, not ${describe(coordinates)}`);
  }
  const item = new Item(type, canvas, undefined);
  const app = canvas.live("create");
  if (app !== undefined && name !== "window") {
    draw(app, item, word, coordinates, options === undefined ? undefined : item.accept(options, true));
    return item.face;
  }
  return atomically(() => {
    const points = snapshot(coordinates);
    const values = snapshot(item.accept(options ?? {}, true));
    item.kept = { ...values };
    canvas.whenLive("create", (app) => {
      if (item.deleted) return;
      draw(app, item, word, points, values);
      record({
        commit: () => item.kept = undefined,
        rollback() {
          itemsOf(canvas).delete(item.key as number);
          item.key = undefined;
        },
      });
    });
    return item.face;
  });
}

function deleteItems(canvas: Node, ...targets: unknown[]): void {
  canvas.whenLive("delete", () => {
    for (const target of targets) {
      const item = coreIn(target);
      if (item instanceof Item && item.deleted) continue;
      const word = toWord(target, canvas);
      const ids = typeof word === "number" ? [word] : canvas.ask(IDS, "find", "withtag", word);
      canvas.run("delete", word);
      forget(canvas, ids);
    }
  });
}

/** The item that an event of a tag's binding is about: the one with the focus for a key, else the one under the pointer. */
function itemAtEvent(canvas: Node, isKey: boolean): Face | undefined {
  const [id] = isKey ? canvas.ask(IDS, "focus") : canvas.ask(IDS, "find", "withtag", "current");
  return id === undefined ? undefined : itemOf(canvas, id);
}

function bindItem(item: Item, sequence: string, handler: UserFunction): Disposable {
  const canvas = item.node;
  return bind(item, sequence, handler, () => {
    watchCommands(canvas, "deletions", "enter", "^de", ([, ...targets]) => {
      for (const target of targets) quietly(() => forget(canvas, canvas.ask(IDS, "find", "withtag", target)));
    });
    return { owner: canvas.window!.child(item), command: [canvas.path, "bind", item.key] };
  });
}

function itemBind(canvas: Node, target: unknown, sequence: string, handler: UserFunction): Disposable {
  if (typeof target === "string" && !/^\d+$/.test(target)) {
    const place = () => ({ owner: canvas.window!, command: [canvas.path, "bind", target] as const });
    return bind(canvas, sequence, handler, place, (event) => itemAtEvent(canvas, event.type.startsWith("Key")));
  }
  const item = coreIn(target) ?? firstItem(canvas, target, "itemBind");
  if (!(item instanceof Item) || item.node !== canvas) {
    throw new TypeError(`Cannot bind ${describe(target)}: it is not an item of this canvas`);
  }
  return bindItem(item, sequence, handler);
}

function firstItem(canvas: Node, target: unknown, use: string): Core {
  const [id] = canvas.need(use).ask(IDS, canvas.path, "find", "withtag", toWord(target, canvas));
  if (id === undefined) throw new RangeError(`Cannot use "${use}": no item of the canvas matches ${describe(target)}`);
  return coreIn(itemOf(canvas, id))!;
}

/** Sets options of many items, whose types may differ, so each type checks and converts them in its own way. */
function itemconfigure(canvas: Node, target: unknown, options: unknown): void {
  const single = coreIn(target);
  if (single instanceof Item && single.node === canvas) return single.configure(options);
  const kept = snapshot(options);
  canvas.whenLive("itemconfigure", () => {
    const word = toWord(target, canvas);
    const items = canvas.ask(IDS, "find", "withtag", word).map((id) => coreIn(itemOf(canvas, id))!);
    const samples = new Map(items.map((item) => [item.schema, item]));
    atomically(() => {
      const accepted = [...samples.values()].map((item) => item.accept(kept, false));
      // Tried on one item of each type first, since Tk stops at a refusal and leaves the earlier items changed.
      [...samples.values()].forEach((item, at) => item.apply(accepted[at]));
      if (items.length > samples.size) {
        withOptions(canvas.window!, [], items[0].encodeAll(accepted[0]), (words) => {
          canvas.run("itemconfigure", word, ...words);
        });
      }
    });
  });
}

/** A method of an item that is the canvas's subcommand of the same name, with the item as its first argument. */
function ofCanvas(row: string): (item: Item, ...args: never[]) => unknown {
  const method = subcommand(row);
  const use = row.split(",")[0];
  return (item, ...args) => {
    const isQuestion = use === "bbox" || (use === "coords" && args.length === 0);
    if (item.live(use) !== undefined || isQuestion) return method(item.node, item.face, ...args);
    const kept = snapshot(args);
    item.defer(() => method(item.node, item.face, ...kept));
  };
}

function itemBehaviour(type: string): Behaviour<Item> {
  const rows = ["coords,% coords,.c,numbers,1", "bbox,% bbox,,box", "moveto,% moveto", "scale,% scale"];
  return {
    getters: {
      type: () => type,
      id: (item) => item.word(),
      canvas: (item) => item.node.face,
      deleted: ({ deleted, node, key }) =>
        deleted || node.gone || (key !== undefined && node.ask("string", "type", key) === ""),
    },
    methods: {
      ...Object.fromEntries(
        [...rows, "raise,% raise", "lower,% lower"].map((row) => [row.split(",")[0], ofCanvas(row)]),
      ),
      bind: bindItem,
      move(item, dx: unknown, dy: unknown) {
        const app = item.live("move");
        if (app !== undefined) app.interp.invoke(item.node.path, [MOVE, item.key, dx, dy], "none");
        else item.defer(() => item.node.run("move", item.key, dx, dy));
      },
      delete(item) {
        if (item.deleted || item.node.gone) return;
        if (item.key === undefined) item.deleted = true;
        else deleteItems(item.node, item.face);
      },
      [Symbol.for("Deno.customInspect")]: (item: Item) => `[${type} item ${item.key ?? "(not in a window)"}]`,
    },
  };
}

/** Restacks items, or with no arguments the canvas among its siblings. */
function restack(name: string): (canvas: Node, ...args: never[]) => unknown {
  const [items, widget] = [subcommand(`${name},% ${name}`), onPath(name, `::${name}`)];
  return (canvas, ...args) => args[0] === undefined ? widget(canvas) : items(canvas, ...args);
}

/** What a canvas has. */
export function canvasBehaviour(): Behaviour<Node> {
  return {
    methods: {
      create,
      delete: deleteItems,
      itemBind,
      itemconfigure,
      itemcget(canvas, target: unknown, name: string) {
        const item = coreIn(target) ?? firstItem(canvas, target, "itemcget");
        return item.get(item.option(name));
      },
      raise: restack("raise"),
      lower: restack("lower"),
    },
  };
}
