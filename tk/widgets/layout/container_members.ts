/** The options and methods of windows, frames and labelframes. */

import type { Frame } from "../types/widgets.gen.ts";
import { describe, TclError } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { snapshot } from "../model/core.ts";
import { checkSetting } from "../model/ranges.ts";
import { quietly } from "../model/transaction.ts";
import { checkLayout } from "./settings.ts";
import { pushOptions } from "../schema/subcommands.ts";
import type { Node } from "../model/node.ts";
import type { Behaviour, MethodsOf, Own } from "../model/contracts.ts";
import {
  addChildren,
  ARRANGEMENT,
  type Arrangement,
  arrangementOf,
  layOut,
  placedIn,
  removeChild,
} from "./container.ts";
import { showChild } from "./rearranging.ts";

/** An option of a container that is kept in its arrangement, and takes effect through `apply`. */
function arranging(
  get: (arrangement: Arrangement) => unknown,
  put: (arrangement: Arrangement, value: unknown) => void,
  apply: (app: Application, container: Node) => void,
): Own<Node> {
  return {
    get: (node) => snapshot(get(arrangementOf(node))),
    set(node, value) {
      const old = get(arrangementOf(node));
      put(arrangementOf(node), value);
      try {
        if (node.app !== undefined) apply(node.app, node);
      } catch (error) {
        put(arrangementOf(node), old);
        quietly(() => apply(node.app!, node));
        throw error;
      }
    },
  };
}

const relay = (app: Application, node: Node): void => layOut(app, node, placedIn(node), true);

function packing(name: string, choices: unknown[]): Own<Node> {
  return arranging(({ packing }) => packing[name] ?? choices[0], ({ packing }, given) => {
    const value = given === 0 || given === 1 ? given === 1 : given ?? choices[0];
    if (!choices.includes(value)) {
      throw new TclError(`Cannot lay the children out: bad ${name} ${describe(given)}: must be ${choices.join(", ")}`, {
        errorCode: ["TK", "VALUE"],
      });
    }
    packing[name] = value;
  }, relay);
}

function applyWeights(app: Application, node: Node): void {
  for (const [axis, weights] of Object.entries(arrangementOf(node).weights)) {
    weights.forEach((weight, at) => app.run("::grid", `${axis}configure`, node.path, at, "-weight", weight));
  }
}

function weights(axis: string): Own<Node> {
  return arranging(({ weights }) => weights[axis] ?? [], ({ weights }, value) => {
    if (value !== null && !Array.isArray(value)) {
      throw new TypeError(`Cannot set "${axis}weights": ${describe(value)} is not an array of numbers`);
    }
    checkSetting("track", `${axis}weights`, value);
    // A shorter list sets the rest back to 0.
    const length = Math.max(value?.length ?? 0, weights[axis]?.length ?? 0);
    weights[axis] = Array.from({ length }, (_, at) => value?.[at] ?? 0);
  }, applyWeights);
}

function applyPropagate(app: Application, node: Node): void {
  for (const manager of ["::pack", "::grid"]) app.run(manager, "propagate", node.path, arrangementOf(node).propagate);
}

const track = (use: string) => (node: Node, indexes: unknown, options: unknown) => {
  const words = pushOptions([snapshot(indexes)], options, node);
  if (words.length > 1) node.whenLive(use, (app) => app.run("::grid", use, node.path, ...words));
};

/** What windows, frames and labelframes have. */
export function containerBehaviour(): Behaviour<Node> {
  return {
    own: {
      side: packing("side", ["top", "bottom", "left", "right"]),
      fill: packing("fill", ["none", "x", "y", "both"]),
      expand: packing("expand", [false, true]),
      childLayout: arranging((a) => a.childLayout ?? {}, (a, value) => a.childLayout = checkLayout(value ?? {}), relay),
      columnweights: weights("column"),
      rowweights: weights("row"),
      propagate: arranging((a) => a.propagate, (a, value) => a.propagate = Boolean(value ?? true), applyPropagate),
    },
    methods: {
      add: addChildren,
      remove: (node, child: unknown) => removeChild(node, child),
      columnconfigure: track("columnconfigure"),
      rowconfigure: track("rowconfigure"),
    } satisfies MethodsOf<Node, Frame>,
    showChild,
    relayChild: (node, child, changes) => addChildren(node, child.face, changes),
    created(node) {
      if (ARRANGEMENT.get(node) === undefined) return;
      const app = node.app!;
      if (!arrangementOf(node).propagate) applyPropagate(app, node);
      applyWeights(app, node);
      for (const child of placedIn(node)) child.realise();
      layOut(app, node, placedIn(node), false);
    },
  };
}
