/** The table as a widget: its constructor, options and methods. */

import { checkFunction, checkString, describe } from "../../ffi/internal.ts";
import { compositeKind } from "../widgets/catalog.ts";
import { disabledOption } from "../widgets/controls/disabled.ts";
import type { Behaviour, Own } from "../widgets/model/contracts.ts";
import type { Node } from "../widgets/model/node.ts";
import { Slot } from "../widgets/model/slot.ts";
import { record } from "../widgets/model/transaction.ts";
import type { Row } from "./sorting.ts";
import { TABLE_CLASS, TableInput } from "./table_input.ts";
import { TableState } from "./table_state.ts";
import type { WithStores } from "../widgets/types/state.ts";
import type { Table, TableOptions, TableRows } from "../widgets/types/table_types.ts";
import { TableView } from "./table_view.ts";

const STATE = new Slot<TableState>();

function stateOf(node: Node, use: string): TableState {
  node.live(use);
  return STATE.get(node) ?? STATE.set(node, new TableState(node.face));
}

function option(name: string, get: (state: TableState) => unknown, set: (state: TableState, value: never) => void) {
  const own: Own<Node> = {
    get: (node) => get(stateOf(node, name)),
    set(node, value) {
      const state = stateOf(node, name);
      // Giving it its old rows back would not bring back their selection, should a later option be refused.
      record({ rollback: state.restorer() });
      set(state, value as never);
    },
  };
  return { [name]: own };
}

/** An option that is a field of the state. `check` throws for a bad value, and `null` restores the default. */
function field(name: keyof TableOptions<Row> & keyof TableState, check: (value: never, action: string) => void) {
  return option(name, (state) => state[name], (state, value) => {
    if (value !== null) check(value, `set "${name}" of the table`);
    Object.assign(state, { [name]: value ?? new TableState(state.face)[name] });
    if (name === "selectmode") state.select(state.selected);
    else state.changed?.(name === "height" || name === "width" ? "size" : "rows");
  });
}

function checkSize(size: number, action: string): void {
  if (Number.isInteger(size) && size >= 1 && size <= 8000) return;
  throw new RangeError(`Cannot ${action}: it is ${describe(size)}, and must be a whole number from 1 to 8000`);
}

function checkMode(mode: string, action: string): void {
  if (["browse", "extended", "none"].includes(mode)) return;
  throw new TypeError(`Cannot ${action}: it is ${describe(mode)}, and must be "browse", "extended" or "none"`);
}

/** A position as counted from the top. */
function fromTop(state: TableState, position: number, action: string): number {
  if (Number.isInteger(position)) return position < 0 ? position + state.order.length : position;
  throw new TypeError(`Cannot ${action}: the position is ${describe(position)}, and must be a whole number`);
}

function tableBehaviour(): Behaviour<Node> {
  return {
    own: {
      disabled: {
        ...disabledOption,
        set(node, value) {
          disabledOption.set(node, value);
          node.whenLive("disabled", () => stateOf(node, "disabled").changed?.("selection"));
        },
      },
      ...option("columns", (state) => state.columns, (state, columns) => state.setColumns(columns ?? [])),
      ...option("rows", (state) => state.order.given, (state, rows: TableRows<Row>) => state.setRows(rows ?? [])),
      ...option("filter", (state) => state.order.filter ?? null, (state, filter) => state.setFilter(filter)),
      ...field("selectmode", checkMode),
      ...option("selection", (state) => state.selection(), (state, rows) => state.setSelection(rows ?? [])),
      ...field("empty", (text: string, action) => checkString(text, action, "it")),
      ...field("height", checkSize),
      ...field("width", checkSize),
      ...field("onActivate", checkFunction),
      ...field("onSelect", checkFunction),
    },
    getters: {
      children(node) {
        node.live("children");
        return [];
      },
      length: (node) => stateOf(node, "length").order.length,
      sorted(node) {
        const { sorting } = stateOf(node, "sorted").order;
        return sorting ? { key: sorting.key, direction: sorting.descending ? "descending" : "ascending" } : null;
      },
    },
    methods: {
      at(node, given: number) {
        const state = stateOf(node, "at");
        const position = fromTop(state, given, "get the row");
        return position >= 0 && position < state.order.length ? state.order.at(position) : undefined;
      },
      see(node, position: number) {
        const state = stateOf(node, "see");
        state.see(Math.max(0, fromTop(state, position, "scroll to the row")));
      },
      sort: (node, key: unknown, direction: unknown) => stateOf(node, "sort").sort(key, direction),
      refresh: (node) => stateOf(node, "refresh").setRows(),
    },
    started(node) {
      stateOf(node, "table").checkKeys();
      node.preferred = { fill: "both", expand: true, sticky: "nsew" };
    },
    prepare: (_, options) =>
      void Object.assign(options, { class: TABLE_CLASS, style: "TFrame", takefocus: "ttk::takefocus" }),
    created: (node) => void new TableInput(new TableView(node.app!, node.window!, stateOf(node, "add"))),
  };
}

/**
 * A table with its scrollbars. It stays quick with millions of rows, since Tk only ever has those that are in view. The
 * user can sort it, resize its columns, select and copy rows, and edit the cells of columns that have `edit`.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const files = tk.table({
 *   columns: [{ key: "name", title: "Name" }, { key: "size", title: "Size", align: "right", format: (n) => `${n} B` }],
 *   rows: [{ name: "notes.txt", size: 120 }, { name: "logo.png", size: 9800 }],
 *   onActivate: (row) => console.log(row.name),
 * });
 * files.sort("size", "descending");
 * tk.main([files]).show();
 * ```
 */
export function table<Row = Record<string, unknown>>(options: WithStores<TableOptions<Row>>): Table<Row> {
  return compositeKind("table", "ttk.frame", ["cursor"], () => [tableBehaviour()])(options);
}
