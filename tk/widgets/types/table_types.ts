/** The public types of `table`. Types only. */

import type { Widget } from "./objects.ts";
import type { WithStores } from "./state.ts";
import type { TtkFrame, TtkFrameOptions } from "./widgets.gen.ts";

/** The rows of a table: an array, or an object that fetches each when it is needed. */
export interface TableRows<Row> {
  /** How many rows there are. */
  readonly length: number;
  /** The row at an index from 0 to `length - 1`. */
  at(index: number): Row | undefined;
}

/** The column of a table that shows the property `Key` of each row. */
export interface TableColumnOf<Row, Key extends keyof Row> {
  /** The property that it shows, and is sorted by. */
  readonly key: Key;
  /** The heading. By default, the key. */
  readonly title?: string;
  /** Where the text sits. By default, at the left. */
  readonly align?: "left" | "center" | "right";
  /** Gives the text of a cell. By default that is the value as a string, or nothing for `null` and `undefined`. */
  format?(value: Row[Key], row: Row): string;
  /** The width, in pixels at 96 dpi. By default it fits the cells. */
  readonly width?: number;
  /** Whether it takes a share of spare width. By default the left-aligned columns without a `width` do. */
  readonly stretch?: boolean;
  /** Whether the user can sort by it. By default they can. */
  readonly sortable?: boolean;
  /** Orders two values, as for `Array.sort`. It never gets an empty one, as those come last. */
  compare?(a: NonNullable<Row[Key]>, b: NonNullable<Row[Key]>): number;
  /** Makes the cells editable. It must store the new text, or return a reason to refuse it, which the user is shown. */
  edit?(row: Row, text: string): void | string;
}

/** A column of a table, for any property of its rows. */
export type TableColumn<Row> = {
  [Key in keyof Row & (string | number)]-?: TableColumnOf<Row, Key>;
}[keyof Row & (string | number)];

/**
 * The options that a table shares with a themed frame.
 * @internal
 */
type AsFrame = "cursor" | "disabled" | "layout" | "tooltip" | "visible";

/** The options of a table that say nothing of its rows. Its `layout` by default fills all spare room. */
export interface AnyTableOptions extends Pick<TtkFrameOptions, AsFrame> {
  /** How many rows can be selected: one (`"browse"`, the default), any (`"extended"`) or none. */
  selectmode?: "browse" | "extended" | "none";
  /** The text to show while there is no row to show. By default, "No rows". */
  empty?: string;
  /** How many rows it asks its container for room for. By default, 10. */
  height?: number;
  /** The width that it asks for, in pixels at 96 dpi. By default that of its columns, up to 900. */
  width?: number | null;
}

/** The options of {@linkcode Table}. */
export interface TableOptions<Row> extends AnyTableOptions {
  /** The columns, from the left. */
  columns?: readonly TableColumn<NoInfer<Row>>[];
  /** The rows. */
  rows?: TableRows<Row>;
  /** Shows only the rows for which it is true. */
  filter?: ((row: NoInfer<Row>) => unknown) | null;
  /** The selected rows. */
  selection?: readonly NoInfer<Row>[];
  /** Called for a double click on a row, or the Return key. */
  onActivate?: ((row: NoInfer<Row>) => void) | null;
  /** Called when other rows are selected than before, whoever changed that. */
  onSelect?: ((rows: NoInfer<Row>[]) => void) | null;
}

/** A table whose type of row is not known, such as the widget of an event. */
export interface AnyTable extends Widget, Pick<TtkFrame, AsFrame> {
  /** Which kind of widget it is. */
  readonly kind: "table";
  /** How many rows can be selected: one (`"browse"`), any (`"extended"`) or none. */
  selectmode: "browse" | "extended" | "none";
  /** The text to show while there is no row to show. */
  empty: string;
  /** How many rows it asks its container for room for. */
  height: number;
  /** The width that it asks for, in pixels at 96 dpi, or `null` for that of its columns. */
  width: number | null;
  /** How many rows pass the filter. */
  readonly length: number;
  /** Reads the rows again, after the program has changed them in place. */
  readonly refresh: () => void;
  /** Scrolls until the row at a position is in view. A negative position counts from the end. */
  readonly see: (position: number) => void;
  /** Sets several options, or none of them if one is refused. */
  readonly configure: (options: WithStores<AnyTableOptions>) => void;
}

/** A table of any number of rows, which the user can sort, select, copy and edit. */
export interface Table<Row = Record<string, unknown>> extends AnyTable {
  /** The columns, from the left. */
  columns: readonly TableColumn<Row>[];
  /** The rows as they were given. Rows that are in a new array too stay selected. */
  rows: TableRows<Row>;
  /** Shows only the rows for which it is true, or with `null` all. */
  filter: ((row: Row) => unknown) | null;
  /** The selected rows, from the top. */
  get selection(): Row[];
  /** @ignore */
  set selection(rows: readonly Row[]);
  /** Called for a double click on a row, or the Return key. */
  onActivate: ((row: Row) => void) | null;
  /** Called when other rows are selected than before, whoever changed that. */
  onSelect: ((rows: Row[]) => void) | null;
  /** The column that it is sorted by, and which way, or `null` while the rows are in the order that they came in. */
  readonly sorted: { key: keyof Row; direction: "ascending" | "descending" } | null;
  /** A row as sorted and filtered, from 0. A negative position counts from the end. */
  readonly at: (position: number) => Row | undefined;
  /** Sorts by a column, by default ascending. `null` goes back to the order that the rows came in. */
  readonly sort: (key: keyof Row | null, direction?: "ascending" | "descending") => void;
  /** Sets several options, or none of them if one is refused. */
  readonly configure: (options: WithStores<TableOptions<Row>>) => void;
  /** Reads an option. */
  readonly cget: <K extends keyof TableOptions<Row>>(name: K) => Table<Row>[K];
}
