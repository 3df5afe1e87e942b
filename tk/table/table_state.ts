/** All that a table knows apart from Tk: its columns, rows and selection. It works before the table is in a window. */

import { checkFunction, checkOptions, checkString, describe } from "../../ffi/internal.ts";
import { guarded } from "../command/handler_errors.ts";
import { Ranges, type RowFilter, RowOrder } from "./row_order.ts";
import type { Row, Sorting } from "./sorting.ts";
import type { TableColumnOf, TableRows } from "../widgets/types/table_types.ts";

/** A checked column. */
export type TableColumnState = TableColumnOf<Row, string | number>;

/** What has changed, for the view to catch up with. New `columns` imply new `rows`. */
export type TableChange = "columns" | "size" | "rows" | "selection";

const COLUMN_OPTIONS = ["key", "title", "align", "format", "width", "stretch", "sortable", "compare", "edit"];
/** More rows than this fit in no spreadsheet, and their text might not fit in memory. */
const MOST_COPIED = 5_000_000;
/** How a cell that a spreadsheet would run starts. East Asian editions take the full-width signs too. */
const FORMULA = /^\s*[-+=@\uff0d\uff0b\uff1d\uff20]|^[\t\r\n]/;
const SIGNED_NUMBER = /^[-+]\d[\d.,]*(e[-+]?\d+)?%?$/i;

function checkColumn(given: unknown, at: number): TableColumnState {
  const action = `use column ${at} of the table`;
  checkOptions(given, COLUMN_OPTIONS, action);
  const column = { ...given as TableColumnState };
  const { key, title, align, width } = column;
  const refuse = (name: keyof TableColumnState, needed: string) =>
    new TypeError(`Cannot ${action}: "${name}" is ${describe(column[name])}, and must be ${needed}`);
  if (typeof key !== "string" && typeof key !== "number") throw refuse("key", "the name of a property of the rows");
  if (title !== undefined) checkString(title, action, `"title"`);
  if (![undefined, "left", "center", "right"].includes(align)) throw refuse("align", `"left", "center" or "right"`);
  if (width !== undefined && !(typeof width === "number" && width >= 1 && width <= 8000)) {
    throw refuse("width", "a number of pixels from 1 to 8000");
  }
  for (const name of ["stretch", "sortable"] as const) {
    if (column[name] !== undefined && typeof column[name] !== "boolean") throw refuse(name, "a boolean");
  }
  for (const name of ["format", "compare", "edit"] as const) {
    if (column[name] !== undefined && typeof column[name] !== "function") throw refuse(name, "a function");
  }
  return Object.freeze(column);
}

/** The text of a cell. */
export function cellText({ key, format }: TableColumnState, row: Row): string {
  const value = format === undefined ? row[key] : format(row[key], row);
  return value instanceof Date ? value.toLocaleString() : String(value ?? "");
}

