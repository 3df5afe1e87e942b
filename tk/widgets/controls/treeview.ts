/** What a treeview has beyond its plain subcommands: rows, cells, columns, headings and tags. */

import type { TtkTreeview } from "../types/widgets.gen.ts";
import { freeHeadingHandlers, headingOwner } from "../../command/part_handlers.ts";
import { Slot } from "../model/slot.ts";
import { checkString, describe } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { widenColumns } from "../../app/screen_scale.ts";
import type { Owner } from "../../command/owner.ts";
import { checkValues, snapshot, STRINGS, type Values } from "../model/core.ts";
import { type Batch, batchOf, runBatch } from "../parts/batch.ts";
import { explained } from "../model/versions.ts";
import { BASE_CODECS } from "../schema/option_codecs.ts";
import { toWord } from "../schema/subcommands.ts";
import type { Node } from "../model/node.ts";
import { Part, PartType } from "../parts/part.ts";
import type { Behaviour, MethodsOf, Option } from "../model/contracts.ts";
import { tagMethods } from "../parts/tags.ts";

/** A treeview's `tag bind` takes no `+`, so this adds to the script itself. */
const TAG_BIND = `{tree tag sequence args} {
  set old [$tree tag bind $tag $sequence]
  if {[llength $args] == 0} { return $old }
  set new [lindex $args 0]
  if {[string index $new 0] eq "+"} { set new [string trimleft $old\\n[string range $new 1 end] \\n] }
  $tree tag bind $tag $sequence $new
}`;

/** The part that checks and converts the options of new rows. */
const NEW_ROW = new Slot<Part>();

let lastId = 0;

/** A heading, whose `command` belongs to its column by whatever name or position that is reached. */
class Heading extends Part {
  override owner(): Owner {
    return headingOwner(this.node.app!, this.node.window!, this.key);
  }
}

const ID: Option = { name: "id", word: "-id", codec: BASE_CODECS.text, mode: "fixed", own: undefined, direct: false };

/** Stands for the rows that are about to be added, whose options it checks and converts. They may have an `id`. */
class FutureRow extends Part {
  override option(name: string): Option {
    return name === "id" ? ID : super.option(name);
  }
}

/** Tk takes an id only as the first option. */
function withId(options: Values, id: unknown): Values {
  return id === undefined ? options : Object.assign({ id }, options, { id });
}

function insertNow(app: Application, row: Part, parent: unknown, index: unknown, options: Values): string {
  const words = row.pushWords(["insert", parent, index], withId(options, options.id));
  try {
    return app.interp.invoke(row.node.path, words, "string") as string;
  } catch (error) {
    throw explained(error, row.schema);
  }
}

function insert(row: Part, parent: string, index: unknown, options: unknown = {}): string {
  checkString(parent, "insert the row", `its parent's id ("" for the root)`);
  checkValues(options, "row");
  const { node } = row;
  const app = node.live("insert");
  if (app !== undefined) return insertNow(app, row, parent, index, options);
  // The caller needs the id before Tk can make one up.
  const { id = `row${++lastId}`, ...rest } = snapshot(options);
  row.accept(rest, true);
  node.whenLive("insert", (app) => insertNow(app, row, parent, index, { id, ...rest }));
  return String(id);
}

/** Tk walks to the position for each row, so rows go to the end, and are then moved all at once. */
function insertBatch(row: Part, parent: string, index: unknown, batch: Batch): string[] {
  const { node } = row;
  const siblings = index === "end" ? [] : node.ask(STRINGS, "children", parent);
  const ids = runBatch(row, batch, "$w delete $ids", "string");
  const at = Math.max(index as number, 0);
  if (at < siblings.length) node.run("children", parent, siblings.slice(0, at).concat(ids, siblings.slice(at)));
  return ids;
}

function insertAll(row: Part, parent: string, index: number | "end", rows: unknown): string[] {
  checkString(parent, "insert the rows", `their parent's id ("" for the root)`);
  if (!Array.isArray(rows)) throw new TypeError(`Cannot insert the rows: ${describe(rows)} is not an array`);
  if (index !== "end" && !Number.isInteger(index)) {
    throw new RangeError(`Cannot insert the rows: the position is ${describe(index)}, and must be an integer or "end"`);
  }
  const isLive = row.node.live("insertAll") !== undefined;
  if (rows.length === 0) return [];
  const all = Array.from(rows, (options: unknown = {}): Values => {
    checkValues(options, "row");
    // The caller needs the ids before Tk can make them up.
    return withId(options, isLive ? options.id : options.id ?? `row${++lastId}`);
  });
  const batch = batchOf(row, ["insert", parent, "end"], all, undefined, !isLive);
  if (isLive) return insertBatch(row, parent, index, batch);
  row.node.defer(() => insertBatch(row, parent, index, batch));
  return all.map(({ id }) => String(id));
}

function set(node: Node, id: string, column?: unknown, value?: unknown): unknown {
  if (column === undefined) return Object.fromEntries(node.ask({ dict: "string" }, "set", id));
  if (value === undefined) return node.ask("string", "set", id, column);
  node.whenLive("set", () => node.run("set", id, column, toWord(value, node)));
}

/** Tk 8.6 cannot delete a tag, so there it is taken off all rows and emptied. */
function removeTag(node: Node, name: string): void {
  if (node.app!.tk9) return node.run("tag", "delete", name);
  node.run("tag", "remove", name);
  for (const sequence of node.ask(STRINGS, "tag", "bind", name)) node.run("tag", "bind", name, sequence, "");
  for (const [option, value] of node.ask({ dict: "string" }, "tag", "configure", name)) {
    if (value !== "" && option !== "-anchor") node.run("tag", "configure", name, option, "");
  }
}

/** What a treeview has. */
export function treeviewBehaviour(): Behaviour<Node> {
  const item = new PartType("tree.item", "item", "item", { getters: { id: (row: Part) => row.key } });
  const column = new PartType("tree.column", "column", "column");
  const heading = new PartType("tree.heading", "heading", "heading");
  const [tags] = tagMethods({
    id: "tree.tag",
    query: "tag configure",
    bindCommand: (node, name) => ["::apply", TAG_BIND, node.path, name],
    remove: removeTag,
  });
  const rowOf = (node: Node): Part => NEW_ROW.get(node) ?? NEW_ROW.set(node, new FutureRow(item, node, undefined));
  return {
    methods: {
      ...tags,
      insert: (node, parent: string, index: unknown, options: unknown) => insert(rowOf(node), parent, index, options),
      insertAll: (node, parent: string, index: "end", rows: unknown) => insertAll(rowOf(node), parent, index, rows),
      item: (node, id: string, options?: unknown) => item.open(node, id, options),
      column: (node, which: unknown, options?: unknown) => column.open(node, which, options),
      heading: (node, which: unknown, options?: unknown) => new Heading(heading, node, which).open(options),
      set,
      tagHas: (node, name: string, id?: string) =>
        id === undefined ? node.ask(STRINGS, "tag", "has", name) : node.ask("boolean", "tag", "has", name, id),
    } satisfies MethodsOf<Node, TtkTreeview>,
    changed(node, values) {
      if (!("columns" in values)) return;
      freeHeadingHandlers(node.window!);
      widenColumns(node.app!, node.path);
    },
  };
}
