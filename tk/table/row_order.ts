/**
 * Which rows a table shows, and in what order. A row has an index in the program's data, and a position among the rows
 * as they are sorted and filtered. An order maps positions to indexes, in four bytes a row, or in none while the two
 * are the same. It never changes: a new one is worked out in full first, so a filter that throws spoils nothing.
 */

import { describe } from "../../ffi/internal.ts";
import type { TableRows } from "../widgets/types/table_types.ts";

/** A row, whose cells are its properties. */
export type Row = Record<string | number, unknown>;

/** How rows are sorted. */
export interface Sorting {
  readonly key: string | number;
  readonly descending: boolean;
  readonly compare: ((a: never, b: never) => number) | undefined;
}

/** Says which rows to show. */
export type RowFilter = (row: Row) => unknown;

/** Text that is a number, as the cells of a CSV file are. */
const NUMERIC_TEXT = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;

/** What a value sorts by: a number, a text, or `undefined` if its cell is empty. */
function sortKey(value: unknown): number | bigint | string | undefined {
  if (typeof value === "string") {
    // Digits, signs and spaces all come before ":", which spares most words the patterns.
    if (value.charCodeAt(0) >= 58) return value;
    if (!NUMERIC_TEXT.test(value)) return value.trim() === "" ? undefined : value;
    // Long identifiers differ in digits that a number has no room for.
    return value.length > 15 && /^-?\d+$/.test(value) ? BigInt(value) : Number(value);
  }
  if (typeof value === "number") return Number.isNaN(value) ? undefined : value;
  if (typeof value === "bigint") return value;
  if (value === null || value === undefined) return undefined;
  if (typeof value === "boolean" || value instanceof Date) return sortKey(Number(value));
  return (value as Temporal.Instant).epochMilliseconds ?? String(value);
}

/**
 * Puts its length before each run of digits, so that "file 9" comes before "file 10". A collator can do that too, but
 * is then three times as slow.
 */
function withSizedNumbers(text: string): string {
  return text.replace(/0*(\d+)/g, (_, digits: string) => (digits.length < 10 ? "0" : "") + digits.length + digits);
}

/**
 * The indexes of all rows in order: numbers, then texts, then empty cells, with equal rows as the data has them.
 * Starting from an `earlier` order that is nearly right makes it quick.
 */
function sortedIndexes(data: TableRows<Row>, length: number, sorting: Sorting, earlier?: Uint32Array): Uint32Array {
  const { key, compare } = sorting;
  const sign = sorting.descending ? -1 : 1;
  // Each cell is read once. Numbers then lie side by side, where comparing them misses the cache far less.
  const amounts = new Float64Array(length);
  let values: unknown[] | undefined;
  const [numbers, others, empty]: number[][] = [[], [], []];
  let exact = true;
  const start = earlier !== undefined && earlier.length <= length ? earlier : new Uint32Array(0);
  for (let at = 0; at < length; at++) {
    const index = at < start.length ? start[at] : at;
    const value = data.at(index)?.[key];
    const by = sortKey(value);
    if (by === undefined) empty.push(index);
    else if (compare !== undefined || typeof by === "string") {
      (values ??= new Array(length))[index] = compare === undefined ? withSizedNumbers(by as string) : value;
      others.push(index);
    } else {
      if (typeof by === "bigint") [(values ??= new Array(length))[index], exact] = [by, false];
      amounts[index] = sign * Number(by);
      numbers.push(index);
    }
  }
  const cells = values as never[];
  const exactly = (a: number, b: number): number => {
    const [x, y] = [cells[a] ?? sign * amounts[a], cells[b] ?? sign * amounts[b]];
    return x < y ? -sign : x > y ? sign : 0;
  };
  numbers.sort((a, b) =>
    amounts[a] < amounts[b] ? -1 : amounts[a] > amounts[b] ? 1 : (exact ? 0 : exactly(a, b)) || a - b
  );
  if (compare !== undefined) others.sort((a, b) => sign * compare(cells[a], cells[b]) || a - b);
  else others.sort((a, b) => sign * (cells[a] as string).localeCompare(cells[b]) || a - b);
  if (start.length > 0) empty.sort((a, b) => a - b);
  const indexes = new Uint32Array(length);
  const [first, second] = sign > 0 ? [numbers, others] : [others, numbers];
  indexes.set(first);
  indexes.set(second, first.length);
  indexes.set(empty, first.length + second.length);
  return indexes;
}

