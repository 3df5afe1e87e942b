/** Containers that lay their children out themselves: notebooks and both kinds of panedwindow. */

import { keepRecord } from "../../../ffi/internal.ts";
import { Callback, ScriptHandler } from "../../command/callbacks.ts";
import type { Application } from "../../app/application.ts";
import { indexOrNull } from "../schema/result_codecs.ts";
import { coreIn, STRINGS, type Values } from "../model/core.ts";
import { atomically, quietly, record } from "../model/transaction.ts";
import { childrenIn, placedIn, removeChild } from "./container.ts";
import { shownAfter } from "./rearranging.ts";
import { checkLayout, mergeSettings } from "./settings.ts";
import { childOf, type Node, onPath } from "../model/node.ts";
import { type Part, PartType } from "../parts/part.ts";
import type { Behaviour } from "../model/contracts.ts";
import { wrapOrNull } from "../model/lookup.ts";

let types: Record<string, PartType> | undefined;

/** A tab's or pane's options are its child's layout, so they last while the child is removed. */
const keptAsLayout: Behaviour<Part> = {
  changed: (part, values) => mergeSettings(part.key as Node, checkLayout(values)),
};

function paneType(node: Node): PartType {
  types ??= {
    "panedwindow": new PartType("panedwindow.pane", "panecget", "paneconfigure", keptAsLayout),
    "ttk.panedwindow": new PartType("ttk.pane", "pane", "pane", keptAsLayout),
    "ttk.notebook": new PartType("ttk.tab", "tab", "tab", keptAsLayout),
  };
  return types[node.schema.id];
}

const pathsIn = (node: Node): string[] => node.ask(STRINGS, node.schema.id === "ttk.notebook" ? "tabs" : "panes");

/** The child that a widget or a position names. A position goes stale, and the classic panedwindow takes none. */
function keyOf(node: Node, which: unknown): Node {
  if (typeof which === "string") return keyOf(node, indexOrNull(node.ask("string", "index", which)) ?? -1);
  if (typeof which !== "number") return childOf(which, "find the child");
  const child = node.live("pane") === undefined
    ? placedIn(node)[which]
    : coreIn(wrapOrNull(node.catalog, pathsIn(node)[which] ?? ""));
  if (child === undefined) {
    throw new RangeError(`Cannot find child ${which}: the ${node.schema.noun} has no such child`);
  }
  return child as Node;
}

/** Changes a child's layout, and its tab or pane with it. */
function relayPane(node: Node, child: Node, changes: Values): void {
  if (child.window !== undefined && !child.hidden) paneType(node).configure(node, child, changes);
  else mergeSettings(child, changes);
}

/** A themed panedwindow cannot hide a pane, so there the pane is taken out, and put back before its next neighbour. */
function showPane(node: Node, child: Node): void {
  const { id } = node.schema;
  const { hidden, path } = child;
  if (id === "panedwindow") node.run("paneconfigure", path, "-hide", hidden);
  else if (id === "ttk.notebook") node.run(hidden ? "hide" : "add", path);
  else if (hidden) node.run("forget", path);
  else node.run("insert", shownAfter(node, child)[0]?.path ?? "end", path);
  if (hidden) return;
  if (child.layout !== undefined) paneType(node).configure(node, child, child.layout);
  if (id === "ttk.notebook" && node.ask("string", "select") === "") node.run("select", path);
}

function show(node: Node, child: Node): void {
  child.realise();
  node.run("add", child.path);
  if (child.layout !== undefined) paneType(node).configure(node, child, child.layout);
  if (child.hidden) showPane(node, child);
}

