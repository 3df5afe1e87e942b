/** What a canvas has beyond its plain subcommands: finding, changing and deleting items. */

import type { Canvas } from "../types/widgets.gen.ts";
import { describe } from "../../../ffi/internal.ts";
import { createItem, createItems } from "./creation.ts";
import { ANSWERS } from "../schema/result_codecs.ts";
import { bindItem, forget, IDS, Item, itemOf } from "./item.ts";
import { checkValues, type Core, coreIn, type Face, snapshot, type Values } from "../model/core.ts";
import { bind } from "../model/bind.ts";
import type { Behaviour, MethodsOf, UserFunction } from "../model/contracts.ts";
import { hasStore } from "../model/stores.ts";
import { atomically, quietly, record } from "../model/transaction.ts";
import type { ParameterKind } from "../schema/rows.ts";
import { itemsWord, subcommand } from "../schema/subcommands.ts";
import { type Node, onPath } from "../model/node.ts";

function deleteItems(canvas: Node, ...targets: unknown[]): void {
  canvas.live("delete");
  for (const target of targets) {
    const item = coreIn(target);
    if (item instanceof Item && item.node === canvas) {
      item.delete();
      continue;
    }
    const word = itemsWord(target, canvas);
    canvas.whenLive("delete", () => {
      const ids = typeof word === "number" ? [word] : canvas.ask(IDS, "find", "withtag", word);
      canvas.run("delete", word);
      forget(canvas, ids);
    });
  }
}

/** The item that an event of a tag's binding is about: the one with the focus for a key, else the one under the pointer. */
function itemAtEvent(canvas: Node, isKey: boolean): Face | undefined {
  const [id] = isKey ? canvas.ask(IDS, "focus") : canvas.ask(IDS, "find", "withtag", "current");
  return id === undefined ? undefined : itemOf(canvas, id);
}

function firstItem(canvas: Node, target: unknown, use: string): Core {
  const given = coreIn(target);
  if (given instanceof Item && given.node === canvas) return given;
  const [id] = canvas.need(use).ask(IDS, canvas.path, "find", "withtag", itemsWord(target, canvas));
  if (id === undefined) throw new RangeError(`Cannot use "${use}": no item of the canvas matches ${describe(target)}`);
  return coreIn(itemOf(canvas, id))!;
}

function itemBind(canvas: Node, target: unknown, sequence: string, handler: UserFunction): Disposable {
  if (typeof target !== "string") return bindItem(firstItem(canvas, target, "itemBind") as Item, sequence, handler);
  const place = () => ({ owner: canvas.window!, command: [canvas.path, "bind", itemsWord(target, canvas)] as const });
  return bind(canvas, sequence, handler, place, (event) => itemAtEvent(canvas, event.type.startsWith("Key")));
}

function configureUndoably(item: Core, options: Values): void {
  const before = item.saved(Object.keys(options).filter((name) => options[name] !== undefined));
  item.configure(options);
  record({ rollback: () => quietly(() => item.change(before)) });
}

/** Tk stops at a refusal and leaves the earlier items changed, so one item of each type is tried first. */
function configureMany(canvas: Node, word: unknown, options: Values): void {
  const items = canvas.ask(IDS, "find", "withtag", word).map((id) => coreIn(itemOf(canvas, id))!);
  if (hasStore(options) || items.some((item) => item.followings !== undefined)) {
    return items.forEach((item) => configureUndoably(item, options));
  }
  const samples = [...new Map(items.map((item) => [item.schema, item])).values()];
  for (const sample of samples) configureUndoably(sample, options);
  // The samples may no longer match, if their tags were changed, but they are done.
  if (items.length > samples.length) canvas.run("itemconfigure", word, ...items[0].pushWords([], options));
}

function itemconfigure(canvas: Node, target: unknown, options: unknown): void {
  const single = coreIn(target);
  if (single instanceof Item && single.node === canvas) return single.configure(options);
  checkValues(options, "items");
  const [word, kept] = [itemsWord(target, canvas), snapshot(options)];
  if (Object.values(kept).every((value) => value === undefined)) return void canvas.live("itemconfigure");
  canvas.whenLive("itemconfigure", () => atomically(() => configureMany(canvas, word, kept)));
}

function bbox(canvas: Node, ...targets: unknown[]): unknown {
  const { as, decode } = ANSWERS.box;
  canvas.need("bbox");
  return decode(canvas.ask(as, "bbox", ...targets.map((items) => itemsWord(items, canvas))));
}

/** Restacks items, or with no arguments the canvas among its siblings. */
function restack(name: string): (canvas: Node, ...args: unknown[]) => unknown {
  const [items, widget] = [
    subcommand(name, { words: [name], parameters: ["items", "items"] }),
    onPath(name, `::${name}`),
  ];
  return (canvas, ...args) => args[0] === undefined ? widget(canvas) : items(canvas, ...args);
}

/**
 * A method that deletes some of the items' points. Once Tk has deleted all of a polygon's in this way, it has a negative
 * count of them, and crashes or never returns at the next edit.
 */
function deletingPoints(name: string, parameters: ParameterKind[]): (canvas: Node, ...args: unknown[]) => void {
  const method = subcommand(name, { words: [name], parameters });
  function check(canvas: Node, [items, first, last = first]: unknown[]): void {
    for (const id of canvas.ask(IDS, "find", "withtag", itemsWord(items, canvas))) {
      if (canvas.ask("string", "type", id) !== "polygon") continue;
      const [from, to, length] = [first, name === "imove" ? first : last, "end"]
        .map((index) => canvas.ask("number", "index", id, index));
      // A polygon's indexes go round.
      if (length > 2 && (to + 2 - from) % length !== 0) continue;
      throw new RangeError(`Cannot use "${name}" of the canvas: it would leave a polygon no point, so use coords()`);
    }
  }
  return (canvas, ...given) => {
    const args = snapshot(given);
    canvas.whenLive(name, () => {
      check(canvas, args);
      method(canvas, ...args);
    });
  };
}

/** What a canvas has. */
export function canvasBehaviour(): Behaviour<Node> {
  const tagByItems = subcommand("addtag", { words: ["addtag"], parameters: ["plain", "plain", "items"] });
  const tagByPlace = subcommand("addtag", { words: ["addtag"] });
  const untag = subcommand("dtag", { words: ["dtag"], parameters: ["items"] });
  return {
    answers: {
      item: { as: IDS, decode: ([id]: number[], core) => id === undefined ? null : itemOf(core.host()!, id) },
      items: { as: IDS, decode: (ids: number[], core) => ids.map((id) => itemOf(core.host()!, id)) },
    },
    methods: {
      addtag(canvas, tag: string, search: string, ...rest: unknown[]) {
        (/^(withtag|above|below)$/.test(search) ? tagByItems : tagByPlace)(canvas, tag, search, ...rest);
      },
      bbox,
      create: createItem,
      createAll: createItems,
      dchars: deletingPoints("dchars", ["items"]),
      imove: deletingPoints("imove", ["items", "plain", "coordinate", "coordinate"]),
      rchars: deletingPoints("rchars", ["items", "plain", "plain", "coordinates"]),
      delete: deleteItems,
      dtag: (canvas, items: unknown, tag: unknown = items) => untag(canvas, items, tag),
      itemBind,
      itemconfigure,
      itemcget(canvas, target: unknown, name: string) {
        const item = firstItem(canvas, target, "itemcget");
        return item.get(item.option(name));
      },
      raise: restack("raise"),
      lower: restack("lower"),
    } satisfies MethodsOf<Node, Canvas>,
  };
}