/** A set of positions. It is kept as ranges, so that selecting a million rows costs no more than selecting one. */
export class Ranges {
  /** Each range's first position, and the one after its last, in rising order. */
  #edges: number[] = [];

  /** The positions from one to another, in either order. */
  static between(one: number, other: number): Ranges {
    const ranges = new Ranges();
    ranges.#edges = [Math.min(one, other), Math.max(one, other) + 1];
    return ranges;
  }

  /** How many positions it has. */
  get count(): number {
    return this.#edges.reduce((sum, edge, at) => at % 2 === 0 ? sum - edge : sum + edge, 0);
  }

  /** Its lowest position, if it has any. */
  get first(): number | undefined {
    return this.#edges[0];
  }

  /** How many edges are at or below a position. That is odd inside a range. */
  #rank(position: number): number {
    let [low, high] = [0, this.#edges.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#edges[middle] <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  has(position: number): boolean {
    return this.#rank(position) % 2 === 1;
  }

  equals(other: Ranges): boolean {
    return this.#edges.length === other.#edges.length && this.#edges.every((edge, at) => edge === other.#edges[at]);
  }

  /** Adds a position above all that it has. */
  append(position: number): void {
    if (this.#edges.at(-1) === position) this.#edges[this.#edges.length - 1]++;
    else this.#edges.push(position, position + 1);
  }

  /** A copy with the positions from one to another, in either order, added or taken out. */
  with(one: number, other: number, wanted: boolean): Ranges {
    const [start, end] = [Math.min(one, other), Math.max(one, other) + 1];
    const [before, after] = [this.#rank(start - 1), this.#rank(end)];
    const differs = (rank: number) => (rank % 2 === 1) !== wanted;
    const edges = [...differs(before) ? [start] : [], ...differs(after) ? [end] : []];
    const ranges = new Ranges();
    ranges.#edges = this.#edges.toSpliced(before, after - before, ...edges);
    return ranges;
  }

  /** A copy with only the positions below a limit. */
  below(limit: number): Ranges {
    return this.with(limit, Infinity, false);
  }

  *[Symbol.iterator](): Generator<number> {
    const edges = this.#edges;
    for (let at = 0; at < edges.length; at += 2) {
      for (let position = edges[at]; position < edges[at + 1]; position++) yield position;
    }
  }
}

/** The rows of a table at one moment. */
export class RowOrder {
  /** The rows as the program gave them. */
  readonly given: TableRows<Row>;
  readonly sorting: Sorting | undefined;
  readonly filter: RowFilter | undefined;
  /** How many rows are shown. */
  readonly length: number;
  /** How many there are before filtering. */
  readonly total: number;
  /** An array is copied, so that what is shown and selected stays right while the program changes its own. */
  readonly #data: TableRows<Row>;
  readonly #sorted: Uint32Array | undefined;
  readonly #shown: Uint32Array | undefined;
  /** The indexes of the rows that were handed out, for data that may make a new object at each call. */
  readonly #handedOut: WeakMap<Row, number> | undefined;

  /** Unless `reread` is set, it takes the rows from `old`, and their order too if the sorting is the same. */
  constructor(given: TableRows<Row>, sorting?: Sorting, filter?: RowFilter, old?: RowOrder, reread = true) {
    if (typeof given?.at !== "function" || typeof given === "string" || !(given.length >>> 0 === given.length)) {
      throw new TypeError(
        `Cannot show the rows: ${describe(given)} is neither an array nor an object with "length" and "at(index)"`,
      );
    }
    const kept = reread ? undefined : old;
    [this.given, this.sorting, this.filter] = [given, sorting, filter];
    const data = this.#data = kept !== undefined ? kept.#data : Array.isArray(given) ? given.slice() : given;
    const total = this.total = kept?.total ?? data.length;
    if (!Array.isArray(given)) this.#handedOut = old?.given === given ? old.#handedOut : new WeakMap();
    const earlier = old !== undefined && old.sorting === sorting ? old.#sorted : undefined;
    const sorted = this.#sorted = sorting && (kept && earlier || sortedIndexes(data, total, sorting, earlier));
    this.#shown = sorted;
    if (filter !== undefined) {
      // Rows are asked for in the order of the data, which is the quick one for a file or a database.
      const passes = new Uint8Array(total);
      let count = 0;
      for (let index = 0; index < total; index++) if (filter(data.at(index)!)) count += passes[index] = 1;
      const shown = this.#shown = new Uint32Array(count);
      for (let at = 0, next = 0; next < count; at++) {
        const index = sorted === undefined ? at : sorted[at];
        if (passes[index] === 1) shown[next++] = index;
      }
    }
    this.length = this.#shown?.length ?? total;
  }

  /** The index in the data of the row at a position. */
  indexAt(position: number): number {
    return this.#shown === undefined ? position : this.#shown[position];
  }

  /** The position of the row with an index, or -1 if it is not shown. */
  positionOfIndex(index: number): number {
    return this.#shown?.indexOf(index) ?? (index < this.length ? index : -1);
  }

  /** The row at a position from 0 to `length - 1`. */
  at(position: number): Row {
    const index = this.indexAt(position);
    const row = this.#data.at(index)!;
    if (this.#handedOut !== undefined && typeof row === "object" && row !== null) this.#handedOut.set(row, index);
    return row;
  }

  /** The positions of those of some rows that are shown, in order. Each that is found is taken out of the set. */
  find(rows: Set<Row>): number[] {
    const positions: number[] = [];
    const byIndex = new Map<number, Row[]>();
    let unknown = 0;
    for (const row of rows) {
      const index = this.#handedOut?.get(row);
      if (index === undefined) unknown++;
      else byIndex.set(index, [...byIndex.get(index) ?? [], row]);
    }
    const take = (position: number, found: Row[]) => {
      positions.push(position);
      for (const row of found) rows.delete(row);
    };
    if (unknown === 0 && this.#shown === undefined) {
      for (const [index, found] of byIndex) if (index < this.length) take(index, found);
      return positions.sort((a, b) => a - b);
    }
    for (let position = 0; position < this.length && rows.size > 0; position++) {
      const index = this.indexAt(position);
      if (byIndex.has(index)) take(position, byIndex.get(index)!);
      else if (unknown > 0 && rows.delete(this.#data.at(index)!)) positions.push(position);
    }
    return positions;
  }

  /**
   * The positions that some of an earlier order have in this one. In arrays a row is known by being the same object.
   * Other data may make its objects anew, so there a row is known by its index, for as long as the data is the same.
   */
  follow(old: RowOrder, positions: Ranges): Ranges {
    const [data, before] = [this.#data, old.#data];
    const found = new Ranges();
    if (positions.count === 0 || (data !== before && !(Array.isArray(data) && Array.isArray(before)))) return found;
    if (data === before && this.#shown === undefined && old.#shown === undefined) return positions.below(this.length);
    const marked = new Uint8Array(this.total);
    const moved = new Set<Row | undefined>();
    for (const position of positions) {
      const index = old.indexAt(position);
      if (data === before || data.at(index) === before.at(index)) marked[index] = 1;
      else moved.add(before.at(index));
    }
    for (let index = 0; index < this.total && moved.size > 0; index++) {
      if (moved.delete(data.at(index))) marked[index] = 1;
    }
    for (let position = 0; position < this.length; position++) {
      if (marked[this.indexAt(position)] === 1) found.append(position);
    }
    return found;
  }
}