/** Adds a child, or a list of them, as tabs or panes. */
export function addPanes(node: Node, given: unknown, layout?: unknown): void {
  const app = node.live("add");
  atomically(() => {
    for (const child of childrenIn(given)) {
      const wasPlaced = child.placed;
      node.adopt(child);
      if (layout !== undefined) mergeSettings(child, checkLayout(layout));
      if (!wasPlaced && node.members!.delete(child)) node.members!.add(child);
      child.placed = true;
      record({
        rollback() {
          child.placed = wasPlaced;
          if (!wasPlaced && child.window !== undefined) quietly(() => node.run("forget", child.path));
        },
      });
      // A themed panedwindow refuses a child that it has already.
      if (app !== undefined && wasPlaced && node.schema.id !== "ttk.notebook") {
        relayPane(node, child, child.layout ?? {});
      } else if (app !== undefined) show(node, child);
    }
  });
}

function move(node: Node, position: number | "end", child: Node): void {
  if (!child.placed || child.parent !== node) return;
  const others = pathsIn(node).filter((path) => path !== child.path);
  const at = position === "end" ? others.length : position;
  if (!Number.isInteger(at) || at < 0 || at > others.length) {
    throw new RangeError(`Cannot insert the child at ${position}: the positions are 0 to ${others.length}, and "end"`);
  }
  const members = [...node.members!].filter((member) => member !== child);
  const next = members.findIndex(({ path }) => path === others[at]);
  node.members = new Set(members.toSpliced(next < 0 ? members.length : next, 0, child));
  if (child.hidden && node.schema.id === "ttk.panedwindow") return;
  if (node.schema.id !== "panedwindow") node.run("insert", at, child.path);
  else if (at < others.length) node.run("paneconfigure", child.path, "-before", others[at]);
  else if (at > 0) node.run("paneconfigure", child.path, "-after", others[at - 1]);
}

function remove(node: Node, child: unknown): void {
  removeChild(node, child, (_: Application, { path }: Node) => {
    if (pathsIn(node).includes(path)) node.run("forget", path);
  });
}

/** Long enough for the events that are on their way from the display to have come. */
const PROXY_MS = 100;

/**
 * Tk never destroys the bar that stands for a dragged sash, and draws it with its panedwindow's memory, even when that
 * has been freed. So the memory is kept until the last request to draw the bar has been served.
 */
function outliveProxy(node: Node): void {
  const app = node.app!;
  const release = keepRecord(app.interp, node.path);
  node.window!.add({
    free() {
      if (app.ended || app.root.gone) return;
      const callback: Callback = new Callback(new ScriptHandler(() => (callback.free(), release()))).giveTo(app.root);
      quietly(() => app.run("::after", PROXY_MS, ["::after", "idle", callback.script]));
    },
  });
}

const open = (node: Node, which: unknown, options?: unknown) => paneType(node).open(node, keyOf(node, which), options);

/** What the kind of container with this id has. */
export function panesBehaviour(id: string): Behaviour<Node> {
  const classic: Behaviour<Node>["methods"] = {
    pane: open,
    panecget: (node, which: unknown, name: string) => paneType(node).cget(node, keyOf(node, which), name),
    paneconfigure: (node, which: unknown, options: unknown) =>
      paneType(node).configure(node, keyOf(node, which), options),
  };
  const notebook = { tab: open, enableTraversal: onPath("enableTraversal", "::ttk::notebook::enableTraversal") };
  return {
    methods: {
      add: addPanes,
      insert(node, position: number | "end", child: unknown, layout?: unknown) {
        const inserted = childOf(child, "insert the child");
        atomically(() => {
          addPanes(node, child, layout);
          node.whenLive("insert", () => move(node, position, inserted));
        });
      },
      remove,
      forget: (node, which: unknown) => remove(node, keyOf(node, which).face),
      ...id === "panedwindow" ? classic : id === "ttk.notebook" ? notebook : { pane: open },
    },
    relayChild: relayPane,
    showChild: showPane,
    wrapped: id === "panedwindow" ? outliveProxy : undefined,
    created(node) {
      if (id === "panedwindow") outliveProxy(node);
      for (const child of placedIn(node)) show(node, child);
    },
  };
}