/** A cell as a spreadsheet must get it to take it as it is. */
function forSpreadsheet(text: string): string {
  if (FORMULA.test(text) && !SIGNED_NUMBER.test(text)) text = `'${text}`;
  return /^"|[\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The content of a table. A method that throws has changed nothing. */
export class TableState {
  /** The widget, which handlers get as `this`. */
  readonly face: object;
  columns: readonly TableColumnState[] = [];
  order: RowOrder = new RowOrder([]);
  selected: Ranges = new Ranges();
  /** The position of the row that the keys move on from, or -1. */
  cursor = -1;
  /** The position from which Shift extends the selection, or -1. */
  anchor = -1;
  /** The position of the first row in view, and of a row that must come into view. */
  top = 0;
  wanted: number | undefined = undefined;
  selectmode: "extended" | "browse" | "none" = "browse";
  empty = "No rows";
  height = 10;
  width: number | null = null;
  onActivate: ((row: Row) => unknown) | null = null;
  onSelect: ((rows: Row[]) => unknown) | null = null;
  /** Tells the view, while there is one. */
  changed: ((what: TableChange) => void) | undefined = undefined;

  constructor(face: object) {
    this.face = face;
  }

  /** A function that brings back the rows, their order and the selection as they are now. */
  restorer(): () => void {
    const { order, selected, cursor, anchor, top } = this;
    return () => {
      Object.assign(this, { order, selected, cursor, anchor, top });
      this.changed?.("rows");
    };
  }

  setColumns(given: unknown): void {
    if (!Array.isArray(given)) throw new TypeError(`Cannot set the columns: ${describe(given)} is not an array`);
    const columns = Array.from(given, checkColumn);
    const keys = new Set<string>();
    for (const { key } of columns) {
      if (keys.has(String(key))) throw new TypeError(`Cannot set the columns: two have the key ${describe(key)}`);
      keys.add(String(key));
    }
    const { sorting, filter } = this.order;
    const sorted = columns.find(({ key }) => key === sorting?.key);
    const isSame = sorting === undefined || (sorted !== undefined && sorted.compare === sorting.compare);
    const order = isSame ? undefined : this.#reordered(sorted && { ...sorting, compare: sorted.compare }, filter);
    this.columns = Object.freeze(columns);
    this.changed?.("columns");
    if (order !== undefined) this.#show(order);
  }

  /** Throws for a key that looks misspelt, since no row has it and no `format` makes the cell from something else. */
  checkKeys(): void {
    const { given, total } = this.order;
    const searched = Array.isArray(given) ? total : Math.min(total, 100);
    for (const { key, format, edit } of this.columns) {
      let found = searched === 0 || format !== undefined || edit !== undefined;
      for (let index = 0; index < searched && !found; index++) found = key in Object(given.at(index));
      if (found) continue;
      throw new TypeError(
        `Cannot make the table: no row has the column key ${describe(key)}. The first has ` +
          `${Object.keys(Object(given.at(0))).join(", ")}. Give the column a "format" if rows may lack its key.`,
      );
    }
  }

  #reordered(sorting: Sorting | undefined, filter: RowFilter | undefined): RowOrder {
    return new RowOrder(this.order.given, sorting, filter, this.order, false);
  }

  /** Reads the rows again, or takes others. */
  setRows(rows: TableRows<Row> = this.order.given): void {
    this.#show(new RowOrder(rows, this.order.sorting, this.order.filter, this.order));
  }

  setFilter(filter: unknown): void {
    if (filter !== null) checkFunction(filter, "filter the table");
    this.#show(this.#reordered(this.order.sorting, filter as RowFilter ?? undefined), 0);
  }

  /** Sorts by the column with a key, or with `null` goes back to the order of the data. */
  sort(key: unknown, direction: unknown = "ascending"): void {
    const column = this.columns.find((column) => column.key === key);
    if (column === undefined && key !== null) {
      const keys = this.columns.map(({ key }) => describe(key)).join(", ");
      throw new RangeError(`Cannot sort the table: no column has the key ${describe(key)}. The keys are ${keys}.`);
    }
    if (direction !== "ascending" && direction !== "descending") {
      throw new TypeError(
        `Cannot sort the table: the direction is ${describe(direction)}, and must be "ascending" or "descending"`,
      );
    }
    const sorting = column && { key: column.key, descending: direction === "descending", compare: column.compare };
    this.#show(this.#reordered(sorting, this.order.filter), 0);
  }

  /** Changes to another order, in which the same rows are selected as far as they are shown. */
  #show(order: RowOrder, top = this.top): void {
    const old = this.order;
    const follow = (position: number) =>
      position < 0 ? undefined : order.follow(old, Ranges.between(position, position)).first;
    const selected = order.follow(old, this.selected);
    const lostSome = selected.count !== this.selected.count;
    const cursor = follow(this.cursor) ?? selected.first ?? Math.min(this.cursor, order.length - 1);
    this.anchor = this.anchor === this.cursor ? cursor : follow(this.anchor) ?? cursor;
    [this.order, this.selected, this.cursor, this.top] = [order, selected, cursor, top];
    this.changed?.("rows");
    if (lostSome) this.#announce();
  }

  /** The selected rows, from the top. */
  selection(): Row[] {
    return Array.from(this.selected, (position) => this.order.at(position));
  }

  setSelection(rows: unknown): void {
    const refuse = (reason: string) => `Cannot set the selection: ${reason}`;
    if (!Array.isArray(rows)) throw new TypeError(refuse(`${describe(rows)} is not an array of rows`));
    const missing = new Set<Row>(rows);
    const selected = new Ranges();
    for (const position of this.order.find(missing)) selected.append(position);
    for (const row of missing) throw new RangeError(refuse(`${describe(row)} is not among the rows that are shown`));
    if (selected.count > this.#mostSelected()) {
      throw new RangeError(refuse(`selectmode is "${this.selectmode}", and must be "extended" for these rows`));
    }
    if (selected.first !== undefined && !selected.has(this.cursor)) this.cursor = this.anchor = selected.first;
    this.select(selected);
  }

  #mostSelected(): number {
    return { extended: Infinity, browse: 1, none: 0 }[this.selectmode];
  }

  /** Selects some positions, or as many of them as `selectmode` allows. */
  select(wanted: Ranges): void {
    const most = this.#mostSelected();
    const selected = wanted.count > most ? wanted.below(wanted.first! + most) : wanted;
    const isSame = selected.equals(this.selected);
    this.selected = selected;
    this.changed?.("selection");
    if (!isSame) this.#announce();
  }

  #announce(): void {
    guarded(() => this.onSelect?.call(this.face, this.selection()));
  }

  /** Brings a position into view, when the table is next painted. */
  see(position: number): void {
    this.wanted = position;
    this.changed?.("selection");
  }

  /** The selected rows as tab-separated text. */
  selectionAsText(): string {
    const { count } = this.selected;
    if (count > MOST_COPIED) {
      throw new RangeError(`Cannot copy the selection: it has ${count} rows, and the most is ${MOST_COPIED}`);
    }
    return Array.from(this.selected, (position) => {
      const row = this.order.at(position);
      return this.columns.map((column) => forSpreadsheet(cellText(column, row))).join("\t");
    }).join("\n");
  }
}
