/** Creating canvas items, one at a time or many at once. */

import { describe } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { checkValues, coreIn, type Face, snapshot, type Values } from "../model/core.ts";
import type { Node } from "../model/node.ts";
import { hasStore, withStores } from "../model/stores.ts";
import { atomically, quietly, record } from "../model/transaction.ts";
import { explained } from "../model/versions.ts";
import { batchOf, OWN_WORD, runBatch } from "../parts/batch.ts";
import { flatten } from "../schema/subcommands.ts";
import { Item, register, registerAll, typeNamed, unregister } from "./item.ts";

function draw(app: Application, item: Item, word: string, coordinates: unknown, options: Values | undefined): void {
  const words = ["create", word, flatten(coordinates)];
  if (options !== undefined) item.pushWords(words, options);
  try {
    register(item.node, item, app.interp.invoke(item.node.path, words, "number") as number);
  } catch (error) {
    throw explained(error, item.schema);
  }
}

/** Draws an item that must wait for its canvas, or whose widget must be taken back if Tk refuses it. */
function drawWhenLive(item: Item, word: string, coordinates: unknown, options: unknown): void {
  const points = snapshot(flatten(coordinates));
  const values = snapshot(item.accept(options, true));
  item.kept = { ...values };
  item.node.whenLive("create", (app) => {
    if (item.deleted) return;
    draw(app, item, word, points, values);
    record({ commit: () => item.kept = undefined, rollback: () => unregister(item) });
  });
}

function checkShape(name: string, coordinates: unknown): unknown[] {
  if (Array.isArray(coordinates)) return coordinates;
  throw new TypeError(`Cannot create the ${name}: its coordinates must be an array, not ${describe(coordinates)}`);
}

/** The method `create`. */
export function createItem(canvas: Node, name: string, coordinates: unknown, options?: unknown): Face {
  const type = typeNamed(name);
  checkShape(name, coordinates);
  if (options !== undefined) checkValues(options, type.schema.noun);
  const item = new Item(type, canvas, undefined);
  const app = canvas.live("create");
  const isPlain = options === undefined || !hasStore(options);
  if (app !== undefined && name !== "window" && isPlain) draw(app, item, name, coordinates, options);
  else atomically(() => withStores(item, options ?? {}, (plain) => drawWhenLive(item, name, coordinates, plain)));
  return item.face;
}

/** Creates items one by one, for those that need more than Tk: a widget to adopt, or a store to follow. */
function createInTurn(canvas: Node, name: string, shapes: unknown[], options: Values | Values[]): Face[] {
  const items: Face[] = [];
  try {
    for (const [at, shape] of shapes.entries()) {
      items.push(createItem(canvas, name, shape, Array.isArray(options) ? options[at] : options));
    }
  } catch (error) {
    for (const item of items) quietly(() => (coreIn(item) as Item).delete());
    throw error;
  }
  return items;
}

function drawAll(items: Item[], name: string, points: unknown[], options: Values | Values[]): void {
  const [sample] = items;
  const batch = Array.isArray(options)
    ? batchOf(sample, ["create", name], options, points, false)
    : { pattern: sample.pushWords(["create", name, OWN_WORD], options), words: points };
  registerAll(sample.node, items, runBatch(sample, batch, "foreach id $ids {$w delete $id}", "number"));
}

/** Keeps a batch of items until their canvas is in Tk. Those that are deleted meanwhile are left out. */
function drawAllWhenLive(items: Item[], name: string, points: unknown[], given: Values | Values[]): void {
  const accept = (options: Values) => snapshot(items[0].accept(options, true));
  const options = Array.isArray(given) ? given.map(accept) : accept(given);
  items.forEach((item, at) => item.kept = Array.isArray(options) ? options[at] : options);
  items[0].node.defer(() => {
    const remains = (_: unknown, at: number) => !items[at].deleted;
    const drawn = items.filter(remains);
    if (drawn.length === 0) return;
    drawAll(drawn, name, points.filter(remains), Array.isArray(options) ? options.filter(remains) : options);
    record({ commit: () => drawn.forEach((item) => item.kept = undefined), rollback: () => drawn.forEach(unregister) });
  });
}

/** The method `createAll`. */
export function createItems(canvas: Node, name: string, shapes: unknown, given: unknown = {}): Face[] {
  const type = typeNamed(name);
  const isLive = canvas.live("createAll") !== undefined;
  if (!Array.isArray(shapes)) throw new TypeError(`Cannot create the items: ${describe(shapes)} is not an array`);
  if (Array.isArray(given) && given.length !== shapes.length) {
    throw new RangeError(`Cannot create the items: there are ${shapes.length} shapes, but options for ${given.length}`);
  }
  const check = (options: unknown = {}): Values => (checkValues(options, type.schema.noun), options as Values);
  const options = Array.isArray(given) ? Array.from(given, check) : check(given);
  const hasStores = Array.isArray(options) ? options.some(hasStore) : hasStore(options);
  if (name === "window" || hasStores || shapes.length === 0) return createInTurn(canvas, name, shapes, options);
  const points = new Array<unknown>(shapes.length);
  const items = new Array<Item>(shapes.length);
  for (let at = 0; at < shapes.length; at++) {
    points[at] = flatten(checkShape(name, shapes[at]));
    items[at] = new Item(type, canvas, undefined);
  }
  if (isLive) drawAll(items, name, points, options);
  else drawAllWhenLive(items, name, snapshot(points), options);
  return items.map(({ face }) => face);
}
